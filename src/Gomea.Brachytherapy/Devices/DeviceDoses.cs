using System.Runtime.InteropServices;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Compute;

namespace Gomea.Brachytherapy.Devices;

/// <summary>The dose-rate matrix, computed on a device from the points and dwell positions, so that it never crosses the bus.</summary>
internal sealed class DeviceDoseRates
{
    public DeviceDoseRates(DeviceSession session, DoseCalculator calculator, int[] dwells, IReadOnlyList<PointCloud> clouds)
    {
        (Session, DwellCount, PointCount) = (session, dwells.Length, clouds.Sum(cloud => cloud.X.Length));
        Rates = session.Allocate<float>(this, (long)DwellCount * PointCount);
        var (kernel, factor) = calculator.Tabulated;
        float[] places = [.. dwells.Select(dwell => calculator.Dwells[dwell])
            .SelectMany(dwell => dwell.CentreMm.ToArray().Concat(dwell.Direction.ToArray())).Select(value => (float)value)];
        float[] points = [.. clouds.SelectMany(cloud => cloud.X), .. clouds.SelectMany(cloud => cloud.Y), .. clouds.SelectMany(cloud => cloud.Z)];
        session.Launch(
            new ComputeDoseRates(session.Upload(this, kernel.Table), session.Upload<float>(this, places), session.Upload<float>(this, points), Rates, DwellCount, PointCount, factor),
            DwellCount * PointCount);
    }

    public DeviceSession Session { get; }

    public int DwellCount { get; }

    /// <summary>Whole blocks.</summary>
    public int PointCount { get; }

    public DeviceBuffer<float> Rates { get; }
}

/// <summary>The doses of some plans on a device. Changes of times go up, and the answers to a fixed list of queries come down.</summary>
internal sealed class DeviceDoses
{
    private readonly DeviceDoseRates rates;
    private readonly DeviceBuffer<float> trialDoses;
    private readonly DeviceBuffer<DoseQuery> queries;
    private readonly DeviceBuffer<int> deviceWords, deviceAnswers;
    private readonly int[] words, answers;
    private readonly int queryCount;

    public DeviceDoses(DeviceDoseRates rates, DoseQuery[] queries, int size)
    {
        var session = rates.Session;
        (this.rates, queryCount, answers) = (rates, queries.Length, new int[size * queries.Length]);
        words = new int[size + rates.DwellCount * (1 + TimeMatrix.TeamsFor(size) * TimeMatrix.TeamSize)];
        (Doses, trialDoses) = (session.Allocate<float>(this, (long)size * rates.PointCount), session.Allocate<float>(this, (long)size * rates.PointCount));
        (deviceWords, deviceAnswers, this.queries) = (session.Allocate<int>(this, words.Length), session.Allocate<int>(this, answers.Length), session.Upload<DoseQuery>(this, queries));
    }

    /// <summary>A row for each slot.</summary>
    public DeviceBuffer<float> Doses { get; }

    /// <summary>Gives the slots the doses of these times. Returns each plan's answers, valid until the next call.</summary>
    public ReadOnlySpan<int> Replace(TimeMatrix seconds, ReadOnlySpan<int> slots) => Measure(Update(seconds, slots, Doses, carries: false), Doses);

    /// <summary>The answers that the slots would have after these changes.</summary>
    public ReadOnlySpan<int> Try(TimeMatrix changes, ReadOnlySpan<int> slots) => Measure(Update(changes, slots, trialDoses, carries: true), trialDoses);

    public void Keep(TimeMatrix changes, ReadOnlySpan<int> slots) => Update(changes, slots, Doses, carries: true);

    public void CopyFrom(DeviceDoses source, int from, int to) =>
        rates.Session.Launch(new CopyDoses(source.Doses, Doses, from * rates.PointCount, to * rates.PointCount), rates.PointCount);

    private PlanChanges Update(TimeMatrix times, ReadOnlySpan<int> slots, DeviceBuffer<float> target, bool carries)
    {
        var length = slots.Length + times.DwellCount;
        slots.CopyTo(words);
        times.Dwells.CopyTo(words.AsSpan(slots.Length));
        for (var team = 0; team < times.TeamCount; length += times.Team(team++).Length)
        {
            MemoryMarshal.Cast<float, int>(times.Team(team)).CopyTo(words.AsSpan(length));
        }

        deviceWords.Write(words.AsSpan(0, slots.IsEmpty ? 0 : length));
        var changes = new PlanChanges(deviceWords, slots.Length, times.DwellCount);
        rates.Session.Launch(
            new UpdateDoses(changes, rates.Rates, Doses, target, rates.DwellCount, rates.PointCount, times.TeamCount, carries ? 1 : 0), times.TeamCount * rates.PointCount);
        return changes;
    }

    private ReadOnlySpan<int> Measure(PlanChanges changes, DeviceBuffer<float> doses)
    {
        var found = answers.AsSpan(0, changes.PlanCount * queryCount);
        rates.Session.LaunchGroups(new MeasureDoses(changes, queries, doses, deviceAnswers, queryCount, rates.PointCount), found.Length);
        deviceAnswers.Read(found);
        return found;
    }
}
