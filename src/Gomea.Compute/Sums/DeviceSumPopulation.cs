using Gomea.Optimization.Linkage;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Compute.Sums;

/// <summary>
/// Partial evaluations of sums on a device, for a whole colour × population in each launch (dissertation 4.4.2 and 6.4.3).
/// The variables and terms stay there. A colour's new values and its decisions go up, and its changes of the totals come down.
/// </summary>
internal sealed class DeviceSumPopulation<TTerms> : Population, IColourPopulation
    where TTerms : struct, IDeviceTerms
{
    // With up to 64 variables in each, enough to fill any device.
    private const int MostBatches = 1024;
    private const int MostParts = 4096;

    private readonly DeviceSums<TTerms> sums;
    private readonly SumBuffers buffers;
    private readonly DeviceBuffer<double>? stored, fresh;
    private readonly DeviceBuffer<int> partStarts;
    private readonly int partCount;
    private NormalMixing<TTerms>? normalMixing;
    private byte[] decisions = [];

    public DeviceSumPopulation(DeviceSums<TTerms> sums, int size, WorkerTeam workers)
        : base(sums.Problem, size, workers)
    {
        var count = sums.SubfunctionCount;
        (this.sums, buffers) = (sums, new SumBuffers(sums.Session, Problem, Stride, count));
        partCount = Math.Min(count, Math.Min(MostParts, buffers.MostSets));
        partStarts = Session.Upload<int>(this, [.. Enumerable.Range(0, partCount + 1).Select(part => (int)((long)part * count / partCount))]);
        if (sums.StoresTerms)
        {
            (stored, fresh) = (Session.Allocate<double>(this, (long)count * Totals.Length), Session.Allocate<double>(this, (long)count * Totals.Length));
        }
    }

    private DeviceSession Session => sums.Session;

    public int BatchesAtOnce(MixingSchedule schedule) =>
        buffers.MostSets >= Problem.Dimension ? MostBatches : Math.Clamp(buffers.MostSets / schedule.MostBatchSets, 1, MostBatches);

    public override void Try(TrialBatch batch) => Try([batch]);

    public override void Keep(TrialBatch batch) => Keep([batch]);

    public void Try(ReadOnlySpan<TrialBatch> batches)
    {
        var (schedule, first, count) = RangeOf(batches);
        buffers.Follow(schedule);
        buffers.Cast(batches[0].Active, static _ => 0);
        buffers.SendValues(Variables, schedule.Sets.Items.AsSpan(schedule.Sets.Starts[first]..schedule.Sets.Starts[first + count]));
        if (Problem.Subfunctions is null)
        {
            Exchange(first, count, undoes: false);
            SumAll(batches[0].Active, batches[0].Outcomes);
            return;
        }

        if (stored is null)
        {
            Map(buffers.TouchedFrom(first), count, buffers.Outcomes, sign: -1);
            Exchange(first, count, undoes: false);
            Map(buffers.TouchedFrom(first), count, buffers.Outcomes, carries: true);
        }
        else
        {
            Exchange(first, count, undoes: false);
            Map(buffers.EachTouchedFrom(first, sums.Counting), schedule.Touched.Starts[first + count] - schedule.Touched.Starts[first], fresh!);
            Session.Launch(new SubtractStored(buffers.TouchedFrom(first), buffers.Slots, fresh!, stored, buffers.Outcomes), count * Totals.Length);
        }

        var outcomes = Session.Staging(count * Totals.Length);
        buffers.Outcomes.Read(outcomes);
        foreach (var batch in batches)
        {
            outcomes.Slice((batch.FirstSet - first) * Totals.Length, batch.SetCount * Totals.Length).CopyTo(batch.Outcomes);
        }
    }

    public void Keep(ReadOnlySpan<TrialBatch> batches)
    {
        var (_, first, count) = RangeOf(batches);
        decisions = decisions.Length < count * Stride ? new byte[count * Stride] : decisions;
        var at = 0;
        foreach (var batch in batches)
        {
            foreach (var kept in batch.Kept.AsSpan(0, batch.SetCount * Stride))
            {
                decisions[at++] = (byte)(kept & 1);
            }
        }

        buffers.Kept.Write(decisions.AsSpan(0, at));
        Exchange(first, count, undoes: true);
        if (stored is not null)
        {
            Session.Launch(new KeepTerms(buffers.TouchedFrom(first), buffers.Slots, fresh!, stored, buffers.Kept), count * Totals.Length);
        }
    }

    public bool Mix(in NormalColour colour, Span<double> changes, Span<long> improved)
    {
        if (stored is not null)
        {
            return false;
        }

        (normalMixing ??= new NormalMixing<TTerms>(this, buffers, sums.Terms)).Mix(colour, changes, improved);
        return true;
    }

    protected override void ComputeTotals(SlotSet slots)
    {
        if (slots.Count > 0)
        {
            buffers.Place(Variables, slots);
            SumAll(slots, Totals);
        }
    }

    protected override void CopyState(Population source, int from, int to)
    {
        if (source is DeviceSumPopulation<TTerms> other)
        {
            buffers.CopyColumn(other.buffers.Variables, source.Stride, from, buffers.Variables, to, Problem.Dimension);
            if (stored is not null)
            {
                buffers.CopyColumn(other.stored!, source.Stride, from, stored, to, sums.SubfunctionCount * Problem.TotalCount);
            }

            return;
        }

        // The source did not fit on the device.
        var slot = new SlotSet(Stride);
        slot.Add(to);
        ComputeTotals(slot);
    }

    private static (MixingSchedule Schedule, int First, int Count) RangeOf(ReadOnlySpan<TrialBatch> batches) =>
        (batches[0].Schedule, batches[0].FirstSet, batches[^1].FirstSet + batches[^1].SetCount - batches[0].FirstSet);

    private void Exchange(int firstSet, int count, bool undoes) =>
        Session.Launch(new ExchangeValues(buffers.SetsFrom(firstSet), buffers.Slots, buffers.Variables, buffers.Values, buffers.Kept, undoes ? 1 : 0), count * Stride);

    private void Map(Lists lists, int count, DeviceBuffer<double> target, double sign = 1, bool carries = false) =>
        Session.Launch(new AddTerms<TTerms>(sums.Terms, lists, buffers.Slots, buffers.Variables, target, sign, carries ? 1 : 0), count * Stride);

    private void SumAll(SlotSet slots, double[] target)
    {
        var (starts, count, rows) = stored is null ? (partStarts, partCount, buffers.Outcomes) : (sums.Counting, sums.SubfunctionCount, stored);
        Map(new Lists(starts, sums.Counting, 0), count, rows);
        var totals = buffers.Reduce(rows, count, Totals.Length);
        foreach (var slot in slots.Slots)
        {
            Rows.CopyColumn(totals, Stride, slot, target, Stride, slot);
        }
    }
}
