using Gomea.Compute;
using Gomea.Imaging;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;
using ILGPU;

namespace Gomea.Registration.Devices;

/// <summary>A box around some points, followed by its two halves. A leaf is one point.</summary>
/// <param name="Weight">That of a marker.</param>
/// <param name="Next">The first node that is not inside this one.</param>
/// <param name="Targets">For a marker, the root of the points that it should map to.</param>
/// <param name="NearestAtRest">For a marker, the target nearest to it, from which the search starts.</param>
internal readonly record struct BoxNode(Box Box, Vector3D NearestAtRest, double Weight, int Next, int Targets);

/// <summary>The <see cref="Guidance"/> error on a device. Its trees lie in the order of a depth-first walk, so a search needs no stack.</summary>
internal readonly struct DeviceGuidance(ArrayView<BoxNode> nodes, int fixedRoot, int movingRoot)
{
    private const int NoTree = -1;

    public static DeviceGuidance Upload(Guidance? guidance, DeviceSession session, object owner)
    {
        List<BoxNode> nodes = [];
        Dictionary<PointTree, int> targetRoots = [];
        int RootOf(PointTree targets) => targetRoots.TryGetValue(targets, out var root) ? root
            : targetRoots[targets] = AddTree([.. targets.Points.Select(point => new BoxNode(new(point, point), default, 0, 0, NoTree))], nodes);
        int AddMarkers(Side side) => AddTree(
            Array.ConvertAll(guidance?.MarkersOf(side) ?? [], marker =>
                new BoxNode(new(marker.Position, marker.Position), marker.Targets.NearestTo(marker.Position), marker.Weight, 0, RootOf(marker.Targets))),
            nodes);
        var (fixedRoot, movingRoot) = (AddMarkers(Side.Fixed), AddMarkers(Side.Moving));
        return new(session.Upload<BoxNode>(owner, [.. nodes]), fixedRoot, movingRoot);
    }

    /// <summary>The weighted misses of the markers in a simplex and in its twin.</summary>
    public double Error(AffineMap inFixed, AffineMap inMoving) => Misses(fixedRoot, inFixed, inMoving) + Misses(movingRoot, inMoving, inFixed);

    private static int AddTree(Span<BoxNode> leaves, List<BoxNode> nodes)
    {
        var root = nodes.Count;
        if (leaves.Length < 2)
        {
            nodes.AddRange(leaves.IsEmpty ? [] : [leaves[0] with { Next = root + 1 }]);
            return leaves.IsEmpty ? NoTree : root;
        }

        var box = Box.Empty;
        foreach (var leaf in leaves)
        {
            box = box.Including(leaf.Box.Low);
        }

        var axis = Array.IndexOf(box.Extent.ToArray(), box.LongestSide);
        leaves.Sort((a, b) => a.Box.Low[axis].CompareTo(b.Box.Low[axis]));
        nodes.Add(default);
        AddTree(leaves[..(leaves.Length / 2)], nodes);
        AddTree(leaves[(leaves.Length / 2)..], nodes);
        nodes[root] = new BoxNode(box, default, 0, nodes.Count, NoTree);
        return root;
    }

    private static Vector3D Least(Vector3D a, Vector3D b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    private static Vector3D Greatest(Vector3D a, Vector3D b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    private static double SquaredDistance(Box box, Vector3D low, Vector3D high)
    {
        var gap = Greatest(Greatest(box.Low - high, low - box.High), new Vector3D(0, 0, 0));
        return gap.Dot(gap);
    }

    private double Misses(int root, AffineMap own, AffineMap other)
    {
        if (root == NoTree)
        {
            return 0;
        }

        var (edges, none) = (own.Linear, new Vector3D(0, 0, 0));
        var low = own.Shift + Least(Least(edges.X, edges.Y), Least(edges.Z, none));
        var high = own.Shift + Greatest(Greatest(edges.X, edges.Y), Greatest(edges.Z, none));
        var sum = 0.0;
        for (int at = root, end = nodes[root].Next; at < end;)
        {
            var node = nodes[at];
            var isNear = SquaredDistance(node.Box, low, high) == 0;
            if (isNear && node.Next == at + 1)
            {
                var barycentric = edges.Inverse() * (node.Box.Low - own.Shift);
                sum += Simplex.IsInside(barycentric) ? node.Weight * Miss(node, other.Apply(barycentric)) : 0;
            }

            at = isNear ? at + 1 : node.Next;
        }

        return sum;
    }

    private double Miss(BoxNode marker, Vector3D mapped)
    {
        var least = (mapped - marker.NearestAtRest).Dot(mapped - marker.NearestAtRest);
        for (int at = marker.Targets, end = nodes[marker.Targets].Next; at < end;)
        {
            var (squared, next) = (SquaredDistance(nodes[at].Box, mapped, mapped), nodes[at].Next);
            least = next == at + 1 ? Math.Min(least, squared) : least;
            at = squared < least ? at + 1 : next;
        }

        return Math.Sqrt(least);
    }
}
