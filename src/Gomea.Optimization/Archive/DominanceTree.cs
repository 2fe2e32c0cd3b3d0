using System.Runtime.InteropServices;
using Gomea.Optimization.Indicators;

namespace Gomea.Optimization.Archive;

/// <summary>
/// Dominance queries in sub-linear time: a k-d tree over mutually non-dominated points, in which each node knows the box
/// around its points, so that a query enters only the boxes that could hold an answer (as in the ND-tree).
/// </summary>
internal sealed class DominanceTree(int objectiveCount)
{
    private const int LeafSize = 12;

    private readonly Stack<Node> spare = [];
    private readonly Node root = new(objectiveCount);
    private double[] keys = new double[LeafSize + 1];
    private int insertsSinceBuild;

    /// <summary>Removals leave boxes too wide and inserts leave the tree lopsided, so it is rebuilt now and then.</summary>
    public bool IsStale(int memberCount) => insertsSinceBuild > memberCount + 2 * LeafSize;

    /// <summary>Whether a member is at least as good as the point in every objective.</summary>
    public bool Covers(ReadOnlySpan<double> point) => Covers(root, point);

    /// <summary>Moves the members that the point covers from the tree to <paramref name="removed"/>.</summary>
    public void RemoveCovered(ReadOnlySpan<double> point, List<ArchiveMember> removed) => RemoveCovered(root, point, removed);

    public void Insert(ArchiveMember member)
    {
        var node = root;
        for (node.Include(member.Objectives); node.Below is not null; node.Include(member.Objectives))
        {
            node = member.Objectives[node.Axis] < node.Split ? node.Below : node.Above!;
        }

        node.Members.Add(member);
        Divide(node);
        insertsSinceBuild++;
    }

    public void Rebuild(List<ArchiveMember> members)
    {
        Release(root);
        foreach (var member in members)
        {
            root.Add(member);
        }

        Divide(root);
        insertsSinceBuild = 0;
    }

    private static bool Covers(Node node, ReadOnlySpan<double> point)
    {
        if (!Dominance.Covers(node.Low, point))
        {
            return false;
        }

        foreach (var member in node.Members)
        {
            if (Dominance.Covers(member.Objectives, point))
            {
                return true;
            }
        }

        return node.Below is not null && (Covers(node.Below, point) || Covers(node.Above!, point));
    }

    private static void RemoveCovered(Node node, ReadOnlySpan<double> point, List<ArchiveMember> removed)
    {
        if (!Dominance.Covers(point, node.High))
        {
            return;
        }

        for (var i = node.Members.Count - 1; i >= 0; i--)
        {
            if (Dominance.Covers(point, node.Members[i].Objectives))
            {
                removed.Add(node.Members[i]);
                node.Members.RemoveAt(i);
            }
        }

        if (node.Below is not null)
        {
            RemoveCovered(node.Below, point, removed);
            RemoveCovered(node.Above!, point, removed);
        }
    }

    // Splits an overfull leaf at its median. The axes take turns, which needs no common scale for the objectives.
    private void Divide(Node node)
    {
        var members = CollectionsMarshal.AsSpan(node.Members);
        if (members.Length <= LeafSize)
        {
            return;
        }

        keys = keys.Length < members.Length ? new double[2 * members.Length] : keys;
        for (var i = 0; i < members.Length; i++)
        {
            keys[i] = members[i].Objectives[node.Axis];
        }

        keys.AsSpan(0, members.Length).Sort(members);
        (node.Below, node.Above, node.Split) = (ChildOf(node), ChildOf(node), keys[members.Length / 2]);
        for (var i = 0; i < members.Length; i++)
        {
            (i < members.Length / 2 ? node.Below : node.Above).Add(members[i]);
        }

        node.Members.Clear();
        Divide(node.Below);
        Divide(node.Above);
    }

    private Node ChildOf(Node parent)
    {
        var child = spare.TryPop(out var node) ? node : new Node(objectiveCount);
        child.Axis = (parent.Axis + 1) % objectiveCount;
        return child;
    }

    private void Release(Node node)
    {
        if (node is { Below: { } below, Above: { } above })
        {
            Release(below);
            Release(above);
            spare.Push(below);
            spare.Push(above);
        }

        node.Clear();
    }

    private sealed class Node
    {
        public Node(int objectiveCount)
        {
            (Low, High) = (new double[objectiveCount], new double[objectiveCount]);
            Clear();
        }

        public double[] Low { get; }

        public double[] High { get; }

        public List<ArchiveMember> Members { get; } = new(LeafSize + 1);

        public Node? Below { get; set; }

        public Node? Above { get; set; }

        public int Axis { get; set; }

        public double Split { get; set; }

        public void Add(ArchiveMember member)
        {
            Members.Add(member);
            Include(member.Objectives);
        }

        public void Include(double[] point)
        {
            for (var i = 0; i < point.Length; i++)
            {
                (Low[i], High[i]) = (Math.Min(Low[i], point[i]), Math.Max(High[i], point[i]));
            }
        }

        public void Clear()
        {
            Members.Clear();
            (Below, Above) = (null, null);
            Array.Fill(Low, double.PositiveInfinity);
            Array.Fill(High, double.NegativeInfinity);
        }
    }
}
