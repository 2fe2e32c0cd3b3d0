using System.Numerics;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Mixing;

/// <summary>
/// Gene-pool optimal mixing (algorithm 2.2), a colour at a time (dissertation 6.3.2). The trials of a colour are computed
/// in parallel. For a plain sum each is also judged on its own; otherwise they are judged in order, each on top of those
/// kept before it, so the outcome is exactly that of serial mixing.
/// </summary>
internal sealed class Mixer : IRestorable
{
    private const int BatchesPerWorker = 4;

    private readonly Population population;
    private readonly IColourPopulation? device;
    private readonly SearchContext context;
    private readonly ITrialJudge judge;
    private readonly SlotSet active;
    private readonly SlotSet undefined;
    private readonly WorkerScratch<long> improvedByWorker;
    private readonly double[] batchChanges;
    private readonly double[] trialTotals;
    private readonly double[] trialScores;
    private readonly int[] colourOrder;
    private readonly Action<int, int> mixSum, tryBatch, judgeBatch, settleBatch;
    private RandomStream random;
    private (ITrialSource Source, RandomStream Random, double AcceptWorse, int FirstBatch, int NextBatch) pass;

    [Unsaved]
    private TrialBatch[] batches;

    public Mixer(Population population, SearchContext context, MixingSchedule schedule, ITrialJudge judge, RandomStream random)
    {
        (this.population, this.context, Schedule, this.judge, this.random) = (population, context, schedule, judge, random);
        var stride = population.Stride;
        (active, undefined, Improved) = (new SlotSet(stride), new SlotSet(stride), new SlotSet(stride));
        device = population as IColourPopulation;
        batches = CreateBatches();

        // The padding keeps the workers' masks in separate cache lines.
        improvedByWorker = new(context.Workers, stride + 16);
        batchChanges = new double[context.Problem.IsPlainSum ? WidestColour * stride : 0];
        (trialTotals, trialScores) = (new double[population.Totals.Length], new double[population.Scores.Length]);
        colourOrder = [.. Enumerable.Range(0, Schedule.ColourCount)];
        (mixSum, tryBatch, judgeBatch, settleBatch) = (MixSum, TryBatch, JudgeBatch, SettleBatch);
    }

    /// <summary>Gains each solution that a trial improves. Its owner clears it.</summary>
    public SlotSet Improved { get; }

    private MixingSchedule Schedule { get; }

    private int WidestColour => Enumerable.Range(0, Schedule.ColourCount).Max(colour => Schedule.BatchesOf(colour).Count);

    public void Restored() => batches = CreateBatches();

    /// <summary>The colours in a new random order, valid until the next call.</summary>
    public ReadOnlySpan<int> ShuffleColours()
    {
        random.Shuffle(colourOrder.AsSpan());
        return colourOrder;
    }

    /// <summary>Tries each set of a colour in each of some solutions. Returns false, having done nothing, if the ledger refuses.</summary>
    public bool Mix(int colour, SlotSet slots, ITrialSource source, bool improvementsOnly = false)
    {
        if (!context.Ledger.TrySpend(slots.Count * Schedule.CostOf(colour)))
        {
            return false;
        }

        active.Clear();
        undefined.Clear();
        foreach (var slot in slots.Slots)
        {
            active.Add(slot);
            if (context.Problem.Subfunctions is not null && HasUndefinedTotal(slot))
            {
                undefined.Add(slot);
            }
        }

        var (first, count) = Schedule.BatchesOf(colour);
        pass = (source, random.Split(), improvementsOnly ? 0 : judge.AcceptWorse, first, first);
        if (context.Problem.IsPlainSum)
        {
            MixIndependently(count);
        }
        else
        {
            MixInSteps(first + count);
        }

        // No change can be added to an undefined sum.
        if (undefined.Count > 0)
        {
            context.Ledger.Spend(undefined.Count);
            population.Evaluate(undefined);
        }

        return true;
    }

    private bool HasUndefinedTotal(int slot)
    {
        for (var i = slot; i < population.Totals.Length; i += population.Stride)
        {
            if (!double.IsFinite(population.Totals[i]))
            {
                return true;
            }
        }

        return false;
    }

    private void MixIndependently(int batchCount)
    {
        if (device is null)
        {
            context.Workers.For(batchCount, mixSum);
        }
        else if (MixOnDevice(device, batchCount))
        {
            batchCount = 1;
        }
        else
        {
            MixInSteps(pass.FirstBatch + batchCount);
        }

        var stride = population.Stride;
        for (var slot = 0; slot < stride; slot += Rows.Lanes)
        {
            var change = Vector<double>.Zero;
            for (var batch = 0; batch < batchCount; batch++)
            {
                change += batchChanges.At(batch * stride + slot);
            }

            population.Totals.At(slot) += change;
        }

        population.UpdateScores();
        foreach (var improved in improvedByWorker.All)
        {
            foreach (var slot in active.Slots)
            {
                if (improved[slot] != 0)
                {
                    Improved.Add(slot);
                }
            }

            Array.Clear(improved);
        }
    }

    private bool MixOnDevice(IColourPopulation target, int batchCount)
    {
        if (pass.Source is not ModelSampler { Models: [MarginalModel model] } || !context.Problem.Bounds.IsUnbounded)
        {
            return false;
        }

        var (first, last) = (Schedule.SetsOf(pass.FirstBatch), Schedule.SetsOf(pass.FirstBatch + batchCount - 1));
        var colour = new NormalColour(Schedule, first.First, last.First + last.Count, model, active, undefined, pass.Random, pass.AcceptWorse);
        return target.Mix(colour, batchChanges.AsSpan(0, population.Stride), improvedByWorker[0]);
    }

