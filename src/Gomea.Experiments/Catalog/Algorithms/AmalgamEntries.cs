using Gomea.Experiments.Options;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Algorithms.Amalgam;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog.Algorithms;

internal sealed record AmalgamOptions : PopulationOptions
{
    public AmalgamSettings ToSettings(Problem problem, bool isIncremental) => Apply(new AmalgamSettings { Incremental = isIncremental }, problem);
}

internal sealed record MamalgamOptions : PopulationOptions
{
    private static readonly MamalgamSettings Own = new();

    [Option("Adds a cluster for each objective that optimizes it alone: the variant X+. Off gives X.")]
    public bool FollowEachObjective { get; init; } = Own.FollowsEachObjective;

    [Option("The clusters along the front in the first population; each later one has one more.", Min = 1, Max = 1000, Advanced = true)]
    public int Clusters { get; init; } = MamalgamSettings.PapersClusters;

    [Option(ArchiveHelp, Min = 8, Max = 100_000)]
    public int ArchiveSize { get; init; } = Own.ArchiveSize;

    public MamalgamSettings ToSettings(Problem problem, bool isIncremental) => Apply(
        new MamalgamSettings { Incremental = isIncremental, FollowsEachObjective = FollowEachObjective, Clusters = Clusters, ArchiveSize = ArchiveSize }, problem);
}

internal sealed class AmalgamEntry(bool isIncremental) : AlgorithmEntry<AmalgamOptions>
{
    public override string Name => isIncremental ? "iamalgam" : "amalgam";

    public override string Title => isIncremental ? "iAMaLGaM" : "AMaLGaM";

    public override string Summary => isIncremental
        ? "AMaLGaM with estimates that are smoothed over the generations, so that smaller populations do."
        : "Draws whole solutions from the normal distribution of the best ones, for one objective.";

    public override string Category => "AMaLGaM family";

    public override bool IsMultiObjective => false;

    protected override AmalgamOptions Complete(AmalgamOptions options, Problem problem) => (AmalgamOptions)options.AsRun(options.ToSettings(problem, isIncremental), problem);

    protected override long MemoryBytes(AmalgamOptions options, Problem problem) => MemoryEstimate.Of(options.ToSettings(problem, isIncremental), problem);

    protected override IOptimizer Create(AmalgamOptions options, Problem problem, ulong seed, WorkerTeam workers) =>
        new AmalgamOptimizer(problem, options.ToSettings(problem, isIncremental), seed, workers);
}

internal sealed class MamalgamEntry(bool isIncremental) : AlgorithmEntry<MamalgamOptions>
{
    public override string Name => isIncremental ? "imamalgam" : "mamalgam";

    public override string Title => isIncremental ? "iMAMaLGaM" : "MAMaLGaM";

    public override string Summary => $"{(isIncremental ? "iAMaLGaM" : "AMaLGaM")} for two or more objectives, with a distribution for each cluster along the front.";

    public override string Category => "AMaLGaM family";

    public override bool IsMultiObjective => true;

    protected override MamalgamOptions Complete(MamalgamOptions options, Problem problem) => (MamalgamOptions)options.AsRun(options.ToSettings(problem, isIncremental), problem);

    protected override long MemoryBytes(MamalgamOptions options, Problem problem) => MemoryEstimate.Of(options.ToSettings(problem, isIncremental), problem);

    protected override IOptimizer Create(MamalgamOptions options, Problem problem, ulong seed, WorkerTeam workers) =>
        new MamalgamOptimizer(problem, options.ToSettings(problem, isIncremental), seed, workers);
}
