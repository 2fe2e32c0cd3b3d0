using Gomea.Optimization.Indicators;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Algorithms.Surrogates;

/// <summary>All evaluated points in unit coordinates, each with finite values for a surrogate to follow.</summary>
/// <param name="Best">The points whose values no other's dominate.</param>
internal sealed record TrainingSet(IReadOnlyList<double[]> Points, IReadOnlyList<double[]> Values, int[] Best)
{
    private const int NeighboursOfFailure = 5;

    public int Dimension => Points[0].Length;

    public int ObjectiveCount => Values[0].Length;

    public static bool HasFailed(Solution solution) => !double.IsFinite(solution.Violation) || !Array.TrueForAll(solution.Objectives, double.IsFinite);

    /// <summary>
    /// A point that failed or is infeasible stays in the set, so that it is not tried again, with values that are worse
    /// than its neighbours'. Until a point is feasible, all values are the violation. Null while every point has failed.
    /// </summary>
    public static TrainingSet? Of(IReadOnlyList<double[]> points, IReadOnlyList<Solution> solutions, SurrogateSettings settings)
    {
        var seeksFeasible = !solutions.Any(solution => solution.Violation == 0 && !HasFailed(solution));
        var values = solutions.Select(solution => seeksFeasible ? Array.ConvertAll(solution.Objectives, _ => solution.Violation) : solution.Objectives).ToArray();
        var sound = Enumerable.Range(0, points.Count).Where(index => !HasFailed(solutions[index]) && (seeksFeasible || solutions[index].Violation == 0)).ToArray();
        if (sound.Length == 0)
        {
            return null;
        }

        var ranges = Enumerable.Range(0, values[0].Length).Select(axis => (Low: sound.Min(index => values[index][axis]), High: sound.Max(index => values[index][axis]))).ToArray();
        foreach (var index in Enumerable.Range(0, points.Count).Except(sound))
        {
            var near = sound.Select(other => (other, Weight: 1 / (UnitSpace.SquaredDistance(points[index], points[other]) + 1e-30)))
                .OrderByDescending(each => each.Weight).Take(NeighboursOfFailure).ToArray();
            values[index] = [.. ranges.Select((range, axis) => settings.Failures == FailureHandling.Worst
                ? range.High
                : near.Sum(each => each.Weight * values[each.other][axis]) / near.Sum(each => each.Weight) + settings.FailurePenalty * (range.High > range.Low ? range.High - range.Low : 1))];
        }

        return new TrainingSet(points, values, [.. Dominance.NonDominated([.. sound.Select(index => values[index])]).Select(place => sound[place])]);
    }
}
