namespace Gomea.Optimization.Linkage;

/// <summary>The Bayesian factorization behind a conditional linkage model (dissertation 3.4.2).</summary>
internal sealed class Conditioning
{
    private const int MostParents = 40;

    private readonly InteractionGraph graph;
    private readonly int[] positions;
    private readonly int[][] forwardParents;

    /// <param name="root">Where the breadth-first sampling order begins.</param>
    /// <param name="isExact">
    /// Directing the edges breaks the dependence between two parents of one variable. The paper accepts that; the exact
    /// form joins them, as elimination does, so that forward sampling keeps the whole Markov field.
    /// </param>
    public Conditioning(InteractionGraph graph, int root, bool isExact)
    {
        (this.graph, Order, positions) = (graph, graph.Components(root).Items, new int[graph.Dimension]);
        for (var position = 0; position < Order.Length; position++)
        {
            positions[Order[position]] = position;
        }

        var parents = Enumerable.Range(0, graph.Dimension).Select(variable => graph[variable].ToArray().Where(other => positions[other] < positions[variable]).Take(MostParents).ToList()).ToArray();
        foreach (var own in Enumerable.Reverse(Order).Select(variable => parents[variable]).Where(own => isExact && own.Count > 1))
        {
            var latest = own.MaxBy(parent => positions[parent]);
            var missing = own.Except(parents[latest]).Where(parent => parent != latest).OrderByDescending(parent => positions[parent]);
            parents[latest].AddRange([.. missing.Take(MostParents - parents[latest].Count)]);
        }

        forwardParents = [.. parents.Select(own => own.ToArray())];
    }

    /// <summary>The order in which forward sampling draws the variables.</summary>
    public int[] Order { get; }

    /// <summary>Whether a factor is conditioned on all its neighbours (equation 3.5), and not only on the earlier ones (3.7).</summary>
    public bool UsesAllNeighbours { get; init; }

    /// <summary>The most variables that forward sampling models jointly.</summary>
    public int LargestFactor => forwardParents.Max(parents => parents.Length) + 1;

    /// <summary>The parents of each variable of a linkage set: a factor, or all variables in <see cref="Order"/>.</summary>
    public IEnumerable<int[]> ParentsOf(int[] set)
    {
        if (set.Length == Order.Length)
        {
            return set.Select(variable => forwardParents[variable]);
        }

        var outside = set.SelectMany(variable => graph[variable].ToArray().Where(other => UsesAllNeighbours || positions[other] < positions[variable])).Except(set).ToArray();
        return set.Select((_, position) => set.Take(position).Concat(outside).Take(MostParents).ToArray());
    }

    /// <summary>MCond's factors: in sampling order, each variable that is left grows a clique with its earlier neighbours, and keeps the new part.</summary>
    public IEnumerable<int[]> Cliques()
    {
        var isTaken = new bool[Order.Length];
        foreach (var variable in Order.Where(variable => !isTaken[variable]))
        {
            var neighbours = graph[variable].ToArray();
            List<int> clique = [variable, .. neighbours.Where(other => isTaken[other])];
            var earlier = clique.Count;
            foreach (var candidate in neighbours.Where(other => !isTaken[other] && clique.Count < MostParents && clique.TrueForAll(member => graph.AreJoined(member, other))))
            {
                clique.Add(candidate);
            }

            int[] factor = [variable, .. clique.Skip(earlier)];
            Array.ForEach(factor, member => isTaken[member] = true);
            yield return factor;
        }
    }
}
