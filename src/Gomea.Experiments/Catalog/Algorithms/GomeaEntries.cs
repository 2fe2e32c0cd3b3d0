using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog.Algorithms;

internal sealed class RvGomeaEntry : AlgorithmEntry<RvGomeaOptions>
{
    public override string Name => "rv-gomea";

    public override string Title => "RV-GOMEA";

    public override string Summary => "Real-valued gene-pool optimal mixing for one objective.";

    public override string Category => "GOMEA";

    public override bool IsMultiObjective => false;

    protected override RvGomeaOptions Complete(RvGomeaOptions options, Problem problem) => (RvGomeaOptions)options.AsRun(options.ToSettings(problem), problem);

    protected override long MemoryBytes(RvGomeaOptions options, Problem problem) => MemoryEstimate.Of(options.ToSettings(problem), problem);

    protected override IOptimizer Create(RvGomeaOptions options, Problem problem, ulong seed, WorkerTeam workers) =>
        new RvGomea(problem, options.ToSettings(problem), seed, workers);
}

internal sealed class MoRvGomeaEntry : AlgorithmEntry<MoRvGomeaOptions>
{
    public override string Name => "mo-rv-gomea";

    public override string Title => "MO-RV-GOMEA";

    public override string Summary => "Real-valued gene-pool optimal mixing for two or more objectives, with clusters and an elitist archive.";

    public override string Category => "GOMEA";

    public override bool IsMultiObjective => true;

    protected override MoRvGomeaOptions Complete(MoRvGomeaOptions options, Problem problem)
    {
        var settings = options.ToSettings(problem);
        return (MoRvGomeaOptions)options.AsRun(settings, problem) with { Clusters = settings.BaseClusters(problem), ArchiveSize = settings.ArchiveSize };
    }

    protected override long MemoryBytes(MoRvGomeaOptions options, Problem problem) => MemoryEstimate.Of(options.ToSettings(problem), problem);

    protected override IOptimizer Create(MoRvGomeaOptions options, Problem problem, ulong seed, WorkerTeam workers) =>
        new MoRvGomea(problem, options.ToSettings(problem), seed, workers);
}
