using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Registration.Phantom.Mechanics;

namespace Gomea.Registration.Phantom;

/// <param name="ArcMm">How far along the line it lies.</param>
/// <param name="RadiusMm">That of a circle with the area of the cross-section.</param>
internal readonly record struct Station(double ArcMm, Vector3D Centre, Vector3D Direction, double RadiusMm);

/// <summary>The line through a long shape, from its lowest end: the centres of slabs at equal distances from there, measured inside the shape.</summary>
internal sealed class CentreLine
{
    private const double SlabMm = 10;

    public CentreLine(string name, Cell[] samples)
    {
        var slabs = LargestPart(samples).GroupBy(each => (int)(each.Value / SlabMm), each => Mask.CentreOf(each.Key)).OrderBy(slab => slab.Key).Select(slab => slab.ToArray()).ToArray();
        Slabs = slabs is [.., var before, var last] && last.Length < before.Length / 2 ? [.. slabs[..^2], [.. before, .. last]] : slabs;
        if (Slabs.Length < 3)
        {
            throw new InputException($"{name} is shorter than {3 * SlabMm} mm, or thinner than {Mask.SampleMm} mm. Check its label and the voxel size.");
        }

        var centres = Array.ConvertAll(Slabs, slab => slab.Aggregate((sum, point) => sum + point) / slab.Length);
        Stations = new Station[centres.Length];
        for (var i = 0; i < centres.Length; i++)
        {
            var direction = (centres[Math.Min(i + 1, centres.Length - 1)] - centres[Math.Max(i - 1, 0)]).Normalized();
            var arc = i == 0 ? 0 : Stations[i - 1].ArcMm + (centres[i] - centres[i - 1]).Length;
            Stations[i] = new Station(arc, centres[i], direction, Math.Sqrt(Slabs[i].Length * Math.Pow(Mask.SampleMm, 3) / (Math.PI * SlabMm)));
        }
    }

    public Vector3D[][] Slabs { get; }

    public Station[] Stations { get; }

    public double LengthMm => Stations[^1].ArcMm;

    /// <summary>Past its ends the line goes straight on.</summary>
    public Station At(double arcMm)
    {
        var next = Math.Clamp(Stations.Count(station => station.ArcMm <= arcMm), 1, Stations.Length - 1);
        var (a, b) = (Stations[next - 1], Stations[next]);
        var share = (arcMm - a.ArcMm) / (b.ArcMm - a.ArcMm);
        var within = Math.Clamp(share, 0, 1);
        return new Station(arcMm, a.Centre + share * (b.Centre - a.Centre), (a.Direction + within * (b.Direction - a.Direction)).Normalized(), double.Lerp(a.RadiusMm, b.RadiusMm, within));
    }

    public double ArcNearest(Vector3D point) =>
        Stations.MinBy(station => (point - station.Centre).Length) is var nearest ? nearest.ArcMm + nearest.Direction.Dot(point - nearest.Centre) : 0;

    // Dijkstra's distances from the lowest layer of each connected part.
    private static Dictionary<Cell, double> LargestPart(Cell[] samples)
    {
        var (open, steps) = (samples.ToHashSet(), Cell.Around(1).ToArray());
        Dictionary<Cell, double> largest = [];
        foreach (var start in samples.Where(open.Contains))
        {
            Dictionary<Cell, double> part = [];
            PriorityQueue<Cell, double> queue = new([(start, 0)]);
            while (queue.TryDequeue(out var cell, out var distance))
            {
                if (open.Remove(cell))
                {
                    part[cell] = distance;
                    foreach (var step in steps.Where(step => open.Contains(cell + step)))
                    {
                        queue.Enqueue(cell + step, distance == 0 && step.Z == 0 ? 0 : distance + step.ToVector().Length * Mask.SampleMm);
                    }
                }
            }

            largest = part.Count > largest.Count ? part : largest;
        }

        return largest;
    }
}
