using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Protocols;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Planning;

/// <summary>The papers' R: the dose rate in Gy / s from each active dwell position at each of the search's points, block by block.</summary>
internal sealed class DoseRateMatrix
{
    private readonly float[] rates;
    private readonly int[] firstBlocks;
    private readonly int[] blockGroups;

    public DoseRateMatrix(DoseCalculator calculator, int[] dwells, IReadOnlyList<PointGroup> groups, IReadOnlyList<Goal> goals, WorkerTeam workers)
    {
        (Groups, Goals, DwellCount) = (groups, goals, dwells.Length);
        blockGroups = [.. groups.SelectMany((group, index) => Enumerable.Repeat(index, group.Points.BlockCount))];
        firstBlocks = [.. groups.Select((_, index) => Array.IndexOf(blockGroups, index))];
        GroupsOfGoal = [.. goals.Select(goal => Enumerable.Range(0, groups.Count).Where(group => groups[group].Organ == goal.Organ).ToArray())];
        AllDwells = [.. Enumerable.Range(0, DwellCount)];
        rates = GC.AllocateUninitializedArray<float>(checked(BlockCount * BlockLength));
        workers.For(BlockCount, (block, _) => calculator.WriteRates(
            dwells, groups[GroupOf(block)].Points, PlaceInGroup(block), rates.AsSpan(block * BlockLength, BlockLength)));
    }

    public IReadOnlyList<PointGroup> Groups { get; }

    public IReadOnlyList<Goal> Goals { get; }

    /// <summary>For each goal, the groups of its organ. A D index has one.</summary>
    public int[][] GroupsOfGoal { get; }

    public int DwellCount { get; }

    /// <summary>0, 1, … for every row of a block.</summary>
    public int[] AllDwells { get; }

    public int BlockCount => blockGroups.Length;

    public int PointCount => BlockCount * PointCloud.BlockSize;

    private int BlockLength => DwellCount * PointCloud.BlockSize;

    public ReadOnlySpan<float> Block(int block) => rates.AsSpan(block * BlockLength, BlockLength);

    public int GroupOf(int block) => blockGroups[block];

    public int PlaceInGroup(int block) => block - firstBlocks[GroupOf(block)];

    /// <summary>Where a group's points lie among all points.</summary>
    public Range PointsOf(int group) => (firstBlocks[group] * PointCloud.BlockSize)..(firstBlocks[group] * PointCloud.BlockSize + Groups[group].Points.Count);

    /// <summary>The place among its group's doses, from high to low, at which a D index stands.</summary>
    public int RankOf(int goal)
    {
        var group = Groups[GroupsOfGoal[goal][0]];
        return DoseVolumeIndex.Rank(Goals[goal].Level, group.CcPerPoint, group.Points.Count);
    }
}
