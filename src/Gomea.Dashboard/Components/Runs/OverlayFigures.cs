using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>What an overlay knows of one run.</summary>
internal sealed record OverlaidRun(RunSummary Run, IReadOnlyList<HistoryPoint> History, IReadOnlyList<double[]> Front, ProblemSetup? Setup);

internal sealed record CurveOverlay(Indicator Indicator, Figure Figure, string? Caution);

internal sealed record FrontOverlay(string Id, string Title, IReadOnlyList<string> Objectives, IReadOnlyList<PointSet> Sets);

/// <summary>Sorts runs into charts: one for each indicator, and one for each problem's fronts. A run has one colour in all of them.</summary>
internal sealed class OverlayFigures
{
    /// <summary>Up to this many runs can each get a colour. With more, the seeds of a configuration share theirs.</summary>
    private const int MostColours = 7;

    private readonly IReadOnlyList<OverlaidRun> runs;
    private readonly List<Func<RunSummary, string?>> nameParts;
    private readonly List<string> names;

    /// <param name="picked">Whether the runs were picked one by one. Otherwise configurations, where there are several, get the colours.</param>
    public OverlayFigures(IReadOnlyList<OverlaidRun> runs, bool picked)
    {
        this.runs = runs;
        Func<RunSummary, string?>[] configuration = [run => run.ExperimentName, run => run.ProblemLabel, run => run.AlgorithmLabel];
        nameParts = [.. configuration.Where(Differs)];
        if (runs.Count <= MostColours && (picked || nameParts.Count == 0))
        {
            TellApartBy(run => $"seed {run.Seed}");
            TellApartBy(run => $"run {run.Id}");
        }

        names = [.. runs.Select(NameOf).Distinct()];
    }

    public IEnumerable<CurveOverlay> Curves(CurveAxes axes, bool live) =>
        from run in runs
        where run.History.Count > 0
        let indicator = Indicator.Of(run.Run, run.History)[0]
        group (run, indicator) by indicator.Key into alike
        select Curve([.. alike.Select(entry => entry.run)], alike.First().indicator, axes, live);

    public IEnumerable<FrontOverlay> Fronts() =>
        from run in runs
        where run.Front.Count > 0
        group run by (run.Run.ProblemName, string.Join('\n', run.Run.Objectives)) into alike
        select Front([.. alike]);

    private static T? Common<T>(IEnumerable<T> values) => values.Distinct().ToList() is [var only] ? only : default;

    private CurveOverlay Curve(IReadOnlyList<OverlaidRun> alike, Indicator indicator, CurveAxes axes, bool live)
    {
        var curves = alike.GroupBy(NameOf).Select(named => CurveFigure.Curve(named.Key, names.IndexOf(named.Key), named.Select(run => run.History), indicator, axes));
        var figure = CurveFigure.Convergence(indicator, axes, [.. curves], Common(alike.Select(run => run.Run.Stop.Target)));
        var caution = indicator != Indicator.Hypervolume ? null
            : Common(alike.Select(run => RunText.ReferencePoint(run.Run))) is { } point ? $"Reference point {point}."
            : "These runs have different reference points, so their hypervolumes cannot be compared with each other.";
        return new CurveOverlay(indicator, figure with { IsLive = live }, caution);
    }

    private FrontOverlay Front(IReadOnlyList<OverlaidRun> alike)
    {
        var first = alike[0];
        var label = Common(alike.Select(run => run.Run.ProblemLabel));
        var fronts = alike.GroupBy(NameOf).Select(named => new PointSet(named.Key, SeriesStyle.Points, [.. named.SelectMany(run => run.Front)], names.IndexOf(named.Key)));

        // A reference front or a baseline may depend on any option, so it is drawn only where all runs had the same problem.
        var setup = Common(alike.Select(run => run.Run.Problem.ToJsonString())) is null ? null : first.Setup;
        return new FrontOverlay(
            $"front{first.Run.Id}",
            $"Fronts of {label ?? first.Run.ProblemName}",
            [.. first.Run.Objectives.Select(RunText.Title)],
            [.. FrontLandmarks.Reference(setup), .. fronts, .. FrontLandmarks.Baselines(setup)]);
    }

    private bool Differs(Func<RunSummary, string?> part) => runs.DistinctBy(run => part(run.Run)).Count() > 1;

    private void TellApartBy(Func<RunSummary, string?> part)
    {
        if (runs.DistinctBy(NameOf).Count() < runs.Count && Differs(part))
        {
            nameParts.Add(part);
        }
    }

    private string NameOf(OverlaidRun run) => nameParts.Count == 0 ? run.Run.AlgorithmLabel : string.Join(", ", nameParts.Select(part => part(run.Run)));
}
