using System.Numerics;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;

namespace Gomea.Brachytherapy.Anatomy;

/// <summary>How far a structure reaches past its first and last contour.</summary>
internal enum EndCaps
{
    HalfSlice,
    None,
}

/// <summary>The contours of one plane, and the range along the normal for which they stand.</summary>
internal sealed record Slab(double PlaneMm, double FromMm, double ToMm, Section Section);

/// <summary>The volume of a structure: each plane's contours, drawn out halfway to the next plane on either side.</summary>
internal sealed class Solid
{
    private const double SamePlaneMm = 0.05;
    private const double FlatnessMm = 0.2;
    private const long MostCrossings = 8_000_000;

    // A gap of more than this many usual slice steps separates two parts. A smaller one is a skipped slice.
    private const double WidestBridge = 2.5;

    private readonly Slab[] slabs;
    private readonly double[] volumeUpTo;

    private Solid(PlaneFrame frame, Slab[] slabs, int partCount)
    {
        (Frame, this.slabs, PartCount) = (frame, slabs, partCount);
        var volumeMm3 = 0.0;
        volumeUpTo = [.. slabs.Select(slab => volumeMm3 += slab.Section.AreaMm2 * (slab.ToMm - slab.FromMm))];
        VolumeCc = volumeMm3 / 1000;
    }

    public PlaneFrame Frame { get; }

    /// <summary>In rising order along the normal.</summary>
    public IReadOnlyList<Slab> Slabs => slabs;

    /// <summary>More than 1 where several slices in a row have no contour.</summary>
    public int PartCount { get; }

    public double VolumeCc { get; }

    /// <summary>Null for a structure that encloses nothing.</summary>
    /// <param name="loneSliceMm">The thickness of a structure that was drawn on one plane only.</param>
    public static Solid? From(Structure structure, EndCaps endCaps, double loneSliceMm = 0)
    {
        var outlines = structure.Contours.Where(contour => contour.Kind == ContourKind.Closed && contour.PointsMm.Count >= 3).Select(contour => contour.PointsMm).ToArray();
        if (outlines.Length == 0 || outlines.Select(AreaVector).MaxBy(area => area.Length) is not { Length: > 1e-6 } normal)
        {
            return null;
        }

        var frame = PlaneFrame.Facing(normal);
        var planes = GroupByPlane(outlines, frame, structure.Name);
        double[] gaps = [.. planes.Zip(planes.Skip(1), (below, above) => above.AtMm - below.AtMm)];
        var stepMm = gaps.Length == 0 ? loneSliceMm : gaps.Order().ElementAt((gaps.Length - 1) / 2);
        double Reach(int gap) => gap >= 0 && gap < gaps.Length && gaps[gap] <= WidestBridge * stepMm ? gaps[gap] / 2 : endCaps == EndCaps.HalfSlice ? stepMm / 2 : 0;

        var budget = MostCrossings;
        Slab[] slabs = [.. planes.Select((plane, index) => new Slab(plane.AtMm, plane.AtMm - Reach(index - 1), plane.AtMm + Reach(index), new Section(plane.Polygons, ref budget)))];
        var solid = budget >= 0
            ? new Solid(frame, slabs, 1 + gaps.Count(gap => gap > WidestBridge * stepMm))
            : throw new InputException($"The contours of '{Excerpt.Of(structure.Name)}' are too intricate.");
        return solid.VolumeCc > 1e-6 ? solid : null;
    }

    /// <summary>Maps the unit cube onto the solid, and keeps volumes in proportion.</summary>
    public Vector3D PointAt(Vector3D unit)
    {
        var (index, share) = Shares.Pick(volumeUpTo, unit.X);
        var (x, y) = slabs[index].Section.PointAt(unit.Y, unit.Z);
        return Frame.ToPatient(x, y, double.Lerp(slabs[index].FromMm, slabs[index].ToMm, share));
    }

    public bool Contains(Vector3D pointMm)
    {
        var (x, y, z) = Frame.ToLocal(pointMm);
        return SlabAt(z)?.Section.Contains(x, y) == true;
    }

    /// <summary>The slab that holds a height along the normal.</summary>
    public Slab? SlabAt(double heightMm)
    {
        var (low, high) = (0, slabs.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = slabs[middle].ToMm >= heightMm ? (low, middle) : (middle + 1, high);
        }

        return heightMm >= slabs[low].FromMm && heightMm <= slabs[low].ToMm ? slabs[low] : null;
    }

    /// <summary>Whether a point lies inside, or at most so far outside.</summary>
    public bool IsWithin(Vector3D pointMm, double marginMm)
    {
        var (x, y, z) = Frame.ToLocal(pointMm);
        return slabs.Any(slab => Math.Abs(z - Math.Clamp(z, slab.FromMm, slab.ToMm)) is var above
            && above <= marginMm && double.Hypot(above, slab.Section.DistanceMm(x, y)) <= marginMm);
    }

    private static Vector3D AreaVector(IReadOnlyList<Vector3D> outline) =>
        Enumerable.Range(1, outline.Count - 2).Aggregate(default(Vector3D), (sum, corner) => sum + (outline[corner] - outline[0]).Cross(outline[corner + 1] - outline[0]));

    private static List<(double AtMm, List<Vector2[]> Polygons)> GroupByPlane(IEnumerable<IReadOnlyList<Vector3D>> outlines, PlaneFrame frame, string name)
    {
        var planes = new List<(double AtMm, List<Vector2[]> Polygons)>();
        foreach (var outline in outlines.Select(outline => outline.Select(frame.ToLocal).ToArray()).OrderBy(outline => outline[0].Z))
        {
            var atMm = outline.Average(point => point.Z);
            if (outline.Any(point => Math.Abs(point.Z - atMm) > FlatnessMm))
            {
                throw new InputException($"The contours of '{Excerpt.Of(name)}' do not lie in parallel planes.");
            }

            if (planes.Count == 0 || atMm - planes[^1].AtMm > SamePlaneMm)
            {
                planes.Add((atMm, []));
            }

            // A contour that was exported twice would otherwise be its own hole.
            Vector2[] polygon = [.. outline.Select(point => new Vector2((float)point.X, (float)point.Y))];
            if (planes[^1].Polygons is not [.., var last] || !last.SequenceEqual(polygon))
            {
                planes[^1].Polygons.Add(polygon);
            }
        }

        return planes;
    }
}
