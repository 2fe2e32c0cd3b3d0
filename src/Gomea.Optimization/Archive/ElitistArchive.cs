using System.Runtime.InteropServices;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Archive;

/// <summary>
/// The adaptive elitist archive (dissertation 2.8.1): the non-dominated solutions among those with the least constraint
/// violation. Past 125% of its target size it thins itself to 75% on a grid, and then takes one solution for each cell.
/// The best solution in each objective always stays.
/// </summary>
/// <param name="mayDrift">Whether the scores that it is offered come from partial evaluations.</param>
internal sealed class ElitistArchive(Problem problem, int targetSize, bool mayDrift)
{
    private const int SmallestSize = 8;

    private readonly List<ArchiveMember> members = [];
    private readonly List<ArchiveMember> leaving = [];
    private readonly Stack<ArchiveMember> spare = [];
    private readonly DominanceTree tree = new(problem.ObjectiveCount);
    private readonly ObjectiveGrid grid = new(problem.ObjectiveCount);
    private readonly double[] ideal = new double[problem.ObjectiveCount];
    private readonly double[] offered = new double[problem.ObjectiveCount];

    public ReadOnlySpan<ArchiveMember> Members => CollectionsMarshal.AsSpan(members);

    public int Count => members.Count;

    /// <summary>The violation that all members have.</summary>
    public double Violation { get; private set; } = double.PositiveInfinity;

    public bool MayDrift => mayDrift;

    /// <summary>An archive that aims for less than its target size where that would take over half of some memory.</summary>
    public static ElitistArchive Within(Problem problem, int targetSize, long memoryBytes, bool mayDrift) =>
        new(problem, (int)Math.Max(SmallestSize, Math.Min(targetSize, memoryBytes / 2 / ((long)problem.Dimension * sizeof(double)))), mayDrift);

    public ArchiveMember BestIn(int objective)
    {
        var best = members[0];
        foreach (var member in members)
        {
            best = member.Objectives[objective] < best.Objectives[objective] ? member : best;
        }

        return best;
    }

    /// <summary>Whether a member is at least as good as these scores.</summary>
    public bool Covers(ReadOnlySpan<double> objectives, double violation) =>
        violation == Violation ? tree.Covers(objectives) : violation > Violation;

    /// <summary>Adds a copy of a solution if it belongs here.</summary>
    public bool Offer(Population population, int slot, int origin)
    {
        Rows.ReadColumn(population.Scores, population.Stride, slot, offered);
        if (Admit(offered, population.Violation(slot)) is not { } member)
        {
            return false;
        }

        population.GetVariables(slot, member.Variables);
        Rows.ReadColumn(population.Totals, population.Stride, slot, member.Totals);
        (member.Origin, member.IsConfirmed) = (origin, !mayDrift);
        ThinIfFull();
        return true;
    }

    /// <summary>Evaluates the members in full, drops those that turn out dominated, and returns how many it evaluated.</summary>
    public int Confirm(WorkerTeam workers)
    {
        var unconfirmed = members.FindAll(member => !member.IsConfirmed);
        if (unconfirmed.Count == 0)
        {
            return 0;
        }

        var exact = problem.Evaluate(unconfirmed.ConvertAll(member => member.Variables), workers);
        var candidates = members.Where(member => member.IsConfirmed).Select(member => (member, member.Objectives, Violation))
            .Concat(unconfirmed.Zip(exact, (member, solution) => (member, solution.Objectives, solution.Violation))).ToList();
        members.Clear();
        tree.Rebuild(members);
        grid.Drop();
        Violation = double.PositiveInfinity;
        foreach (var (member, objectives, violation) in candidates)
        {
            member.IsConfirmed = true;
            Admit(objectives, violation, member);
        }

        return unconfirmed.Count;
    }

    public double[][] Front()
    {
        var front = new double[Count][];
        foreach (var member in members)
        {
            front[member.Index] = member.Published ??= [.. member.Objectives];
        }

        return front;
    }

    public Solution[] Solutions() =>
        [.. members.OrderBy(member => member.Objectives[0]).Select(member => new Solution([.. member.Variables], [.. member.Objectives], Violation))];

    private ArchiveMember? Admit(ReadOnlySpan<double> objectives, double violation, ArchiveMember? member = null)
    {
        if (Covers(objectives, violation))
        {
            return null;
        }

        if (violation < Violation || Count == 0)
        {
            leaving.AddRange(members);
            RemoveLeaving();
            tree.Rebuild(members);
            Array.Fill(ideal, double.PositiveInfinity);
            Violation = violation;
        }

        tree.RemoveCovered(objectives, leaving);
        if (leaving.Count == 0 && grid.IsOccupied(objectives) && !ReachesIdeal(objectives))
        {
            return null;
        }

        RemoveLeaving();
        member ??= spare.TryPop(out var reused) ? reused : new ArchiveMember(problem.Dimension, problem.ObjectiveCount, problem.TotalCount);
        Add(member, objectives);
        return member;
    }

    private void Add(ArchiveMember member, ReadOnlySpan<double> objectives)
    {
        objectives.CopyTo(member.Objectives);
        (member.Index, member.Published) = (Count, null);
        members.Add(member);
        grid.Enter(member);
        tree.Insert(member);
        if (tree.IsStale(Count))
        {
            tree.Rebuild(members);
        }

        for (var i = 0; i < ideal.Length; i++)
        {
            ideal[i] = Math.Min(ideal[i], objectives[i]);
        }
    }

    private bool ReachesIdeal(ReadOnlySpan<double> objectives)
    {
        for (var i = 0; i < ideal.Length; i++)
        {
            if (objectives[i] < ideal[i])
            {
                return true;
            }
        }

        return false;
    }

    private void RemoveLeaving()
    {
        foreach (var member in leaving)
        {
            grid.Leave(member);
            Release(member);
        }

        leaving.Clear();

        // A front that has shrunk would stay sparse on the grid that was fitted to its old extent.
        if (Count < targetSize / 2)
        {
            grid.Drop();
        }
    }

    private void Release(ArchiveMember member)
    {
        members[member.Index] = members[^1];
        members[member.Index].Index = member.Index;
        members.RemoveAt(Count - 1);
        spare.Push(member);
    }

    private void ThinIfFull()
    {
        if (Count <= targetSize + targetSize / 4)
        {
            return;
        }

        grid.Fit(members, targetSize * 3 / 4);
        var extremes = MoveExtremesFirst();
        for (var index = 0; index < Count;)
        {
            if (index >= extremes && grid.IsOccupied(members[index].Objectives))
            {
                Release(members[index]);
            }
            else
            {
                grid.Enter(members[index++]);
            }
        }

        tree.Rebuild(members);
    }

    private int MoveExtremesFirst()
    {
        var extremes = 0;
        for (var objective = 0; objective < ideal.Length; objective++)
        {
            var best = BestIn(objective).Index;
            if (best >= extremes)
            {
                (members[extremes], members[best]) = (members[best], members[extremes]);
                (members[extremes].Index, members[best].Index) = (extremes, best);
                extremes++;
            }
        }

        return extremes;
    }
}
