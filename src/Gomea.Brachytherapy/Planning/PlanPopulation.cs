using Gomea.Brachytherapy.Dosimetry;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Planning;

/// <summary>Plans with their doses. A trial adds only the dose of the changed times (dissertation 4.6.1).</summary>
internal sealed class PlanPopulation : Population
{
    private readonly PlanningProblem problem;
    private readonly IPopulationDoses doses;
    private readonly TimeMatrix times;
    private readonly SlotSet changed;

    public PlanPopulation(PlanningProblem problem, IPopulationDoses doses, int size, WorkerTeam workers)
        : base(problem, size, workers)
    {
        (this.problem, this.doses) = (problem, doses);
        times = new TimeMatrix(size, problem.Dimension);
        changed = new SlotSet(Stride);
    }

    public override void Try(TrialBatch batch)
    {
        WriteChanges(batch, batch.Active.Slots);
        doses.Try(times, batch.Active.Slots);
        WriteTotals(batch.Active.Slots, batch.OutcomesOf(0));
    }

    public override void Keep(TrialBatch batch)
    {
        changed.Clear();
        foreach (var slot in batch.Active.Slots)
        {
            if (batch.IsKept(0, slot))
            {
                changed.Add(slot);
            }
        }

        WriteChanges(batch, changed.Slots);
        doses.Keep(times, changed.Slots);
    }

    protected override void ComputeTotals(SlotSet slots)
    {
        times.Reset(slots.Count, problem.Matrix.AllDwells);
        for (var plan = 0; plan < slots.Count; plan++)
        {
            for (var variable = 0; variable < problem.Dimension; variable++)
            {
                times[plan, variable] = (float)Variables[variable * Stride + slots[plan]];
            }
        }

        doses.Replace(times, slots.Slots);
        WriteTotals(slots.Slots, Totals);
    }

    protected override void CopyState(Population source, int from, int to)
    {
        if (!doses.CopyFrom(((PlanPopulation)source).doses, from, to))
        {
            changed.Fill(to, to + 1);
            ComputeTotals(changed);
        }
    }

    private void WriteChanges(TrialBatch batch, ReadOnlySpan<int> slots)
    {
        var variables = batch.VariablesOf(0);
        var previous = batch.PreviousOf(0);
        times.Reset(slots.Length, variables);
        for (var plan = 0; plan < slots.Length; plan++)
        {
            for (var column = 0; column < variables.Length; column++)
            {
                times[plan, column] = (float)(Variables[variables[column] * Stride + slots[plan]] - previous[column * Stride + slots[plan]]);
            }
        }
    }

    private void WriteTotals(ReadOnlySpan<int> slots, Span<double> totals)
    {
        var goals = problem.Goals;
        foreach (var slot in slots)
        {
            for (var goal = 0; goal < goals.Count; goal++)
            {
                totals[goal * Stride + slot] = goals[goal].Margin(doses.Amount(slot, goal));
            }

            totals[goals.Count * Stride + slot] = problem.Settings.MaxJumpSeconds is { } limit ? JumpExcess(slot, limit) : 0;
        }
    }

    private double JumpExcess(int slot, double limitSeconds)
    {
        var excess = 0.0;
        foreach (var variable in problem.Active.Neighbours)
        {
            excess += Math.Max(0, Math.Abs(Variables[variable * Stride + slot] - Variables[(variable + 1) * Stride + slot]) - limitSeconds);
        }

        return excess;
    }
}
