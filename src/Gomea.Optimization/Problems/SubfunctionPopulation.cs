using System.Numerics;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Problems;

/// <summary>Partial evaluations for sums: a trial changes a total by its subfunctions' new values minus their old ones (equation 2.2).</summary>
internal sealed class SubfunctionPopulation<TKernel> : Population
    where TKernel : struct, ISubfunctionKernel
{
    // A full evaluation adds up parts of this size in a fixed order, whichever threads computed them.
    private const int SubfunctionsPerPart = 512;

    private readonly TKernel kernel;
    private readonly int subfunctionCount;
    private readonly double[]? terms;
    private readonly double[] partSums;
    private readonly Action<int, int> sumPart;
    private long[] wanted = [];

    public SubfunctionPopulation(Problem problem, TKernel kernel, int subfunctionCount, bool storeTerms, int size, WorkerTeam workers)
        : base(problem, size, workers)
    {
        this.kernel = kernel;
        this.subfunctionCount = subfunctionCount;
        terms = storeTerms ? new double[checked(subfunctionCount * Stride)] : null;
        partSums = new double[PartCount * Totals.Length];
        sumPart = SumPart;
    }

    private int PartCount => (subfunctionCount + SubfunctionsPerPart - 1) / SubfunctionsPerPart;

    public override void Prepare(TrialBatch batch)
    {
        Array.Clear(batch.Outcomes, 0, batch.SetCount * Totals.Length);
        if (Problem.HasPartialEvaluations && terms is null)
        {
            Accumulate<OldTerms>(batch);
        }
    }

    public override void Try(TrialBatch batch)
    {
        if (!Problem.HasPartialEvaluations)
        {
            SumAll(batch.Active, batch.Outcomes);
        }
        else if (terms is null)
        {
            Accumulate<NewTerms>(batch);
        }
        else
        {
            TryAgainstStored(batch, terms);
        }
    }

    public override void Keep(TrialBatch batch)
    {
        if (terms is not { } stored)
        {
            return;
        }

        var (fresh, kept) = ((double[])batch.Scratch!, batch.Kept);
        nint stride = Stride, row = 0;
        for (var set = 0; set < batch.SetCount; set++)
        {
            foreach (var subfunction in batch.SubfunctionsOf(set))
            {
                for (nint slot = 0; slot < stride; slot += Rows.Lanes)
                {
                    ref var term = ref stored.At(subfunction * stride + slot);
                    term = Vector.ConditionalSelect(kept.At(set * stride + slot), fresh.At(row + slot), term);
                }

                row += stride;
            }
        }
    }

    protected override void ComputeTotals(SlotSet slots) => SumAll(slots, Totals);

    protected override void CopyState(Population source, int from, int to)
    {
        if (terms is not null)
        {
            Rows.CopyColumn(((SubfunctionPopulation<TKernel>)source).terms, source.Stride, from, terms, Stride, to);
        }
    }

    private void Accumulate<TSide>(TrialBatch batch)
        where TSide : struct, ISide
    {
        var (function, variables, outcomes, active) = (kernel, Variables, batch.Outcomes, batch.Active.Mask);
        var starts = batch.Schedule.Touched.Starts.AsSpan(batch.FirstSet, batch.SetCount + 1);
        var touched = batch.Schedule.Touched.Items;
        nint stride = Stride, rows = Totals.Length;
        for (var set = 0; set < starts.Length - 1; set++)
        {
            for (int i = starts[set], end = starts[set + 1]; i < end; i++)
            {
                var subfunction = touched[i];
                var row = set * rows + function.TotalOf(subfunction) * stride;
                for (nint slot = 0; slot < stride; slot += Rows.Lanes)
                {
                    ref var outcome = ref outcomes.At(row + slot);
                    outcome = TSide.Apply(outcome, function.Evaluate(subfunction, new SolutionLanes(variables, stride, slot, active)));
                }
            }
        }
    }

    private void TryAgainstStored(TrialBatch batch, double[] stored)
    {
        var fresh = (double[])(batch.Scratch ??= new double[batch.Schedule.MostBatchSubfunctions * Stride]);
        var (function, variables, outcomes, active) = (kernel, Variables, batch.Outcomes, batch.Active.Mask);
        nint stride = Stride, rows = Totals.Length, freshRow = 0;
        for (var set = 0; set < batch.SetCount; set++)
        {
            foreach (var subfunction in batch.SubfunctionsOf(set))
            {
                var row = set * rows + function.TotalOf(subfunction) * stride;
                for (nint slot = 0; slot < stride; slot += Rows.Lanes)
                {
                    var term = Rows.UndefinedAsWorst(function.Evaluate(subfunction, new SolutionLanes(variables, stride, slot, active)));
                    fresh.At(freshRow + slot) = term;
                    outcomes.At(row + slot) += term - stored.At(subfunction * stride + slot);
                }

                freshRow += stride;
            }
        }
    }

    private void SumAll(SlotSet slots, double[] target)
    {
        wanted = slots.Mask;
        Workers.For(PartCount, sumPart);
        for (var row = 0; row < Totals.Length; row += Stride)
        {
            for (var slot = 0; slot < Stride; slot += Rows.Lanes)
            {
                var sum = Vector<double>.Zero;
                for (var part = row + slot; part < partSums.Length; part += Totals.Length)
                {
                    sum += partSums.At(part);
                }

                target.At(row + slot) = Vector.ConditionalSelect(wanted.At(slot), sum, target.At(row + slot));
            }
        }
    }

    private void SumPart(int part, int worker)
    {
        var (function, variables, sums, stored, mask) = (kernel, Variables, partSums, terms, wanted);
        var first = part * SubfunctionsPerPart;
        var end = Math.Min(first + SubfunctionsPerPart, subfunctionCount);
        Array.Clear(sums, part * Totals.Length, Totals.Length);
        nint stride = Stride;
        for (nint slot = 0; slot < stride; slot += Rows.Lanes)
        {
            if (mask.At(slot) == Vector<long>.Zero)
            {
                continue;
            }

            // The sum stays in a register for as long as the subfunctions add to the same total.
            var (total, sum, origin) = (0, Vector<double>.Zero, part * Totals.Length + slot);
            for (var subfunction = first; subfunction < end; subfunction++)
            {
                if (function.TotalOf(subfunction) != total)
                {
                    sums.At(origin + total * stride) += sum;
                    (total, sum) = (function.TotalOf(subfunction), Vector<double>.Zero);
                }

                var term = function.Evaluate(subfunction, new SolutionLanes(variables, stride, slot, mask));
                sum += term;
                if (stored is not null)
                {
                    ref var old = ref stored.At(subfunction * stride + slot);
                    old = Vector.ConditionalSelect(mask.At(slot), Rows.UndefinedAsWorst(term), old);
                }
            }

            sums.At(origin + total * stride) += sum;
        }
    }

    private interface ISide
    {
        static abstract Vector<double> Apply(Vector<double> change, Vector<double> term);
    }

    // An undefined old value counts as infinite, so that any defined one improves on it.
    private struct OldTerms : ISide
    {
        public static Vector<double> Apply(Vector<double> change, Vector<double> term) => change - Rows.UndefinedAsWorst(term);
    }

    private struct NewTerms : ISide
    {
        public static Vector<double> Apply(Vector<double> change, Vector<double> term) => change + term;
    }
}
