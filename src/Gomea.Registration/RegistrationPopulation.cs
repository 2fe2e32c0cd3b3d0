using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;
using Gomea.Registration.Objectives;

namespace Gomea.Registration;

/// <summary>
/// Partial evaluation by simplex (Bouter 2016, 4.2.1): a trial replaces the terms of the simplices that it touches. The old
/// terms are kept for each solution where they are few, and are otherwise computed again before the trial.
/// </summary>
internal sealed class RegistrationPopulation : Population
{
    private readonly RegistrationProblem problem;
    private readonly int totalCount;

    // For each slot, the terms of each simplex.
    private readonly double[][]? terms;

    public RegistrationPopulation(RegistrationProblem problem, int size, WorkerTeam workers)
        : base(problem, size, workers)
    {
        (this.problem, totalCount) = (problem, problem.TotalCount);
        terms = problem.KeepsTerms ? [.. Enumerable.Range(0, size).Select(_ => new double[problem.Level.Lattice.SimplexCount * totalCount])] : null;
    }

    public override void Prepare(TrialBatch batch)
    {
        var scratch = (BatchScratch)(batch.Scratch ??= new BatchScratch(problem, batch));
        scratch.Changes.AsSpan(0, batch.SetCount * Stride * totalCount).Clear();
        if (terms is null && !problem.IsBlackBox)
        {
            AddTouched(batch, scratch, sign: -1);
        }
    }

    public override void Try(TrialBatch batch)
    {
        if (problem.IsBlackBox)
        {
            SumAll(batch.Active, batch.Outcomes);
            return;
        }

        var scratch = (BatchScratch)batch.Scratch!;
        if (terms is null)
        {
            AddTouched(batch, scratch, sign: 1);
        }
        else
        {
            ReplaceTouched(batch, scratch, terms);
        }

        for (var set = 0; set < batch.SetCount; set++)
        {
            foreach (var slot in batch.Active.Slots)
            {
                Rows.WriteColumn(Part(scratch.Changes, set * Stride + slot), batch.OutcomesOf(set), Stride, slot);
            }
        }
    }

    public override void Keep(TrialBatch batch)
    {
        if (terms is null)
        {
            return;
        }

        var (trialTerms, row) = (((BatchScratch)batch.Scratch!).Terms, 0);
        for (var set = 0; set < batch.SetCount; set++)
        {
            var simplices = batch.SubfunctionsOf(set);
            foreach (var slot in batch.Active.Slots)
            {
                for (var i = 0; i < simplices.Length && batch.IsKept(set, slot); i++)
                {
                    Part(trialTerms, (row + i) * Stride + slot).CopyTo(Part(terms[slot], simplices[i]));
                }
            }

            row += simplices.Length;
        }
    }

    protected override void ComputeTotals(SlotSet slots) => SumAll(slots, Totals);

    protected override void CopyState(Population source, int from, int to) => ((RegistrationPopulation)source).terms?[from].CopyTo(terms![to], 0);

    private Span<double> Part(double[] buffer, int index) => buffer.AsSpan(index * totalCount, totalCount);

    private void Add(int simplex, int slot, SimplexScratch scratch, Span<double> totals, double sign = 1)
    {
        problem.Variables.Gather(simplex, Variables.AsSpan(slot), Stride, problem.MovingToMesh, out var inFixed, out var inMoving);
        problem.Level.Add(simplex, inFixed, inMoving, scratch, totals, sign);
    }

    private void AddTouched(TrialBatch batch, BatchScratch scratch, double sign)
    {
        for (var set = 0; set < batch.SetCount; set++)
        {
            foreach (var slot in batch.Active.Slots)
            {
                foreach (var simplex in batch.SubfunctionsOf(set))
                {
                    Add(simplex, slot, scratch.Simplex, Part(scratch.Changes, set * Stride + slot), sign);
                }
            }
        }
    }

    private void ReplaceTouched(TrialBatch batch, BatchScratch scratch, double[][] oldTerms)
    {
        var row = 0;
        for (var set = 0; set < batch.SetCount; set++)
        {
            var simplices = batch.SubfunctionsOf(set);
            scratch.Terms.AsSpan(row * Stride * totalCount, simplices.Length * Stride * totalCount).Clear();
            foreach (var simplex in simplices)
            {
                foreach (var slot in batch.Active.Slots)
                {
                    Span<double> fresh = Part(scratch.Terms, row * Stride + slot), old = Part(oldTerms[slot], simplex), change = Part(scratch.Changes, set * Stride + slot);
                    Add(simplex, slot, scratch.Simplex, fresh);
                    for (var total = 0; total < change.Length; total++)
                    {
                        change[total] += fresh[total] - old[total];
                    }
                }

                row++;
            }
        }
    }

    private void SumAll(SlotSet slots, double[] rows) => Workers.For(slots.Count, (index, _) =>
    {
        var (slot, scratch, totals) = (slots[index], problem.Level.CreateScratch(), new double[totalCount]);
        var mesh = problem.Decode(ToSolution(slot).Variables);
        terms?[slot].AsSpan().Clear();
        for (var simplex = 0; simplex < mesh.Lattice.SimplexCount; simplex++)
        {
            mesh.Gather(simplex, out var inFixed, out var inMoving);
            var own = terms is null ? totals : Part(terms[slot], simplex);
            problem.Level.Add(simplex, inFixed, inMoving, scratch, own);
            for (var total = 0; terms is not null && total < totalCount; total++)
            {
                totals[total] += own[total];
            }
        }

        Rows.WriteColumn(totals, rows, Stride, slot);
    });

    private sealed class BatchScratch(RegistrationProblem problem, TrialBatch batch)
    {
        public SimplexScratch Simplex { get; } = problem.Level.CreateScratch();

        /// <summary>For each set and slot, the change of each total.</summary>
        public double[] Changes { get; } = new double[batch.Outcomes.Length];

        /// <summary>For each touched simplex and slot, its terms in the trial.</summary>
        public double[] Terms { get; } = new double[problem.KeepsTerms ? batch.Schedule.MostBatchSubfunctions * batch.Stride * problem.TotalCount : 0];
    }
}