    private void MixSum(int index, int worker)
    {
        var batch = batches[worker];
        Try(batch, pass.FirstBatch + index);
        JudgeEach(batch, index, worker);
        Settle(batch);
    }

    private void JudgeEach(TrialBatch batch, int index, int worker)
    {
        var (changes, kept) = (batch.Outcomes, batch.Kept);
        var (zero, infinity) = (Vector<double>.Zero, new Vector<double>(double.PositiveInfinity));
        nint stride = population.Stride, end = batch.SetCount * stride;
        for (nint slot = 0; slot < stride; slot += Rows.Lanes)
        {
            // An infinite gain is real only where the sum was undefined before.
            var floor = Vector.ConditionalSelect(undefined.Mask.At(slot), -infinity, new Vector<double>(double.MinValue));
            var (mask, sum, improved) = (active.Mask.At(slot), zero, Vector<long>.Zero);
            for (var i = slot; i < end; i += stride)
            {
                var change = changes.At(i);
                var better = Vector.LessThan(change, zero);
                var keep = mask & (better | kept.At(i)) & Vector.GreaterThanOrEqual(change, floor) & Vector.LessThan(change, infinity);
                kept.At(i) = keep;
                sum += change & Vector.AsVectorDouble(keep);
                improved |= better & keep;
            }

            batchChanges.At(index * stride + slot) = sum;
            improvedByWorker[worker].At(slot) |= improved;
        }
    }

    // As many batches as there is room for go through each step of a trial together.
    private void MixInSteps(int endBatch)
    {
        for (; pass.NextBatch < endBatch; pass.NextBatch += batches.Length)
        {
            var together = batches.AsSpan(0, Math.Min(batches.Length, endBatch - pass.NextBatch));
            context.Workers.For(together.Length, tryBatch);
            device?.Try(together);
            if (context.Problem.IsPlainSum)
            {
                context.Workers.For(together.Length, judgeBatch);
            }
            else
            {
                DecideInOrder(together);
            }

            context.Workers.For(together.Length, settleBatch);
            device?.Keep(together);
        }
    }

    private void DecideInOrder(ReadOnlySpan<TrialBatch> together)
    {
        foreach (var batch in together)
        {
            for (var set = 0; set < batch.SetCount; set++)
            {
                Decide(batch, set);
            }
        }
    }

    private void Decide(TrialBatch batch, int set)
    {
        var (totals, scores, stride) = (population.Totals, population.Scores, population.Stride);
        var reportsChanges = context.Problem.Subfunctions is not null;
        for (var i = 0; i < totals.Length; i += Rows.Lanes)
        {
            var outcome = batch.Outcomes.At(set * totals.Length + i);
            trialTotals.At(i) = reportsChanges ? totals.At(i) + outcome : outcome;
        }

        population.Score(trialTotals, trialScores);
        var kept = batch.Kept.AsSpan(set * stride, stride);
        for (var slot = 0; slot < stride; slot++)
        {
            if (!active.Contains(slot))
            {
                kept[slot] = 0;
            }
            else if (judge.IsImprovement(trialScores, scores, slot))
            {
                kept[slot] = -1;
                Improved.Add(slot);
            }
            else if (double.IsInfinity(trialScores[slot]))
            {
                // An undefined solution has nothing to lose and wanders until it is defined; no other becomes undefined.
                kept[slot] = double.IsInfinity(scores[slot]) ? -1 : 0;
            }
        }

        KeepRows(batch.Kept, set * stride, trialTotals, totals);
        KeepRows(batch.Kept, set * stride, trialScores, scores);
    }

    private void KeepRows(long[] kept, int keptRow, double[] trial, double[] current)
    {
        for (var row = 0; row < current.Length; row += population.Stride)
        {
            for (var slot = 0; slot < population.Stride; slot += Rows.Lanes)
            {
                current.At(row + slot) = Vector.ConditionalSelect(kept.At(keptRow + slot), trial.At(row + slot), current.At(row + slot));
            }
        }
    }

    private TrialBatch[] CreateBatches()
    {
        var workers = context.Workers.Count;
        var count = device is not null ? Math.Min(WidestColour, device.BatchesAtOnce(Schedule))
            : context.Problem.IsPlainSum || workers == 1 ? workers : Math.Min(WidestColour, BatchesPerWorker * workers);
        return [.. Enumerable.Range(0, count).Select(_ => new TrialBatch(Schedule, population.Stride, context.Problem.TotalCount, active))];
    }

    private void TryBatch(int index, int worker) => Try(batches[index], pass.NextBatch + index);

    private void JudgeBatch(int index, int worker) => JudgeEach(batches[index], pass.NextBatch - pass.FirstBatch + index, worker);

    private void SettleBatch(int index, int worker) => Settle(batches[index]);

    // Leaves in Kept the trials that may stay by chance.
    private void Try(TrialBatch batch, int index)
    {
        (batch.FirstSet, batch.SetCount) = Schedule.SetsOf(index);
        var batchRandom = new BatchRandom(pass.Random.Fork(index));
        population.Prepare(batch);
        pass.Source.Propose(batch, ref batchRandom);
        TrialValues.Insert(batch, population);
        if (device is null)
        {
            population.Try(batch);
        }

        batchRandom.Lanes.FillChance(batch.Kept, batch.SetCount * batch.Stride, pass.AcceptWorse);
    }

    private void Settle(TrialBatch batch)
    {
        TrialValues.RestoreRejected(batch, population);
        if (device is null)
        {
            population.Keep(batch);
        }

        pass.Source.Review(batch);
    }
}
