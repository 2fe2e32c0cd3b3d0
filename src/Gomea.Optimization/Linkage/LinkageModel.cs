namespace Gomea.Optimization.Linkage;

/// <summary>The sets of variables that are varied together: the papers' family of subsets (dissertation 2.4).</summary>
internal sealed class LinkageModel
{
    private LinkageModel(string name, IndexSets sets)
    {
        Name = name;
        Sets = sets;
        LargestSet = sets.LargestSize();
    }

    /// <summary>The kind of model, as an experiment file names it.</summary>
    public string Name { get; }

    public IndexSets Sets { get; }

    public int LargestSet { get; }

    public static LinkageModel Univariate(int dimension) => new("univariate", IndexSets.Windows(dimension, 1, 1));

    public static LinkageModel Full(int dimension) => new("full", IndexSets.Windows(1, dimension, dimension));

    /// <summary>Consecutive blocks, after <paramref name="leadingSingles"/> variables on their own. The last block may be shorter.</summary>
    public static LinkageModel Blocks(int dimension, int blockSize, int leadingSingles = 0) => new("blocks", IndexSets.From(
        Enumerable.Range(0, leadingSingles).Chunk(1).Concat(Enumerable.Range(leadingSingles, dimension - leadingSingles).Chunk(blockSize))));

    /// <summary>Any sets that together hold every variable.</summary>
    public static LinkageModel Custom(int dimension, IEnumerable<IEnumerable<int>> sets)
    {
        var family = IndexSets.From(sets);
        var lastSet = new int[dimension];
        for (var set = 0; set < family.Count; set++)
        {
            if (family.SizeOf(set) == 0)
            {
                throw new InputException($"Linkage set {set} is empty.");
            }

            foreach (var variable in family[set])
            {
                if (variable < 0 || variable >= dimension)
                {
                    throw new InputException($"Linkage set {set} holds variable {variable}, but the variables are 0 to {dimension - 1}.");
                }

                if (lastSet[variable] == set + 1)
                {
                    throw new InputException($"Linkage set {set} holds variable {variable} twice.");
                }

                lastSet[variable] = set + 1;
            }
        }

        var missing = Array.IndexOf(lastSet, 0);
        return missing < 0 ? new("custom", family) : throw new InputException($"Variable {missing} is in no linkage set, so it would never change.");
    }

    /// <summary>
    /// The bounded fixed linkage tree (dissertation 2.4.3, 5.A). A set under <paramref name="smallestSet"/> stays only
    /// where no larger one holds its variables.
    /// </summary>
    public static LinkageModel Tree(int dimension, Func<int, int, double> distance, int smallestSet = 1, int largestSet = int.MaxValue) =>
        new("bounded-tree", IndexSets.From(LinkageTree.Build(dimension, distance, smallestSet, largestSet)));
}
