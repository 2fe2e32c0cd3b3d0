using Gomea.Experiments.Options;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog;

/// <summary>The options that every algorithm has.</summary>
internal abstract record AlgorithmOptions
{
    [Option("The name of this configuration in charts and tables.", WhenAbsent = "the name and the options given")]
    public string? Label { get; init; }
}

internal abstract class AlgorithmEntry : CatalogEntry
{
    /// <summary>Fills in the defaults that depend on the problem, and refuses a problem that does not suit. Allocates no population.</summary>
    public abstract AlgorithmOptions Complete(AlgorithmOptions options, Problem problem);

    /// <summary>An estimate of what a run takes beside <see cref="Problem.SharedBytes"/>.</summary>
    public abstract long MemoryBytes(AlgorithmOptions options, Problem problem);

    public abstract IOptimizer Create(AlgorithmOptions options, Problem problem, ulong seed, WorkerTeam workers);
}

internal abstract class AlgorithmEntry<TOptions> : AlgorithmEntry
    where TOptions : AlgorithmOptions, new()
{
    public sealed override AlgorithmOptions Complete(AlgorithmOptions options, Problem problem) => Complete((TOptions)options, problem);

    public sealed override long MemoryBytes(AlgorithmOptions options, Problem problem) => MemoryBytes((TOptions)options, problem);

    public sealed override IOptimizer Create(AlgorithmOptions options, Problem problem, ulong seed, WorkerTeam workers) =>
        Create((TOptions)options, problem, seed, workers);

    internal override object CreateOptions() => new TOptions();

    protected abstract TOptions Complete(TOptions options, Problem problem);

    protected abstract long MemoryBytes(TOptions options, Problem problem);

    protected abstract IOptimizer Create(TOptions options, Problem problem, ulong seed, WorkerTeam workers);
}
