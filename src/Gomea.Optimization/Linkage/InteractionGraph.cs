namespace Gomea.Optimization.Linkage;

/// <summary>Which variables interact directly (dissertation 3.2).</summary>
/// <param name="neighbours">For each variable, the others with which it interacts, in ascending order.</param>
internal sealed class InteractionGraph(IndexSets neighbours)
{
    /// <summary>A graph with more edges than this is not built.</summary>
    public const long MostEdges = 25_000_000;

    public int Dimension => neighbours.Count;

    public int EdgeCount => neighbours.Items.Length / 2;

    public ReadOnlySpan<int> this[int variable] => neighbours[variable];

    /// <summary>Joins the variables of each group, such as a subfunction. Null if that gives too many edges.</summary>
    public static InteractionGraph? Joining(IndexSets groups, int dimension)
    {
        if (Enumerable.Range(0, groups.Count).Sum(group => (long)groups.SizeOf(group) * (groups.SizeOf(group) - 1) / 2) > MostEdges)
        {
            return null;
        }

        var (holders, seenBy, starts, items) = (groups.Invert(dimension), new int[dimension], new int[dimension + 1], new List<int>());
        for (var variable = 0; variable < dimension; variable++)
        {
            seenBy[variable] = variable + 1;
            foreach (var group in holders[variable])
            {
                foreach (var other in groups[group])
                {
                    if (seenBy[other] != variable + 1)
                    {
                        seenBy[other] = variable + 1;
                        items.Add(other);
                    }
                }
            }

            starts[variable + 1] = items.Count;
            items.Sort(starts[variable], items.Count - starts[variable], null);
        }

        return new InteractionGraph(new IndexSets(starts, [.. items]));
    }

    public bool AreJoined(int first, int second) => neighbours[first].BinarySearch(second) >= 0;

    /// <summary>The connected parts, each in breadth-first order. The first begins at <paramref name="root"/>.</summary>
    public IndexSets Components(int root = 0)
    {
        var (order, starts, isVisited, count) = (new int[Dimension], new List<int>(), new bool[Dimension], 0);
        for (var offset = 0; offset < Dimension; offset++)
        {
            var start = (root + offset) % Dimension;
            if (isVisited[start])
            {
                continue;
            }

            starts.Add(count);
            (isVisited[start], order[count++]) = (true, start);
            for (var next = count - 1; next < count; next++)
            {
                foreach (var neighbour in neighbours[order[next]])
                {
                    if (!isVisited[neighbour])
                    {
                        (isVisited[neighbour], order[count++]) = (true, neighbour);
                    }
                }
            }
        }

        return new IndexSets([.. starts, count], order);
    }

    /// <summary>Whether all variables of each component interact with each other.</summary>
    public bool AreCliques(IndexSets components) =>
        Enumerable.Range(0, components.Count).Sum(part => (long)components.SizeOf(part) * (components.SizeOf(part) - 1)) == neighbours.Items.Length;
}
