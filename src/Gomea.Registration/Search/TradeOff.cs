using Gomea.Optimization.Indicators;
using Gomea.Optimization.Problems;

namespace Gomea.Registration.Search;

/// <summary>
/// Weighs the objectives against each other. Dissimilarity and guidance error count as shares of their values without
/// deformation, so the same weights serve any pair of images.
/// </summary>
internal sealed class TradeOff(RegistrationModel model)
{
    /// <summary>The suggested solution accepts a strain of 10% all over (0.01) for this many hundredths of the dissimilarity.</summary>
    private const double SuggestedStiffness = 3;

    /// <param name="stiffness">The weight of the deformation.</param>
    /// <param name="trust">The weight of the guidance.</param>
    public ObjectiveWeights Weights(double stiffness, double trust)
    {
        var (finest, undeformed) = (model.Finest, model.Undeformed);
        return new ObjectiveWeights(
            1 / Math.Max(finest.Similarity.Scale(undeformed[0]), 1e-12),
            stiffness,
            finest.Guidance is null ? 0 : trust / Math.Max(undeformed[2], finest.ResolutionMm),
            (0.5 + 2 * stiffness) * finest.ResolutionMm * finest.ResolutionMm);
    }

    /// <summary>The solution to look at first, by its objectives alone.</summary>
    public int Suggest(IReadOnlyList<Solution> front)
    {
        var weights = Weights(SuggestedStiffness, trust: 1);
        return Enumerable.Range(0, front.Count).MinBy(row => weights.Sum(front[row].Objectives));
    }

    /// <summary>
    /// The unfolded solutions that no other dominates, in order of dissimilarity. Of too many, the best in each objective and
    /// the suggested one stay, and then always the one furthest from those chosen.
    /// </summary>
    public Solution[] Front(IEnumerable<Solution> solutions, int size)
    {
        Solution[] unfolded = [.. solutions.Where(solution => solution.Violation < 1)];
        Solution[] front = [.. Dominance.NonDominated([.. unfolded.Select(solution => solution.Objectives)]).Select(index => unfolded[index])];
        if (front.Length <= size)
        {
            return front;
        }

        int[] rows = [.. Enumerable.Range(0, front.Length)], objectives = [.. Enumerable.Range(0, front[0].Objectives.Length)];
        var spans = Array.ConvertAll(objectives, i => front.Max(solution => solution.Objectives[i]) - front.Min(solution => solution.Objectives[i]) + 1e-300);
        var (gaps, chosen) = (Array.ConvertAll(rows, _ => double.PositiveInfinity), new SortedSet<int>());
        var first = new Queue<int>(objectives.Select(i => rows.MinBy(row => front[row].Objectives[i])).Prepend(Suggest(front)));
        while (chosen.Count < size)
        {
            var next = first.TryDequeue(out var row) ? row : rows.Except(chosen).MaxBy(other => gaps[other]);
            chosen.Add(next);
            foreach (var other in rows)
            {
                gaps[other] = Math.Min(gaps[other], objectives.Sum(i => Math.Abs(front[other].Objectives[i] - front[next].Objectives[i]) / spans[i]));
            }
        }

        return [.. chosen.Select(row => front[row])];
    }
}
