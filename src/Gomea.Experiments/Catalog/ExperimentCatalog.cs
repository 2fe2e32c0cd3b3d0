namespace Gomea.Experiments.Catalog;

/// <summary>The problems and algorithms that experiments can name.</summary>
internal sealed record ExperimentCatalog(IReadOnlyList<ProblemEntry> Problems, IReadOnlyList<AlgorithmEntry> Algorithms)
{
    public static ExperimentCatalog Default { get; } = new(
        Problems:
        [
        ],
        Algorithms:
        [
        ]);

    /// <summary>The algorithm of an experiment that names none.</summary>
    public AlgorithmEntry DefaultAlgorithm(bool multiObjective) => Algorithms.First(entry => entry.IsMultiObjective == multiObjective);
}
