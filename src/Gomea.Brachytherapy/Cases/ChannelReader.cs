using Gomea.Brachytherapy.Dosimetry;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using static System.FormattableString;

namespace Gomea.Brachytherapy.Cases;

/// <summary>Turns a plan's channels, one after another, into dwell positions with their times and directions.</summary>
internal sealed class ChannelReader(string treatment, CatheterPaths paths)
{
    private const double SamePlaceMm = 0.05;
    private const double MostChannelSeconds = 100_000;
    private const int MostPulses = 1000;

    private readonly List<(int Channel, double DistanceMm, Vector3D CentreMm, Vector3D? Direction)> dwells = [];
    private readonly SortedSet<string> remarks = new(StringComparer.Ordinal);

    public List<Catheter> Catheters { get; } = [];

    public List<double> Seconds { get; } = [];

    public void Add(DicomDataSet channel)
    {
        var number = channel.Integer(RtTags.ChannelNumber) ?? Catheters.Count + 1;
        var stops = ReadStops(channel, number);
        if (stops.Length == 0)
        {
            return;
        }

        var pulses = treatment == "PDR" ? channel.RequiredInteger(RtTags.NumberOfPulses) : 1;
        if (pulses is < 1 or > MostPulses)
        {
            throw channel.Error($"channel {number} has {pulses} pulses");
        }

        Vector3D[] centres = [.. stops.Select(stop => PlanReader.ReadPosition(stop[0], RtTags.ControlPoint3DPosition))];
        double[] distances = [.. stops.Select(stop => stop[0].RequiredNumber(RtTags.ControlPointRelativePosition))];
        var path = paths.Find(channel.Integer(RtTags.ReferencedRoiNumber), centres, distances);
        Catheters.Add(new Catheter(number, dwells.Count, stops.Length, pulses, path ?? centres));
        Seconds.AddRange(ReadSeconds(channel, number, stops).Select(seconds => seconds * pulses));
        for (var stop = 0; stop < stops.Length; stop++)
        {
            var direction = StatedDirection(stops[stop][0]) ?? (path is null ? FromNeighbours(centres, distances, stop) : CatheterPaths.DirectionAt(path, centres[stop]));
            dwells.Add((number, distances[stop], centres[stop], direction));
        }

        if (channel.Items(RtTags.ChannelShieldSequence).Count > 0)
        {
            remarks.Add("The applicator has shields, which TG-43 doses leave out.");
        }
    }

    /// <summary>A lone dwell position without a path takes the mean direction of the others, where those are about parallel.</summary>
    public DwellPosition[] Finish(DicomDataSet file, List<string> notes)
    {
        Vector3D[] known = [.. dwells.Select(dwell => dwell.Direction).OfType<Vector3D>()];
        var mean = known.Aggregate(default(Vector3D), (sum, direction) => sum + direction) / Math.Max(1, known.Length);
        foreach (var (channel, _, _, _) in dwells.Where(dwell => dwell.Direction is null))
        {
            remarks.Add(mean.Length > 0.95
                ? $"Channel {channel} has one dwell position and no path, so its source takes the direction of the other catheters."
                : throw file.Error($"the direction of the source in channel {channel} is unknown, as the plan has neither {RtTags.ControlPointOrientation} nor the catheter's path. "
                    + "Export it with its structure set and private attributes"));
        }

        notes.AddRange(remarks);
        return [.. dwells.Select(dwell => new DwellPosition(dwell.Channel, dwell.DistanceMm, dwell.CentreMm, dwell.Direction ?? mean.Normalized()))];
    }

    private static Vector3D? StatedDirection(DicomDataSet point) =>
        point.Numbers(RtTags.ControlPointOrientation) is { Length: 3 } numbers && Vector3D.From(numbers) is { Length: > 1e-3 and < 1e3 } direction ? direction.Normalized() : null;

    // Each dwell position is two control points in one place: the source arrives, and it leaves.
    private DicomDataSet[][] ReadStops(DicomDataSet channel, int number)
    {
        var points = channel.Items(RtTags.BrachyControlPointSequence);
        if (channel.Text(RtTags.SourceMovementType) is not ("STEPWISE" or "FIXED" or null))
        {
            throw channel.Error($"the source in channel {number} moves continuously, and only stepwise plans are supported");
        }

        if (points.Count % 2 == 1 || (channel.Integer(RtTags.NumberOfControlPoints) ?? points.Count) != points.Count
            || (points.Count == 0 && channel.Number(RtTags.ChannelTotalTime) > 0))
        {
            throw channel.Error($"channel {number} lacks some of its control points");
        }

        if (dwells.Count + points.Count / 2 > PlanReader.MostDwells)
        {
            throw channel.Error($"a plan may have at most {PlanReader.MostDwells} dwell positions");
        }

        var stops = points.Chunk(2).ToArray();
        return stops.Any(stop => stop[1].Contains(RtTags.ControlPoint3DPosition)
            && (PlanReader.ReadPosition(stop[0], RtTags.ControlPoint3DPosition) - PlanReader.ReadPosition(stop[1], RtTags.ControlPoint3DPosition)).Length > SamePlaceMm)
            ? throw channel.Error($"the control points of channel {number} do not come in pairs at one position")
            : stops;
    }

    // Weights may be seconds or fractions, cover all pulses, or restart at each stop: only their difference within a stop counts.
    private double[] ReadSeconds(DicomDataSet channel, int number, DicomDataSet[][] stops)
    {
        var totalSeconds = channel.RequiredNumber(RtTags.ChannelTotalTime);
        if (totalSeconds is < 0 or > MostChannelSeconds)
        {
            throw channel.Error(Invariant($"channel {number} has a total time of {totalSeconds} s"));
        }

        double[] weights = [.. stops.Select(stop => (stop[1].Number(RtTags.CumulativeTimeWeight) ?? 0) - (stop[0].Number(RtTags.CumulativeTimeWeight) ?? 0))];
        if (totalSeconds == 0)
        {
            return new double[stops.Length];
        }

        var finalWeight = channel.RequiredNumber(RtTags.FinalCumulativeTimeWeight);
        var share = weights.Sum() / finalWeight;
        if (weights.Any(weight => weight < 0) || share is not (> 0.9 and < 1.005))
        {
            throw channel.Error($"the time weights of channel {number} do not add up to its total time");
        }

        if (share < 0.995)
        {
            remarks.Add("Part of the channels' time is spent between dwell positions. The dose in transit is left out.");
        }

        return [.. weights.Select(weight => weight / finalWeight * totalSeconds)];
    }

    // The distance along a channel grows away from its tip.
    private Vector3D? FromNeighbours(Vector3D[] centres, double[] distances, int stop)
    {
        var (before, after) = (Math.Max(stop - 1, 0), Math.Min(stop + 1, centres.Length - 1));
        var chord = (centres[before] - centres[after]) * Math.Sign(distances[after] - distances[before]);
        if (chord.Length < SamePlaceMm)
        {
            return null;
        }

        remarks.Add("The plan gives neither the source's direction nor every catheter's path, so directions follow from neighbouring dwell positions.");
        return chord.Normalized();
    }
}
