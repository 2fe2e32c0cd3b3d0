using Gomea.Experiments.Options;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Algorithms.Baselines;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog.Algorithms;

internal record EvolutionStrategyOptions : AlgorithmOptions
{
    [Option("Runs once with this many offspring in place of restarts.", Min = 4, Max = PopulationOptions.MostSolutions, WhenAbsent = "4 + 3 ln n, doubled at each restart")]
    public int? PopulationSize { get; init; }

    [Option("The first step size, as a share of the initial range.", Min = 1e-12, Max = 1000, Advanced = true)]
    public double StepSize { get; init; } = new EvolutionStrategySettings().StepSize;

    protected virtual CovarianceKind Covariance => CovarianceKind.LimitedMemory;

    public EvolutionStrategySettings ToSettings() => new() { Covariance = Covariance, PopulationSize = PopulationSize, StepSize = StepSize };
}

internal sealed record CmaEsOptions : EvolutionStrategyOptions
{
    [Option("Adapts only the variances, in linear time, and so learns no dependencies.")]
    public bool Separable { get; init; }

    protected override CovarianceKind Covariance => Separable ? CovarianceKind.Separable : CovarianceKind.Full;
}

internal sealed record LBfgsOptions : AlgorithmOptions
{
    [Option("The past steps from which the curvature is estimated.", Min = 1, Max = 1000, Advanced = true)]
    public int Memory { get; init; } = 10;
}

internal sealed record Nsga2Options : AlgorithmOptions
{
    private static readonly Nsga2Settings Defaults = new();

    [Option("The number of parents, and of children.", Min = 4, Max = 10_000)]
    public int PopulationSize { get; init; } = Defaults.PopulationSize;

    [Option("The target size of an elitist archive that collects the front. With 0 the front is the population's first rank.", Min = 0, Max = 100_000)]
    public int ArchiveSize { get; init; } = Defaults.ArchiveSize;

    [Option("The probability that two parents are crossed.", Min = 0, Max = 1, Advanced = true)]
    public double CrossoverRate { get; init; } = Defaults.CrossoverRate;

    [Option("The distribution index of simulated binary crossover: higher keeps children nearer to their parents.", Min = 0, Max = 1000, Advanced = true)]
    public double CrossoverIndex { get; init; } = Defaults.CrossoverIndex;

    [Option("The probability that a variable is mutated.", Min = 0, Max = 1, WhenAbsent = "1 / dimension", Advanced = true)]
    public double? MutationRate { get; init; }

    [Option("The distribution index of polynomial mutation.", Min = 0, Max = 1000, Advanced = true)]
    public double MutationIndex { get; init; } = Defaults.MutationIndex;

    public Nsga2Settings ToSettings() => new()
    {
        PopulationSize = PopulationSize,
        ArchiveSize = ArchiveSize,
        CrossoverRate = CrossoverRate,
        CrossoverIndex = CrossoverIndex,
        MutationRate = MutationRate,
        MutationIndex = MutationIndex,
    };
}

internal abstract class BaselineEntry<TOptions>(string name, string title, string summary) : AlgorithmEntry<TOptions>
    where TOptions : AlgorithmOptions, new()
{
    public override string Name => name;

    public override string Title => title;

    public override string Summary => summary;

    public override string Category => "Baselines";

    public override bool IsMultiObjective => false;
}

internal abstract class EvolutionStrategyEntry<TOptions>(string name, string title, string summary) : BaselineEntry<TOptions>(name, title, summary)
    where TOptions : EvolutionStrategyOptions, new()
{
    protected override TOptions Complete(TOptions options, Problem problem)
    {
        options.ToSettings().Check(problem);
        return options;
    }

    protected override long MemoryBytes(TOptions options, Problem problem) => MemoryEstimate.Of(options.ToSettings(), problem);

    protected override IOptimizer Create(TOptions options, Problem problem, ulong seed, WorkerTeam workers) => new EvolutionStrategy(problem, options.ToSettings(), seed, workers);
}

internal sealed class CmaEsEntry() : EvolutionStrategyEntry<CmaEsOptions>(
    "cma-es", "CMA-ES", "The evolution strategy that adapts a whole covariance matrix, restarted with ever larger populations.");

internal sealed class LmCmaEsEntry() : EvolutionStrategyEntry<EvolutionStrategyOptions>(
    "lm-cma-es", "LM-CMA-ES", "CMA-ES with a few remembered directions in place of the matrix, for many variables.");

internal sealed class LBfgsEntry() : BaselineEntry<LBfgsOptions>(
    "l-bfgs", "L-BFGS", "Quasi-Newton descent from random starts, with gradients by finite differences from partial evaluations.")
{
    protected override LBfgsOptions Complete(LBfgsOptions options, Problem problem)
    {
        LBfgs.Check(problem);
        return options;
    }

    protected override long MemoryBytes(LBfgsOptions options, Problem problem) => MemoryEstimate.OfLBfgs(options.Memory, problem);

    protected override IOptimizer Create(LBfgsOptions options, Problem problem, ulong seed, WorkerTeam workers) => new LBfgs(problem, options.Memory, seed, workers);
}

internal sealed class Nsga2Entry() : BaselineEntry<Nsga2Options>(
    "nsga2", "NSGA-II", "The genetic algorithm for two or more objectives that selects by domination rank and crowding.")
{
    public override bool IsMultiObjective => true;

    protected override Nsga2Options Complete(Nsga2Options options, Problem problem)
    {
        options.ToSettings().Check(problem);
        return options with { MutationRate = options.MutationRate ?? 1.0 / problem.Dimension };
    }

    protected override long MemoryBytes(Nsga2Options options, Problem problem) => MemoryEstimate.Of(options.ToSettings(), problem);

    protected override IOptimizer Create(Nsga2Options options, Problem problem, ulong seed, WorkerTeam workers) => new Nsga2(problem, options.ToSettings(), seed, workers);
}
