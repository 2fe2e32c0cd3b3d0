using Gomea.Imaging;
using Gomea.Registration.Meshes;

namespace Gomea.Registration.Objectives;

/// <summary>Points in the fixed image and points in the moving image that belong together: a landmark pair, or two contours.</summary>
internal sealed record PointGroup(IReadOnlyList<Vector3D> Fixed, IReadOnlyList<Vector3D> Moving)
{
    public IReadOnlyList<Vector3D> this[Side side] => side == Side.Fixed ? Fixed : Moving;
}

/// <summary>A guidance point inside a simplex.</summary>
/// <param name="MissMm">From the nearest point of its group in the other image to where the point maps.</param>
internal readonly record struct GuidanceMatch(Side Side, Vector3D Barycentric, Vector3D MissMm, double Weight);

/// <summary>
/// The guidance error (dissertation 6.4.1) in millimetres: how far each point maps from the nearest point of its group in
/// the other image, as a mean over the points of both images and then over the groups.
/// </summary>
internal sealed class Guidance
{
    private readonly Marker[] markers;
    private readonly PointTree[] bySide;
    private readonly int fixedCount;

    /// <param name="groups">In mesh space.</param>
    public Guidance(IReadOnlyList<PointGroup> groups, int dimension)
    {
        // Points often lie exactly on a face of the mesh at rest. This nudge, in no rational direction, puts each in one simplex.
        var nudgeMm = new Vector3D(1, Math.Sqrt(2), dimension == 3 ? Math.PI : 0) * 1e-8;
        Marker[] MarkersOn(Side side, Side other) => [.. groups.SelectMany(group =>
        {
            var (targets, weight) = (new PointTree(group[other]), 1.0 / (group.Fixed.Count + group.Moving.Count) / groups.Count);
            return group[side].Select(point => new Marker(point + nudgeMm, targets, weight));
        })];

        Marker[][] sides = [MarkersOn(Side.Fixed, Side.Moving), MarkersOn(Side.Moving, Side.Fixed)];
        (markers, fixedCount) = ([.. sides[0], .. sides[1]], sides[0].Length);
        bySide = [.. sides.Select(side => new PointTree(side.Select(marker => marker.Position)))];
    }

    public Marker[] MarkersOf(Side side) => side == Side.Fixed ? markers[..fixedCount] : markers[fixedCount..];

    /// <summary>Replaces <paramref name="matches"/> by the points in a simplex and its twin.</summary>
    public void Match(in Corners inFixed, in Corners inMoving, List<int> scratch, List<GuidanceMatch> matches)
    {
        matches.Clear();
        Match(Side.Fixed, inFixed, inMoving, scratch, matches);
        Match(Side.Moving, inMoving, inFixed, scratch, matches);
    }

    private void Match(Side side, in Corners own, in Corners other, List<int> nearby, List<GuidanceMatch> matches)
    {
        nearby.Clear();
        bySide[(int)side].FindIn(Box.Around(own), nearby);
        if (nearby.Count == 0)
        {
            return;
        }

        var toBarycentric = Simplex.Edges(own).Inverse();
        foreach (var number in nearby)
        {
            var marker = markers[side == Side.Fixed ? number : fixedCount + number];
            var barycentric = toBarycentric * (marker.Position - own[0]);
            if (Simplex.IsInside(barycentric))
            {
                var mapped = Simplex.FromBarycentric(other).Apply(barycentric);
                matches.Add(new GuidanceMatch(side, barycentric, mapped - marker.Targets.NearestTo(mapped), marker.Weight));
            }
        }
    }

    internal readonly record struct Marker(Vector3D Position, PointTree Targets, double Weight);
}
