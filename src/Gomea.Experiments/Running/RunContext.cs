using Gomea.Experiments.Catalog;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Running;

/// <summary>What a domain needs to know of the run that it serves.</summary>
internal sealed record RunContext(AlgorithmEntry Algorithm, AlgorithmOptions Options, ulong Seed, StopRules Stop, WorkerTeam Workers)
{
    /// <summary>The experiment's algorithm on a problem. Use <c>with</c> for another seed or other options.</summary>
    public IOptimizer CreateOptimizer(Problem problem) => Algorithm.Create(Options, problem, Seed, Workers);
}
