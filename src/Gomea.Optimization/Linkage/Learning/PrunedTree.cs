namespace Gomea.Optimization.Linkage.Learning;

/// <summary>A linkage tree over measured dependencies, pruned as in Olieman 2.4.3.</summary>
internal sealed class PrunedTree
{
    private readonly List<int[]> complete = [], partial = [];

    public PrunedTree(int dimension, Func<int, int, double> dependency)
    {
        var nodes = LinkageTree.Build(dimension, (a, b) => -dependency(a, b));
        var isComplete = new HashSet<TreeNode>();
        foreach (var node in nodes)
        {
            var (first, second) = (node.First?.Variables ?? [], node.Second?.Variables ?? []);
            var dependent = first.Sum(a => second.Count(b => dependency(a, b) > 0));
            if (node is not { First: { } left, Second: { } right } || (dependent == first.Length * second.Length && isComplete.Contains(left) && isComplete.Contains(right)))
            {
                isComplete.Add(node);
            }
            else if (dependent > 0)
            {
                partial.Add(node.Variables);
            }
        }

        complete.AddRange(nodes.Where(node => isComplete.Contains(node) && (node.Parent is null || !isComplete.Contains(node.Parent))).Select(node => node.Variables));
        LargestCompleteSet = complete.Max(set => set.Length);
    }

    /// <summary>The size of the largest set in which all pairs are dependent.</summary>
    public int LargestCompleteSet { get; }

    /// <summary>The largest fully dependent sets, which partition the variables, and the partly dependent ones up to a size.</summary>
    public IndexSets Sets(int largestPartialSet) => IndexSets.From(complete.Concat(partial.Where(set => set.Length <= largestPartialSet)));
}
