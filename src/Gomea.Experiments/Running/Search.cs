using Gomea.Experiments.Catalog;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;

namespace Gomea.Experiments.Running;

/// <summary>A run that has begun. The setup and the context follow from its description; the rest is its state.</summary>
internal sealed record Search(ProblemSetup Setup, RunContext Context, IOptimizer Optimizer, RunRecorder Recorder, LinkageRecorder LinkageRecorder)
{
    public LinkageModel? Linkage => (Optimizer as ILinkageUser)?.Linkage;
}
