using Gomea.Brachytherapy.Scoring;
using Gomea.Experiments.Catalog.Brachytherapy;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>A plan with its name on the page, and its score on the fresh points with the curves.</summary>
public sealed class ShownPlan
{
    internal ShownPlan(string name, ScoredPlan plan) => (Name, Seconds, Score) = (name, plan.Seconds, plan.Score);

    public string Name { get; }

    internal double[] Seconds { get; }

    internal PlanScore Score { get; }

    /// <summary>The case's own plan. The first call for a setup scores it.</summary>
    internal static ShownPlan StoredIn(BrachytherapySetup setup) => new("Stored plan", new(setup.Case.Plan.Seconds, setup.StoredScore));
}
