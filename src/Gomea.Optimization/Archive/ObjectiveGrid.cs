using System.Runtime.InteropServices;

namespace Gomea.Optimization.Archive;

/// <summary>The regular grid over objective space by which a full archive thins itself (dissertation 2.8.1).</summary>
internal sealed class ObjectiveGrid(int objectiveCount)
{
    private const int FinestResolution = 1 << 24;

    private readonly double[] origin = new double[objectiveCount];
    private readonly double[] extent = new double[objectiveCount];
    private readonly Dictionary<long, int> occupants = [];

    /// <summary>The cells along each objective; 0 while there is no grid.</summary>
    public int Resolution { get; private set; }

    public bool IsOccupied(ReadOnlySpan<double> point) => Resolution > 0 && occupants.ContainsKey(CellOf(point));

    public void Enter(ArchiveMember member)
    {
        if (Resolution > 0)
        {
            member.Cell = CellOf(member.Objectives);
            CollectionsMarshal.GetValueRefOrAddDefault(occupants, member.Cell, out _)++;
        }
    }

    public void Leave(ArchiveMember member)
    {
        if (Resolution > 0 && --CollectionsMarshal.GetValueRefOrNullRef(occupants, member.Cell) == 0)
        {
            occupants.Remove(member.Cell);
        }
    }

    public void Drop()
    {
        Resolution = 0;
        occupants.Clear();
    }

    /// <summary>Bisects for the finest grid on which the members take up at most <paramref name="cells"/>, and leaves it empty.</summary>
    public void Fit(List<ArchiveMember> members, int cells)
    {
        for (var axis = 0; axis < objectiveCount; axis++)
        {
            var (low, high) = (double.MaxValue, double.MinValue);
            foreach (var member in members)
            {
                if (double.IsFinite(member.Objectives[axis]))
                {
                    (low, high) = (Math.Min(low, member.Objectives[axis]), Math.Max(high, member.Objectives[axis]));
                }
            }

            (origin[axis], extent[axis]) = (low, high > low ? high - low : 1);
        }

        var (coarse, fine) = (1, FinestResolution);
        while (fine > coarse + 1 + coarse / 64)
        {
            Resolution = Math.Max(coarse + 1, (int)Math.Sqrt((double)coarse * fine));
            occupants.Clear();
            foreach (var member in members)
            {
                Enter(member);
            }

            (coarse, fine) = occupants.Count <= cells ? (Resolution, fine) : (coarse, Resolution);
        }

        Resolution = coarse;
        occupants.Clear();
    }

    private long CellOf(ReadOnlySpan<double> point)
    {
        var hash = 0UL;
        for (var axis = 0; axis < point.Length; axis++)
        {
            var index = (long)Math.Floor((point[axis] - origin[axis]) / extent[axis] * Resolution);
            hash = (hash ^ (hash >> 29) ^ (ulong)index) * 0x9E3779B97F4A7C15 + 1;
        }

        return (long)hash;
    }
}
