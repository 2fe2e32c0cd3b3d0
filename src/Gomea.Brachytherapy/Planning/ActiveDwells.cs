using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Optimization;
using static System.FormattableString;

namespace Gomea.Brachytherapy.Planning;

/// <summary>The dwell positions whose times are the variables: those in or near a target, and clear of the urethra (dissertation 5.2.4).</summary>
internal sealed class ActiveDwells
{
    private const double NeighbourSteps = 1.5;

    private readonly TreatmentPlan plan;

    public ActiveDwells(TreatmentPlan plan, CaseAnatomy anatomy, PlanningSettings settings)
    {
        this.plan = plan;
        Organ[] targets = [.. anatomy.Targets];
        var urethra = anatomy.Find(OrganNames.Urethra);
        Indices = [.. Enumerable.Range(0, plan.Dwells.Count).Where(dwell =>
            targets.Any(target => target.IsWithin(plan.Dwells[dwell].CentreMm, settings.TargetMarginMm))
            && urethra?.IsWithin(plan.Dwells[dwell].CentreMm, settings.UrethraMarginMm) != true)];
        if (Indices.Length == 0)
        {
            throw new InputException(
                Invariant($"No dwell position lies within {settings.TargetMarginMm} mm of a target and clear of the urethra. Check that the plan and the structures belong together."));
        }

        Neighbours = [.. plan.Catheters.SelectMany(NeighboursIn)];
    }

    /// <summary>For each variable, its place among the plan's dwell positions.</summary>
    public int[] Indices { get; }

    public int Count => Indices.Length;

    /// <summary>The variables whose dwell position is one step along a catheter from that of the next variable.</summary>
    public int[] Neighbours { get; }

    public double DistanceMm(int first, int second) => Between(Indices[first], Indices[second]);

    /// <summary>The time at every dwell position of the plan.</summary>
    public double[] ToSeconds(IReadOnlyList<double> variables)
    {
        var seconds = new double[plan.Dwells.Count];
        for (var variable = 0; variable < Count; variable++)
        {
            seconds[Indices[variable]] = variables[variable];
        }

        return seconds;
    }

    /// <summary>Lowers times until no neighbours differ by more than the limit.</summary>
    public void LimitJumps(double[] variables, double maxJumpSeconds)
    {
        foreach (var variable in Neighbours)
        {
            variables[variable + 1] = Math.Min(variables[variable + 1], variables[variable] + maxJumpSeconds);
        }

        foreach (var variable in Enumerable.Reverse(Neighbours))
        {
            variables[variable] = Math.Min(variables[variable], variables[variable + 1] + maxJumpSeconds);
        }
    }

    private double Between(int first, int second) => (plan.Dwells[first].CentreMm - plan.Dwells[second].CentreMm).Length;

    private IEnumerable<int> NeighboursIn(Catheter catheter)
    {
        int[] steps = [.. catheter.Dwells.SkipLast(1)];
        var stepMm = steps.Select(dwell => Between(dwell, dwell + 1)).Where(mm => mm > 0).DefaultIfEmpty().Min();
        return steps.Where(dwell => Between(dwell, dwell + 1) <= NeighbourSteps * stepMm && Array.BinarySearch(Indices, dwell + 1) >= 0)
            .Select(dwell => Array.BinarySearch(Indices, dwell)).Where(variable => variable >= 0);
    }
}
