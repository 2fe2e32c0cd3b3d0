using Gomea.Experiments.Catalog;
using Gomea.Experiments.Results;
using Gomea.Optimization.Indicators;

namespace Gomea.Experiments.Running;

/// <summary>Measures the fronts of one run. Points come in as they are shown; those that are not finite count for nothing.</summary>
internal sealed class FrontIndicators
{
    /// <summary>The exact hypervolume is too slow for a history past this many objectives.</summary>
    public const int MostObjectivesToFollow = 3;

    /// <summary>Past this many it could take hours even once, and is left out.</summary>
    public const int MostObjectivesToMeasure = 5;

    private const int ProbePoints = 128;
    private const double ReferenceMargin = 0.1;

    private readonly IReadOnlyList<Objective> objectives;
    private readonly double[][]? optimal;
    private readonly double[][]? probe;
    private double[]? corner;

    public FrontIndicators(ProblemSetup setup)
    {
        objectives = setup.Objectives;
        optimal = setup.ReferenceFront is { } front ? Minimized(front) : null;
        probe = optimal is null ? null : [.. EvenSample.Of(optimal, ProbePoints)];
        corner = setup.ReferencePoint is { } point ? Objective.Flip(objectives, point) : null;
    }

    public double[]? ReferencePoint => corner is null ? null : Objective.Flip(objectives, corner);

    public double? Igd(IReadOnlyList<double[]> front) => Distance(front, optimal);

    public double? IgdPlus(IReadOnlyList<double[]> front) => optimal is null ? null : FrontDistance.IgdPlus(Minimized(front), optimal);

    /// <summary>The IGD over a small even sample of the optimal front.</summary>
    public double? EstimateIgd(IReadOnlyList<double[]> front) => Distance(front, probe);

    /// <summary>Null until there is a reference point.</summary>
    public double? Volume(IReadOnlyList<double[]> front) => corner is null || objectives.Count > MostObjectivesToMeasure ? null : Hypervolume.Of(Minimized(front), corner);

    /// <summary>Where the problem gave no reference point, puts one a little past this front's worst values, for good.</summary>
    public void FixReferencePoint(IReadOnlyList<double[]> front)
    {
        if (corner is null && Minimized(front) is { Length: > 0 } points)
        {
            corner = [.. RangesOf(points).Select(range => range.High + ReferenceMargin * new[] { range.High - range.Low, Math.Abs(range.High), 1 }.First(size => size > 0))];
        }
    }

    /// <summary>The row nearest to the ideal point, with each objective scaled to its range on the front.</summary>
    public int Compromise(IReadOnlyList<double[]> front)
    {
        if (Minimized(front) is not { Length: > 0 } points)
        {
            return 0;
        }

        var ranges = RangesOf(points);
        return Enumerable.Range(0, front.Count).Where(row => front[row].All(double.IsFinite)).MinBy(row => Objective.Flip(objectives, front[row])
            .Zip(ranges, (value, range) => range.High > range.Low ? (value - range.Low) / (range.High - range.Low) : 0)
            .Sum(share => share * share));
    }

    private (double Low, double High)[] RangesOf(double[][] points) =>
        [.. Enumerable.Range(0, objectives.Count).Select(axis => (points.Min(point => point[axis]), points.Max(point => point[axis])))];

    private double? Distance(IReadOnlyList<double[]> front, double[][]? targets) => targets is null ? null : FrontDistance.Igd(Minimized(front), targets);

    private double[][] Minimized(IReadOnlyList<double[]> front) =>
        [.. front.Where(point => Array.TrueForAll(point, double.IsFinite)).Select(point => Objective.Flip(objectives, point))];
}
