using Gomea.Optimization.Indicators;

namespace Gomea.Analysis.Comparing;

/// <summary>The one measure by which all runs on a problem are judged.</summary>
/// <param name="Reference">For several objectives, a sentence on what the indicator is measured against.</param>
/// <param name="IsOwn">Whether it is the measure in which the runs' own targets are given.</param>
internal sealed record CommonMeasure(Goal Goal, string? Reference, bool IsOwn, Func<RunRecord, IReadOnlyList<CurvePoint>> CurveOf)
{
    public static readonly Goal Igd = new("IGD");
    public static readonly Goal Volume = new("Hypervolume", Maximize: true);

    private const int MostReferencePoints = 1000;
    private const int MostObjectivesToFollow = 3;
    private const int MostObjectivesToMeasure = 5;
    private const double Margin = 0.1;
    private const string FromFronts = " Before a run's end it is taken from the thinned fronts that were stored.";

    public static CommonMeasure Of(IReadOnlyList<RunRecord> runs, FrontIndicator? indicator)
    {
        var objectives = runs[0].Objectives;
        if (objectives is [var only])
        {
            return new CommonMeasure(only, null, IsOwn: true, run => run.Values);
        }

        var knowsOptimum = runs.Any(run => run.Values.Count > 0);
        return objectives.Count > MostObjectivesToMeasure || (indicator ?? (knowsOptimum ? FrontIndicator.Igd : FrontIndicator.Hypervolume)) == FrontIndicator.Igd
            ? IgdOf(runs)
            : VolumeOf(runs);
    }

    /// <summary>A point a tenth of their range past the worst of some minimized points.</summary>
    public static double[] CornerPast(IReadOnlyList<double[]> points, int objectives) =>
    [
        .. Enumerable.Range(0, objectives).Select(axis =>
        {
            var values = points.Select(point => point[axis]).DefaultIfEmpty().ToList();
            return values.Max() + Margin * new[] { values.Max() - values.Min(), Math.Abs(values.Max()), 1 }.First(size => size > 0);
        }),
    ];

    /// <summary>The finite points of a front, with every objective turned to be minimized.</summary>
    public static double[][] Minimized(RunRecord run, IEnumerable<double[]> front) =>
        [.. front.Where(point => Array.TrueForAll(point, double.IsFinite)).Select(point => Goal.Flip(run.Objectives, point))];

    private static CommonMeasure IgdOf(IReadOnlyList<RunRecord> runs)
    {
        const string ToOptimum = "IGD is the mean distance from the problem's optimal front.";
        if (runs.FirstOrDefault(run => run.Values.Count > 0) is { } measured)
        {
            if (runs.All(run => run.Values.Count > 0 || run.Front.Value.Count == 0))
            {
                return new CommonMeasure(Igd, ToOptimum, IsOwn: true, run => run.Values);
            }

            if (measured.OptimalFront.Value is { } optimal)
            {
                var targets = Minimized(measured, optimal);
                return new CommonMeasure(Igd, ToOptimum, IsOwn: true, run => run.Values.Count > 0 ? run.Values : Follow(run, front => FrontDistance.Igd(front, targets)));
            }
        }

        double[][] all = [.. runs.Select(run => Minimized(run, run.Front.Value)).SelectMany(front => Thin(front))];
        var best = Thin([.. Dominance.NonDominated(all).Select(index => all[index])]);
        return new CommonMeasure(
            Igd,
            $"The optimal front is not known, so IGD is the mean distance from {Wording.Count(best.Length, "point")} of the best front of these runs together.{FromFronts}",
            IsOwn: false,
            run => Follow(run, front => FrontDistance.Igd(front, best)));
    }

    private static CommonMeasure VolumeOf(IReadOnlyList<RunRecord> runs)
    {
        var objectives = runs[0].Objectives;
        var measured = runs.Where(run => run.Volumes.Count > 0 || run.Front.Value.Count > 0).ToList();
        if (measured is [{ ReferencePoint: { } shared }, ..] && measured.TrueForAll(run => run.Volumes.Count > 0 && run.ReferencePoint?.SequenceEqual(shared) == true))
        {
            return new CommonMeasure(Volume, $"The hypervolume's reference point is {Wording.Point(shared)} for all runs.", IsOwn: false, run => run.Volumes);
        }

        var corner = CornerPast([.. runs.SelectMany(run => Minimized(run, run.Front.Value))], objectives.Count);
        var follows = objectives.Count <= MostObjectivesToFollow;
        return new CommonMeasure(
            Volume,
            $"The hypervolume's reference point is {Wording.Point(Goal.Flip(objectives, corner))} for all runs, a tenth of the range past their last fronts."
                + (follows ? FromFronts : " With so many objectives, only those are measured."),
            IsOwn: false,
            run => Follow(follows ? run : run with { EarlierFronts = new([]) }, front => Hypervolume.Of(front, corner)));
    }

    private static CurvePoint[] Follow(RunRecord run, Func<double[][], double> measure) =>
    [
        .. run.EarlierFronts.Value.Where(front => front.Evaluations < run.Evaluations)
            .Append(new TimedFront(run.Evaluations, run.Seconds ?? 0, run.Front.Value))
            .Where(front => front.Points.Count > 0)
            .Select(front => new CurvePoint(front.Evaluations, front.Seconds, measure(Minimized(run, front.Points)))),
    ];

    private static double[][] Thin(double[][] front) => front.Length <= MostReferencePoints ? front
        : [.. Enumerable.Range(0, MostReferencePoints).Select(index => front[(long)index * (front.Length - 1) / (MostReferencePoints - 1)])];
}
