using Gomea.Brachytherapy.Scoring;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Review;

/// <summary>
/// The tables and histograms of a front's plans. Scoring plans together is far cheaper than one by one, so a viewer has
/// them all prepared while the user looks at the first. Safe on several threads.
/// </summary>
internal sealed class FrontScores(PlanScorer scorer, IReadOnlyList<double[]> plans)
{
    private const int PlansAtOnce = 96;

    private readonly ScoredPlan?[] scored = new ScoredPlan?[plans.Count];

    /// <summary>A plan with its curves. It is scored now if it has not been prepared.</summary>
    public ScoredPlan this[int row] => scored[row] ??= new(plans[row], scorer.Score(plans[row], WorkerTeam.Single, withCurves: true));

    /// <summary>Scores some more plans, those nearest to a row first.</summary>
    /// <returns>Whether any were left.</returns>
    public bool PrepareNear(int row)
    {
        int[] next = [.. Enumerable.Range(0, plans.Count).Where(other => scored[other] is null).OrderBy(other => Math.Abs(other - row)).Take(PlansAtOnce)];
        foreach (var (other, score) in next.Zip(scorer.Score([.. next.Select(other => plans[other])], WorkerTeam.Single, withCurves: true)))
        {
            scored[other] ??= new(plans[other], score);
        }

        return next.Length > 0;
    }
}
