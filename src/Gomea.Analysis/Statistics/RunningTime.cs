namespace Gomea.Analysis.Statistics;

internal static class RunningTime
{
    /// <summary>The ERT: all that runs spent until the target or their end, for each success. Infinite without one.</summary>
    /// <param name="runs">The cost of reaching the target, which is infinite for a run that did not, and the cost of the whole run.</param>
    public static double Expected(IEnumerable<(double ToTarget, double InAll)> runs)
    {
        var (spent, successes) = (0.0, 0);
        foreach (var (toTarget, inAll) in runs)
        {
            (spent, successes) = double.IsFinite(toTarget) ? (spent + toTarget, successes + 1) : (spent + inAll, successes);
        }

        return successes == 0 ? double.PositiveInfinity : spent / successes;
    }
}
