using Gomea.Optimization.Indicators;

namespace Gomea.Brachytherapy.Scoring;

/// <param name="Seconds">The time at every dwell position of the case.</param>
internal sealed record ScoredPlan(double[] Seconds, PlanScore Score);

/// <summary>The plans that are still worth showing after they were scored on the fresh points, from the most covering to the most sparing.</summary>
internal sealed class PlanFront
{
    /// <summary>Keeps the plans that meet the constraints and that no other beats in LCI and LSI. If none meets them, the nearest stays.</summary>
    public PlanFront(IReadOnlyList<ScoredPlan> candidates)
    {
        var least = candidates.Select(plan => plan.Score.Violation).DefaultIfEmpty().Min();
        ScoredPlan[] feasible = [.. candidates.Where(plan => plan.Score.Violation == least)];
        Plans = [.. Dominance.NonDominated([.. feasible.Select(plan => new[] { -plan.Score.Lci, -plan.Score.Lsi })]).Select(index => feasible[index]).OrderBy(plan => plan.Score.Lsi)];
        MeetsConstraints = least == 0;
        Suggested = Math.Min(Plans.Count(plan => plan.Score.Lsi < 0), Plans.Count - 1);
    }

    public IReadOnlyList<ScoredPlan> Plans { get; }

    public bool MeetsConstraints { get; }

    /// <summary>The plan with the highest LCI among those with LSI ≥ 0, or else the most sparing one.</summary>
    public int Suggested { get; }

    /// <summary>The highest LCI among the plans with at least this LSI; NaN if there is none.</summary>
    public double BestLci(double leastLsi) => Plans.FirstOrDefault(plan => plan.Score.Lsi >= leastLsi)?.Score.Lci ?? double.NaN;
}
