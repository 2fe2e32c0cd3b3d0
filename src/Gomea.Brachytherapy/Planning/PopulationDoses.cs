using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Protocols;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Planning;

/// <summary>A population's doses on the CPU.</summary>
/// <remarks>
/// A trial's doses are counted while they are in the cache and then forgotten, apart from those that a D index needs.
/// Few trials are kept, and computing those again costs less than writing all of them to memory.
/// </remarks>
internal sealed class PopulationDoses : IPopulationDoses
{
    private const int Row = PointCloud.BlockSize;
    private const int BlocksPerTask = 4;

    private readonly DoseRateMatrix matrix;
    private readonly WorkerTeam workers;
    private readonly int size;
    private readonly int goalCount;

    // Block after block, a row for each slot.
    private readonly float[] doses;

    // For each group: its V goals, and where it has a D goal, the trial doses of each plan.
    private readonly (int Goal, float LevelGy)[][] volumeGoals;
    private readonly float[][]?[] trialDoses;

    // For each worker, the points that reach a V goal's dose, by plan, goal and group.
    private readonly WorkerScratch<int> counts;
    private readonly double[] amounts;
    private readonly int[] slots;
    private readonly Action<int, int> updateBlocks;
    private readonly Action<int, int> measurePlan;
    private TimeMatrix? times;
    private Pass pass;

    public PopulationDoses(DoseRateMatrix matrix, int size, WorkerTeam workers)
    {
        (this.matrix, this.size, this.workers, goalCount) = (matrix, size, workers, matrix.Goals.Count);
        doses = new float[checked(matrix.PointCount * size)];
        int[] GoalsOf(PointGroup group, IndexKind kind) =>
            [.. Enumerable.Range(0, goalCount).Where(goal => matrix.Goals[goal].Organ == group.Organ && matrix.Goals[goal].Kind == kind)];
        volumeGoals = [.. matrix.Groups.Select(group => GoalsOf(group, IndexKind.Volume).Select(goal => (goal, (float)matrix.Goals[goal].Level)).ToArray())];
        trialDoses = [.. matrix.Groups.Select(group => GoalsOf(group, IndexKind.Dose).Length == 0 ? null : Enumerable.Range(0, size).Select(_ => new float[group.Points.Count]).ToArray())];
        counts = new(workers, size * goalCount * matrix.Groups.Count);
        amounts = new double[size * goalCount];
        slots = new int[size];
        (updateBlocks, measurePlan) = (UpdateBlocks, MeasurePlan);
    }

    private enum Pass
    {
        Replace,
        Try,
        Keep,
    }

    public void Replace(TimeMatrix seconds, ReadOnlySpan<int> planSlots) => Run(Pass.Replace, seconds, planSlots);

    public void Try(TimeMatrix changes, ReadOnlySpan<int> planSlots) => Run(Pass.Try, changes, planSlots);

    public void Keep(TimeMatrix changes, ReadOnlySpan<int> planSlots) => Run(Pass.Keep, changes, planSlots);

    public double Amount(int slot, int goal) => amounts[slot * goalCount + goal];

    public bool CopyFrom(IPopulationDoses other, int from, int to)
    {
        if (other is not PopulationDoses source)
        {
            return false;
        }

        for (var block = 0; block < matrix.BlockCount; block++)
        {
            source.Stored(block, from).CopyTo(Stored(block, to));
        }

        return true;
    }

    private Span<float> Stored(int block, int slot) => doses.AsSpan((block * size + slot) * Row, Row);

    private int CountIndex(int plan, int goal, int group) => (plan * goalCount + goal) * volumeGoals.Length + group;

    private void Run(Pass kind, TimeMatrix seconds, ReadOnlySpan<int> planSlots)
    {
        if (planSlots.IsEmpty)
        {
            return;
        }

        (pass, times) = (kind, seconds);
        planSlots.CopyTo(slots);
        foreach (var own in counts.All)
        {
            Array.Clear(own);
        }

        workers.For((matrix.BlockCount + BlocksPerTask - 1) / BlocksPerTask, updateBlocks);
        if (kind != Pass.Keep)
        {
            workers.For(planSlots.Length, measurePlan);
        }
    }

    private void UpdateBlocks(int task, int worker)
    {
        Span<float> tile = stackalloc float[DoseProduct.TileSize];
        for (var block = task * BlocksPerTask; block < Math.Min(matrix.BlockCount, (task + 1) * BlocksPerTask); block++)
        {
            for (var team = 0; team < times!.TeamCount; team++)
            {
                UpdateTile(block, team, tile, counts[worker]);
            }
        }
    }

    private void UpdateTile(int block, int team, Span<float> tile, int[] ownCounts)
    {
        var firstPlan = team * TimeMatrix.TeamSize;
        var members = Math.Min(TimeMatrix.TeamSize, times!.PlanCount - firstPlan);
        if (pass == Pass.Replace)
        {
            tile.Clear();
        }

        for (var member = 0; member < members && pass != Pass.Replace; member++)
        {
            Stored(block, slots[firstPlan + member]).CopyTo(tile[(member * Row)..]);
        }

        DoseProduct.AddDoses(matrix.Block(block), times, team, tile);
        for (var member = 0; member < members; member++)
        {
            var row = tile.Slice(member * Row, Row);
            if (pass != Pass.Try)
            {
                row.CopyTo(Stored(block, slots[firstPlan + member]));
            }

            if (pass != Pass.Keep)
            {
                Record(block, firstPlan + member, row, ownCounts);
            }
        }
    }

    private void Record(int block, int plan, ReadOnlySpan<float> row, int[] ownCounts)
    {
        var group = matrix.GroupOf(block);
        foreach (var (goal, levelGy) in volumeGoals[group])
        {
            ownCounts[CountIndex(plan, goal, group)] += DoseSelection.CountAtLeast(row, levelGy);
        }

        if (trialDoses[group] is { } plans)
        {
            row.CopyTo(plans[plan].AsSpan(matrix.PlaceInGroup(block) * Row));
        }
    }

    private void MeasurePlan(int plan, int worker)
    {
        for (var goal = 0; goal < goalCount; goal++)
        {
            ref var amount = ref amounts[slots[plan] * goalCount + goal];
            amount = matrix.Goals[goal].Kind == IndexKind.Volume
                ? CountedCc(plan, goal)
                : DoseSelection.AtRank(trialDoses[matrix.GroupsOfGoal[goal][0]]![plan], matrix.RankOf(goal), (float)amount);
        }
    }

    private double CountedCc(int plan, int goal)
    {
        var volumeCc = 0.0;
        foreach (var group in matrix.GroupsOfGoal[goal])
        {
            var points = 0;
            foreach (var own in counts.All)
            {
                points += own[CountIndex(plan, goal, group)];
            }

            volumeCc += points * matrix.Groups[group].CcPerPoint;
        }

        return volumeCc;
    }
}
