using Gomea.Imaging;
using Gomea.Imaging.Dicom;

namespace Gomea.Brachytherapy.Cases;

/// <summary>
/// The reconstructed catheters of a case. Varian's are structures that start at the tip; Oncentra's lie in a private part
/// of the plan and end there.
/// </summary>
internal sealed class CatheterPaths
{
    private const double NearMm = 1.5;
    private const double NearIfReferencedMm = 5;
    private const int MostPathPoints = 50_000;

    private readonly List<(int? Number, Vector3D[] FromTip)> paths = [];

    public CatheterPaths(DicomDataSet plan, IReadOnlyList<Structure> structures)
    {
        var maker = plan.Text(Tags.Manufacturer) ?? "";
        Add(structures, tipLast: maker.Contains("Nucletron", StringComparison.OrdinalIgnoreCase) || maker.Contains("Elekta", StringComparison.OrdinalIgnoreCase));
        if (plan.Find(RtTags.OncentraStructureSet)?.Items is [var nested, ..] && nested.Contains(RtTags.RoiContourSequence))
        {
            Add(StructureSet.Read(nested), tipLast: true);
        }

        if (paths.Sum(path => path.FromTip.Length) > MostPathPoints)
        {
            throw plan.Error($"the catheters' paths have over {MostPathPoints} points");
        }
    }

    /// <summary>The unit vector towards the tip, along the part of a path that is nearest to a point.</summary>
    public static Vector3D DirectionAt(IReadOnlyList<Vector3D> fromTip, Vector3D pointMm)
    {
        var segment = (int)Math.Min(Project(fromTip, pointMm).Place, fromTip.Count - 2);
        return (fromTip[segment] - fromTip[segment + 1]).Normalized();
    }

    /// <summary>
    /// The path, from its tip, on which a channel's dwell positions lie. Where they are several, their distances from the
    /// tip decide which end that is.
    /// </summary>
    public IReadOnlyList<Vector3D>? Find(int? referencedNumber, Vector3D[] centresMm, double[] distancesMm)
    {
        double Offset(Vector3D[] path) => centresMm.Max(centre => Project(path, centre).OffsetMm);
        var found = paths.Where(path => path.Number == referencedNumber).Select(path => path.FromTip).FirstOrDefault(path => Offset(path) < NearIfReferencedMm)
            ?? paths.Select(path => path.FromTip).Where(path => Offset(path) < NearMm).MinBy(Offset);
        var reversed = found is not null && (Project(found, centresMm[^1]).Place - Project(found, centresMm[0]).Place) * (distancesMm[^1] - distancesMm[0]) < 0;
        return reversed ? [.. Enumerable.Reverse(found!)] : found;
    }

    // The nearest place on a path, as a segment's index plus the share of it, and how far the point is from there.
    private static (double Place, double OffsetMm) Project(IReadOnlyList<Vector3D> path, Vector3D pointMm)
    {
        var nearest = (Place: 0.0, OffsetMm: double.PositiveInfinity);
        for (var segment = 0; segment < path.Count - 1; segment++)
        {
            var along = path[segment + 1] - path[segment];
            var share = Math.Clamp((pointMm - path[segment]).Dot(along) / along.Dot(along), 0, 1);
            var offsetMm = (path[segment] + along * share - pointMm).Length;
            nearest = offsetMm < nearest.OffsetMm ? (segment + share, offsetMm) : nearest;
        }

        return nearest;
    }

    private void Add(IEnumerable<Structure> structures, bool tipLast)
    {
        foreach (var structure in structures)
        {
            if (structure.Contours is [{ Kind: ContourKind.Open, PointsMm: var points }]
                && points.Where((point, index) => index == 0 || (point - points[index - 1]).Length > 1e-6).ToArray() is { Length: >= 2 } path)
            {
                paths.Add((structure.Number, tipLast ? [.. Enumerable.Reverse(path)] : path));
            }
        }
    }
}
