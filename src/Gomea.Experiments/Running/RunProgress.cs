namespace Gomea.Experiments.Running;

/// <summary>What a watcher hears of a running run.</summary>
/// <param name="Share">From 0 to 1: the way to the nearest stop rule.</param>
/// <param name="Front">The front as shown, for several objectives.</param>
internal sealed record RunProgress(HistoryPoint Point, double Share, IReadOnlyList<double[]>? Front)
{
    public const int MostFrontPoints = 1250;

    /// <summary>The way to a target counts in orders of magnitude from <paramref name="first"/>.</summary>
    public static double ShareOf(StopRules stop, HistoryPoint first, HistoryPoint point)
    {
        double?[] shares =
        [
            0,
            point.Evaluations / stop.Evaluations,
            point.Seconds / stop.Seconds,
            (double)point.Generations / stop.Generations,
            (first.Best ?? first.Igd, point.Best ?? point.Igd, stop.Target) is ( > 0 and var start, > 0 and var now, > 0 and var target) ? Math.Log(start / now) / Math.Log(start / target) : null,
        ];
        return Math.Min(1, shares.OfType<double>().Where(double.IsFinite).Max());
    }
}
