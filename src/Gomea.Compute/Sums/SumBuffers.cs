using Gomea.Compute.Kernels;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;

namespace Gomea.Compute.Sums;

/// <summary>A population's variables on a device, with the space that its trials need and the steps that involve no subfunction.</summary>
internal sealed class SumBuffers
{
    // 128 MB of outcomes for one launch.
    private const int MostOutcomes = 1 << 24;

    private readonly int[] roles;
    private readonly DeviceBuffer<int> deviceRoles, setStarts, setItems, touchedStarts, touchedItems;
    private readonly DeviceBuffer<double> partSums, sums;
    private readonly int stride, totalCount;
    private MixingSchedule? schedule;

    public SumBuffers(DeviceSession session, Problem problem, int stride, int subfunctionCount)
    {
        (Session, this.stride, totalCount, roles) = (session, stride, problem.TotalCount, new int[stride]);
        var width = Math.Max(2, totalCount) * stride;
        MostSets = Math.Min(Math.Max(problem.Dimension, subfunctionCount), Math.Max(64, MostOutcomes / width));
        Variables = session.Allocate<double>(this, (long)problem.Dimension * stride);
        Values = session.Allocate<double>(this, (long)problem.Dimension * stride);
        Outcomes = session.Allocate<double>(this, (long)MostSets * width);
        Kept = session.Allocate<byte>(this, (long)MostSets * stride);
        (partSums, sums) = (session.Allocate<double>(this, (long)PartsFor(Math.Max(MostSets, subfunctionCount)) * width), session.Allocate<double>(this, width));
        DeviceBuffer<int> Table() => session.Allocate<int>(this, stride);
        (deviceRoles, setStarts, setItems, touchedStarts, touchedItems) = (Table(), Table(), Table(), Table(), Table());
        deviceRoles.Write(roles);
    }

    public DeviceSession Session { get; }

    /// <summary>How many entries <see cref="Outcomes"/> holds.</summary>
    public int MostSets { get; }

    public DeviceBuffer<double> Variables { get; }

    /// <summary>A row for each variable of the trials under way.</summary>
    public DeviceBuffer<double> Values { get; }

    public DeviceBuffer<double> Outcomes { get; }

    public DeviceBuffer<byte> Kept { get; }

    public Slots Slots => new(deviceRoles, stride, totalCount);

    public Lists SetsFrom(int firstSet) => new(setStarts, setItems, firstSet);

    public Lists TouchedFrom(int firstSet) => new(touchedStarts, touchedItems, firstSet);

    /// <summary>The subfunctions that the sets from one on touch, each as a list of its own.</summary>
    public Lists EachTouchedFrom(int firstSet, DeviceBuffer<int> counting) => new(counting, touchedItems, 0, schedule!.Touched.Starts[firstSet]);

    /// <summary>Sends a schedule's tables, unless they are there.</summary>
    public void Follow(MixingSchedule next)
    {
        if (next != schedule)
        {
            setStarts.Write(next.Sets.Starts);
            setItems.Write(next.Sets.Items);
            touchedStarts.Write(next.Touched.Starts);
            touchedItems.Write(next.Touched.Items);
            schedule = next;
        }
    }

    /// <summary>Gives some slots a role and leaves the others idle. Nothing is sent if that is how things are.</summary>
    public void Cast(SlotSet slots, Func<int, int> roleOf)
    {
        var hasChanged = false;
        for (var slot = 0; slot < stride; slot++)
        {
            var role = slots.Contains(slot) ? roleOf(slot) : Slots.Idle;
            hasChanged |= role != roles[slot];
            roles[slot] = role;
        }

        if (hasChanged)
        {
            deviceRoles.Write(roles);
        }
    }

    /// <summary>Sends some whole solutions in one transfer, and leaves them the only ones with a role.</summary>
    public void Place(double[] variables, SlotSet slots)
    {
        var (places, width) = (new int[stride], slots.Count);
        var packed = Session.Staging(variables.Length / stride * width);
        for (var place = 0; place < width; place++)
        {
            places[slots[place]] = place;
        }

        for (int row = 0, at = 0; row < variables.Length; row += stride)
        {
            foreach (var slot in slots.Slots)
            {
                packed[at++] = variables[row + slot];
            }
        }

        Values.Write(packed);
        Cast(slots, slot => places[slot]);
        Session.Launch(new PlaceSolutions(Slots, Values, Variables, width), variables.Length);
    }

    /// <summary>Sends the rows of some variables to <see cref="Values"/>.</summary>
    public void SendValues(double[] rows, ReadOnlySpan<int> variables)
    {
        if (AreConsecutive(variables))
        {
            Values.Write(rows.AsSpan(variables[0] * stride, variables.Length * stride));
            return;
        }

        var values = Session.Staging(variables.Length * stride);
        for (var row = 0; row < variables.Length; row++)
        {
            rows.AsSpan(variables[row] * stride, stride).CopyTo(values[(row * stride)..]);
        }

        Values.Write(values);
    }

    /// <summary>The reverse of <see cref="SendValues"/>.</summary>
    public void ReceiveValues(double[] rows, ReadOnlySpan<int> variables)
    {
        if (AreConsecutive(variables))
        {
            Values.Read(rows.AsSpan(variables[0] * stride, variables.Length * stride));
            return;
        }

        var values = Session.Staging(variables.Length * stride);
        Values.Read(values);
        for (var row = 0; row < variables.Length; row++)
        {
            values.Slice(row * stride, stride).CopyTo(rows.AsSpan(variables[row] * stride));
        }
    }

    /// <summary>The sum of a buffer's first rows, valid until the session's next transfer.</summary>
    public ReadOnlySpan<double> Reduce(DeviceBuffer<double> rows, int rowCount, int width)
    {
        var parts = PartsFor(rowCount);
        Session.Launch(new SumRows(rows, partSums, rowCount, width, parts), parts * width);
        Session.Launch(new SumRows(partSums, sums, parts, width, 1), width);
        var result = Session.Staging(width);
        sums.Read(result);
        return result;
    }

    public void CopyColumn(DeviceBuffer<double> source, int sourceStride, int from, DeviceBuffer<double> target, int to, int rowCount) =>
        Session.Launch(new CopyColumn(new Column(source, from, sourceStride), new Column(target, to, stride)), rowCount);

    private static bool AreConsecutive(ReadOnlySpan<int> variables)
    {
        var count = 1;
        while (count < variables.Length && variables[count] == variables[0] + count)
        {
            count++;
        }

        return count == variables.Length;
    }

    private static int PartsFor(int rowCount) => (int)Math.Ceiling(Math.Sqrt(rowCount));
}
