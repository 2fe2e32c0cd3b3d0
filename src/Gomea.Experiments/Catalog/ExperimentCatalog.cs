using Gomea.Benchmarks;
using Gomea.Experiments.Catalog.Algorithms;
using Gomea.Experiments.Catalog.Benchmarks;
using Gomea.Experiments.Catalog.Brachytherapy;
using Gomea.Experiments.Catalog.External;
using Gomea.Experiments.Catalog.Formulas;
using Gomea.Experiments.Catalog.Phantom;
using Gomea.Experiments.Catalog.Redistribution;
using Gomea.Experiments.Catalog.Registration;

namespace Gomea.Experiments.Catalog;

/// <summary>The problems and algorithms that experiments can name.</summary>
internal sealed record ExperimentCatalog(IReadOnlyList<ProblemEntry> Problems, IReadOnlyList<AlgorithmEntry> Algorithms)
{
    public static ExperimentCatalog Default { get; } = new(
        Problems:
        [
            .. BenchmarkSuite.All.Select(benchmark => new BenchmarkEntry(benchmark)),
            new RebChainEntry(),
            new FormulaEntry(),
            new ExternalEntry(new()),
            new BrachytherapyEntry(),
            new RegistrationEntry(),
            new RedistributionEntry(),
            new PhantomEntry(new()),
        ],
        Algorithms:
        [
            new RvGomeaEntry(),
            new MoRvGomeaEntry(),
            new AmalgamEntry(isIncremental: false),
            new AmalgamEntry(isIncremental: true),
            new MamalgamEntry(isIncremental: false),
            new MamalgamEntry(isIncremental: true),
            new CmaEsEntry(),
            new LmCmaEsEntry(),
            new LBfgsEntry(),
            new Nsga2Entry(),
            new IdwSaeaEntry(),
            new KRveaEntry(),
        ]);

    public IEnumerable<CatalogEntry> Entries => Problems.Concat<CatalogEntry>(Algorithms);

    /// <summary>The algorithm of an experiment that names none.</summary>
    public AlgorithmEntry DefaultAlgorithm(bool multiObjective, bool isExpensive = false) =>
        Algorithms.FirstOrDefault(entry => multiObjective && isExpensive && entry is IdwSaeaEntry) ?? Algorithms.First(entry => entry.IsMultiObjective == multiObjective);
}
