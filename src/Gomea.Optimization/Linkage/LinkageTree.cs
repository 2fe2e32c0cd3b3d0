namespace Gomea.Optimization.Linkage;

/// <summary>A cluster of variables, in ascending order, with the two that it joins.</summary>
internal sealed class TreeNode(int[] variables, TreeNode? first = null, TreeNode? second = null)
{
    public int[] Variables { get; } = variables;

    public TreeNode? First { get; } = first;

    public TreeNode? Second { get; } = second;

    public TreeNode? Parent { get; set; }
}

/// <summary>Average-linkage clustering (UPGMA) by the nearest-neighbour chain, in time and memory quadratic in the variables.</summary>
internal sealed class LinkageTree
{
    public const int MostVariables = 10_000;

    private readonly int dimension;
    private readonly int largestSet;
    private readonly float[] distances;

    // The clusters that may still merge; null once merged into another or finished.
    private readonly TreeNode?[] open;

    private LinkageTree(int dimension, Func<int, int, double> distance, int largestSet)
    {
        this.dimension = dimension;
        this.largestSet = largestSet;
        open = [.. Enumerable.Range(0, dimension).Select(variable => new TreeNode([variable]))];
        distances = new float[dimension * dimension];
        for (var a = 0; a < dimension; a++)
        {
            for (var b = 0; b < a; b++)
            {
                distances[a * dimension + b] = distances[b * dimension + a] = (float)distance(a, b);
            }
        }
    }

    /// <summary>All clusters up to a size, each after those that it joins.</summary>
    public static List<TreeNode> Build(int dimension, Func<int, int, double> distance, int largestSet = int.MaxValue)
    {
        if (dimension > MostVariables)
        {
            throw new InputException($"A linkage tree takes at most {MostVariables} variables, not {dimension}. Use 'blocks' or 'univariate'.");
        }

        return new LinkageTree(dimension, distance, largestSet).Cluster();
    }

    private List<TreeNode> Cluster()
    {
        List<TreeNode> nodes = [.. open.OfType<TreeNode>()];
        List<int> chain = [];
        while (true)
        {
            var last = chain.Count > 0 ? chain[^1] : Array.FindIndex(open, cluster => cluster is not null);
            if (last < 0)
            {
                return nodes;
            }

            if (chain.Count == 0)
            {
                chain.Add(last);
            }

            var before = chain.Count > 1 ? chain[^2] : -1;
            var nearest = Nearest(last, before);
            if (nearest < 0)
            {
                open[last] = null;
                chain.RemoveAt(chain.Count - 1);
            }
            else if (nearest == before)
            {
                nodes.Add(Merge(before, last));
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
        var room = largestSet - open[cluster]!.Variables.Length;
        var row = distances.AsSpan(cluster * dimension, dimension);
        var nearest = preferred;
        for (var other = 0; other < dimension; other++)
        {
            if (other != cluster && open[other]?.Variables.Length <= room && (nearest < 0 || row[other] < row[nearest]))
            {
                nearest = other;
            }
        }

        return nearest;
    }

    private TreeNode Merge(int into, int from)
    {
        TreeNode first = open[into]!, second = open[from]!;
        var share = (double)second.Variables.Length / (first.Variables.Length + second.Variables.Length);
        for (var other = 0; other < dimension; other++)
        {
            double near = distances[into * dimension + other], far = distances[from * dimension + other];
            distances[into * dimension + other] = distances[other * dimension + into] = (float)(near + share * (far - near));
        }

        int[] variables = [.. first.Variables, .. second.Variables];
        Array.Sort(variables);
        open[from] = null;
        return open[into] = first.Parent = second.Parent = new TreeNode(variables, first, second);
    }
}
