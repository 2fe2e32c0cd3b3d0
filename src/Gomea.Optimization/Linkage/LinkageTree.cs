namespace Gomea.Optimization.Linkage;

/// <summary>Average-linkage clustering (UPGMA) by the nearest-neighbour chain, in time and memory quadratic in the variables.</summary>
internal sealed class LinkageTree
{
    public const int MostVariables = 10_000;

    private readonly int dimension;
    private readonly int largestSet;
    private readonly float[] distances;

    // The clusters that may still merge; null once merged into another or finished.
    private readonly int[]?[] open;

    private LinkageTree(int dimension, Func<int, int, double> distance, int largestSet)
    {
        this.dimension = dimension;
        this.largestSet = largestSet;
        open = [.. Enumerable.Range(0, dimension).Chunk(1)];
        distances = new float[dimension * dimension];
        for (var a = 0; a < dimension; a++)
        {
            for (var b = 0; b < a; b++)
            {
                distances[a * dimension + b] = distances[b * dimension + a] = (float)distance(a, b);
            }
        }
    }

    public static List<int[]> Build(int dimension, Func<int, int, double> distance, int smallestSet, int largestSet)
    {
        if (dimension > MostVariables)
        {
            throw new InputException($"A linkage tree takes at most {MostVariables} variables, not {dimension}. Use 'blocks' or 'univariate'.");
        }

        return new LinkageTree(dimension, distance, largestSet).Cluster(smallestSet);
    }

    private List<int[]> Cluster(int smallestSet)
    {
        List<int[]> sets = [];
        List<int> chain = [];
        while (true)
        {
            var last = chain.Count > 0 ? chain[^1] : Array.FindIndex(open, cluster => cluster is not null);
            if (last < 0)
            {
                return sets;
            }

            if (chain.Count == 0)
            {
                chain.Add(last);
            }

            var before = chain.Count > 1 ? chain[^2] : -1;
            var nearest = Nearest(last, before);
            if (nearest < 0)
            {
                sets.Add(open[last]!);
                open[last] = null;
                chain.RemoveAt(chain.Count - 1);
            }
            else if (nearest == before)
            {
                sets.AddRange(new[] { open[before]!, open[last]! }.Where(set => set.Length >= smallestSet));
                Merge(before, last);
                chain.RemoveRange(chain.Count - 2, 2);
            }
            else
            {
                chain.Add(nearest);
            }
        }
    }

    // A tie goes to the chain's previous cluster, or the chain could run in a circle.
    private int Nearest(int cluster, int preferred)
    {
        var room = largestSet - open[cluster]!.Length;
        var row = distances.AsSpan(cluster * dimension, dimension);
        var nearest = preferred;
        for (var other = 0; other < dimension; other++)
        {
            if (other != cluster && open[other]?.Length <= room && (nearest < 0 || row[other] < row[nearest]))
            {
                nearest = other;
            }
        }

        return nearest;
    }

    private void Merge(int into, int from)
    {
        int[] first = open[into]!, second = open[from]!;
        var share = (double)second.Length / (first.Length + second.Length);
        for (var other = 0; other < dimension; other++)
        {
            double near = distances[into * dimension + other], far = distances[from * dimension + other];
            distances[into * dimension + other] = distances[other * dimension + into] = (float)(near + share * (far - near));
        }

        open[into] = [.. first.Concat(second).Order()];
        open[from] = null;
    }
}
