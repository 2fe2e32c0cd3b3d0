using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Algorithms.MultiObjective;

/// <summary>
/// Splits the search over the front (dissertation 2.8.1). The selection forms overlapping clusters, from which models are
/// estimated, and each solution of the population then joins exactly one. The first clusters each follow one objective.
/// </summary>
internal sealed class Clustering
{
    private readonly Population population;
    private readonly ClusterSizes sizes;
    private readonly int objectiveCount;
    private readonly int[] selection, candidates;
    private readonly double[] keys;
    private readonly int[][] selected;
    private readonly double[][] means, previousMeans;
    private readonly int[][] byDistance;
    private RandomStream random;
    private bool isFirst = true;

    public Clustering(Population population, ClusterSizes sizes, RandomStream random)
    {
        (this.population, this.sizes, this.random, objectiveCount) = (population, sizes, random, population.Problem.ObjectiveCount);
        SingleObjectiveClusters = sizes.PerObjective > 0 ? objectiveCount : 0;
        (Ranking, Space) = (new DominationRanking(population), new ObjectiveSpace(objectiveCount));
        (selection, candidates, keys) = (new int[sizes.Selection], new int[population.Size], new double[population.Size]);
        selected = [.. Enumerable.Range(0, Count).Select(cluster => new int[cluster < SingleObjectiveClusters ? sizes.PerObjective : sizes.PerCluster])];
        (means, previousMeans) = (Table<double>(Count, objectiveCount), Table<double>(Count, objectiveCount));
        byDistance = Table<int>(sizes.SharesEvenly ? 0 : Count, population.Size);
        ClusterOf = [.. Enumerable.Range(0, population.Size).Select(slot => slot % Count)];
    }

    public int Count => sizes.Count;

    public int SingleObjectiveClusters { get; }

    public DominationRanking Ranking { get; }

    public ObjectiveSpace Space { get; }

    /// <summary>The cluster that each slot has joined.</summary>
    public int[] ClusterOf { get; }

    public ReadOnlySpan<int> SelectionOf(int cluster) => selected[cluster];

    public int NearestCluster(double[] objectives) => Space.Nearest(means, objectives);

    public void Update()
    {
        Ranking.Update();
        Select();
        FormClusters();
        if (!isFirst)
        {
            Register();
        }

        for (var cluster = 0; cluster < means.Length; cluster++)
        {
            means[cluster].CopyTo(previousMeans[cluster], 0);
        }

        isFirst = false;
        if (!sizes.SharesEvenly)
        {
            AssignPopulation();
        }
    }

    private static T[][] Table<T>(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new T[columns])];

    // The best ranks; of the rank that fits only in part, a scattered subset.
    private void Select()
    {
        var (order, ranks) = (Ranking.Order, Ranking.Ranks);
        var (lastRank, first, end) = (ranks[order[selection.Length - 1]], selection.Length - 1, selection.Length);
        while (first > 0 && ranks[order[first - 1]] == lastRank)
        {
            first--;
        }

        while (end < order.Length && ranks[order[end]] == lastRank)
        {
            end++;
        }

        Space.Fit(Ranking.Points, order.AsSpan(0, end));
        Space.Scatter(Ranking.Points, order.AsSpan(first..end), selection.Length - first, ref random);
        order.AsSpan(0, selection.Length).CopyTo(selection);
        Space.Fit(Ranking.Points, selection);
    }

    private void FormClusters()
    {
        var points = Ranking.Points;
        Space.Scatter(points, selection, means.Length - SingleObjectiveClusters, ref random);
        for (var cluster = 0; cluster < means.Length; cluster++)
        {
            var followsObjective = cluster < SingleObjectiveClusters;
            var pool = followsObjective ? LeastViolating() : selection;
            for (var i = 0; i < pool.Length; i++)
            {
                candidates[i] = pool[i];
                keys[i] = followsObjective ? points[pool[i]][cluster] : Space.SquaredDistance(points[pool[i]], points[selection[cluster - SingleObjectiveClusters]]);
            }

            keys.AsSpan(0, pool.Length).Sort(candidates.AsSpan(0, pool.Length));
            candidates.AsSpan(0, selected[cluster].Length).CopyTo(selected[cluster]);
            Array.Clear(means[cluster]);
            foreach (var slot in selected[cluster])
            {
                for (var axis = 0; axis < objectiveCount; axis++)
                {
                    means[cluster][axis] += points[slot][axis] / selected[cluster].Length;
                }
            }
        }
    }

    // The selection, and all other feasible solutions.
    private ReadOnlySpan<int> LeastViolating()
    {
        var count = selection.Length;
        while (count < population.Size && population.Violation(Ranking.Order[count]) == 0)
        {
            count++;
        }

        return Ranking.Order.AsSpan(0, count);
    }

    // Each cluster takes over the model, and so the multipliers and the last mean, of a nearby cluster of the generation
    // before: pairs are exchanged until no exchange shortens the total distance.
    private void Register()
    {
        for (var hasChanged = true; hasChanged;)
        {
            hasChanged = false;
            for (var a = SingleObjectiveClusters; a < means.Length; a++)
            {
                for (var b = a + 1; b < means.Length; b++)
                {
                    if (Moved(a, b) + Moved(b, a) < (Moved(a, a) + Moved(b, b)) * (1 - 1e-9))
                    {
                        (means[a], means[b], selected[a], selected[b]) = (means[b], means[a], selected[b], selected[a]);
                        hasChanged = true;
                    }
                }
            }
        }
    }

    private double Moved(int cluster, int previous) => Space.SquaredDistance(means[cluster], previousMeans[previous]);

    // In turns, each cluster takes its nearest free solution until it has its minimum; the rest join their nearest cluster.
    private void AssignPopulation()
    {
        var points = Ranking.Points;
        for (var cluster = 0; cluster < means.Length; cluster++)
        {
            for (var slot = 0; slot < population.Size; slot++)
            {
                (byDistance[cluster][slot], keys[slot]) = (slot, Space.SquaredDistance(points[slot], means[cluster]));
            }

            keys.AsSpan().Sort(byDistance[cluster].AsSpan());
        }

        Array.Fill(ClusterOf, -1);
        Span<int> cursors = stackalloc int[means.Length];
        for (var turn = 0; turn < Math.Min(population.Size, sizes.PerCluster * means.Length); turn++)
        {
            var cluster = turn % means.Length;
            while (ClusterOf[byDistance[cluster][cursors[cluster]]] >= 0)
            {
                cursors[cluster]++;
            }

            ClusterOf[byDistance[cluster][cursors[cluster]]] = cluster;
        }

        for (var slot = 0; slot < population.Size; slot++)
        {
            ClusterOf[slot] = ClusterOf[slot] >= 0 ? ClusterOf[slot] : NearestCluster(points[slot]);
        }
    }
}
