using System.Runtime.InteropServices;
using Gomea.Optimization.Archive;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Algorithms.MultiObjective;

/// <summary>Copies archive members into a population (Bouter 2016, 3.2.2).</summary>
internal sealed class ElitistInjection(Population population, ElitistArchive archive, Clustering clustering, EvaluationLedger ledger, RandomStream random)
{
    private readonly ArchiveMember?[] incoming = new ArchiveMember[population.Size];
    private readonly List<double[]> points = [];
    private readonly List<int> clusterOfMember = [], candidates = [];
    private RandomStream random = random;

    /// <summary>The slots of the planned copies, or after <see cref="Apply"/> of those just made.</summary>
    public SlotSet Replaced { get; } = new(population.Stride);

    /// <summary>Looks at the archive as it is now, and forgets the earlier plan.</summary>
    public void Begin()
    {
        Replaced.Clear();
        points.Clear();
        clusterOfMember.Clear();
        foreach (var member in archive.Members)
        {
            points.Add(member.Objectives);
            clusterOfMember.Add(clustering.NearestCluster(member.Objectives));
        }
    }

    /// <summary>Plans for well-spread members near a cluster to replace at most <paramref name="most"/> of its worst-ranked solutions.</summary>
    public void PlanCluster(int cluster, int most)
    {
        candidates.Clear();
        for (var index = 0; index < points.Count; index++)
        {
            if (clusterOfMember[index] == cluster)
            {
                candidates.Add(index);
            }
        }

        var count = Math.Min(most, candidates.Count);
        clustering.Space.Scatter(CollectionsMarshal.AsSpan(points), CollectionsMarshal.AsSpan(candidates), count, ref random);
        var order = clustering.Ranking.Order;
        for (int i = order.Length - 1, planned = 0; planned < count; i--)
        {
            if (clustering.ClusterOf[order[i]] == cluster)
            {
                Plan(order[i], archive.Members[candidates[planned++]]);
            }
        }
    }

    public ArchiveMember NearestMember(double[] objectives) => archive.Members[clustering.Space.Nearest(CollectionsMarshal.AsSpan(points), objectives)];

    public void Plan(int slot, ArchiveMember member)
    {
        incoming[slot] = member;
        Replaced.Add(slot);
    }

    /// <summary>Makes the planned copies. For partial evaluations the problem must rebuild its state for them, which counts as evaluations.</summary>
    public void Apply()
    {
        var hasState = archive.MayDrift;
        if (Replaced.Count == 0 || !ledger.TrySpend(hasState ? Replaced.Count : 0))
        {
            return;
        }

        foreach (var slot in Replaced.Slots)
        {
            population.SetVariables(slot, incoming[slot]!.Variables);
            Rows.WriteColumn(incoming[slot]!.Totals, population.Totals, population.Stride, slot);
        }

        if (hasState)
        {
            population.Evaluate(Replaced);
        }
        else
        {
            population.UpdateScores();
        }
    }
}
