namespace Gomea.Optimization.Linkage;

/// <summary>The sets of variables that are varied together: the papers' family of subsets (dissertation 2.4).</summary>
internal sealed record LinkageModel
{
    public LinkageModel(string name, IndexSets sets, Conditioning? conditioning = null)
    {
        (Name, Sets, Conditioning) = (name, sets, conditioning);
        LargestSet = sets.LargestSize();
        Overlaps = sets.Items.Length > sets.Items.Max() + 1;
        LargestFactor = conditioning?.LargestFactor ?? LargestSet;
    }

    /// <summary>The kind of model, as an experiment file names it.</summary>
    public string Name { get; }

    public IndexSets Sets { get; }

    public int LargestSet { get; }

    /// <summary>Whether some variable is in more than one set.</summary>
    public bool Overlaps { get; }

    /// <summary>For a conditional model: on what each variable is conditioned.</summary>
    public Conditioning? Conditioning { get; }

    /// <summary>The most variables that share a covariance matrix.</summary>
    public int LargestFactor { get; }

    /// <summary>Why this model was chosen, where the run chose it.</summary>
    public string? Reason { get; init; }

    /// <summary>The graph from which the model was built, if any.</summary>
    public InteractionGraph? Graph { get; init; }

    /// <summary>The measured dependency between two variables from which the model was built, from 0 to 1. Call it on the run's thread.</summary>
    public Func<int, int, double>? Dependency { get; init; }

    public static LinkageModel Univariate(int dimension) => new("univariate", IndexSets.Windows(dimension, 1, 1));

    public static LinkageModel Full(int dimension) => new("full", IndexSets.Windows(1, dimension, dimension));

    /// <summary>Consecutive blocks. The last may be shorter.</summary>
    public static LinkageModel Blocks(int dimension, int blockSize) => new("blocks", IndexSets.From(Enumerable.Range(0, dimension).Chunk(blockSize)));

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
        new("bounded-tree", IndexSets.From(
            LinkageTree.Build(dimension, distance, largestSet).Where(node => node.Variables.Length >= smallestSet || node.Parent is null).Select(node => node.Variables)));
}
