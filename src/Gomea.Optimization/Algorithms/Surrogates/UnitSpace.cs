using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Algorithms.Surrogates;

/// <summary>Coordinates in which the initial range is the unit cube, so that distances do not depend on the variables' units.</summary>
internal sealed class UnitSpace(Problem problem)
{
    private readonly (double Low, double Width)[] axes = [.. Enumerable.Range(0, problem.Dimension).Select(variable =>
        (problem.Bounds.Clamp(variable, problem.InitialRange[variable].Low), problem.InitialWidth(variable)))];

    public static double SquaredDistance(double[] first, double[] second)
    {
        var sum = 0.0;
        for (var i = 0; i < first.Length; i++)
        {
            sum += (first[i] - second[i]) * (first[i] - second[i]);
        }

        return sum;
    }

    public double[] ToUnit(double[] variables) => [.. variables.Select((value, variable) => ToUnit(variable, value))];

    public double[] ToVariables(double[] point) => [.. point.Select((value, variable) => problem.Bounds.Clamp(variable, axes[variable].Low + value * axes[variable].Width))];

    /// <summary>Each variable has one point in each of as many equal intervals as there are points.</summary>
    public double[][] LatinHypercube(int count, RandomStream random)
    {
        double[][] points = [.. Enumerable.Range(0, count).Select(_ => new double[axes.Length])];
        int[] intervals = [.. Enumerable.Range(0, count)];
        for (var variable = 0; variable < axes.Length; variable++)
        {
            random.Shuffle(intervals.AsSpan());
            for (var point = 0; point < count; point++)
            {
                points[point][variable] = axes[variable].Width > 0 ? (intervals[point] + random.NextDouble()) / count : 0;
            }
        }

        return points;
    }

    /// <summary>Where a surrogate is searched: within the bounds, up to <paramref name="reach"/> past the best points. Exploration alone would leave for infinity.</summary>
    public VariableRanges Box(IReadOnlyList<double[]> best, double reach = 1) => new([.. Enumerable.Range(0, axes.Length).Select(variable => (
        Math.Max(ToUnit(variable, problem.Bounds[variable].Low), best.Min(point => point[variable]) - reach),
        Math.Min(ToUnit(variable, problem.Bounds[variable].High), best.Max(point => point[variable]) + reach)))]);

    private double ToUnit(int variable, double value) => axes[variable].Width > 0 ? (value - axes[variable].Low) / axes[variable].Width : 0;
}
