using Gomea.Experiments.Catalog;
using Gomea.Experiments.Devices;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Running;

/// <summary>What a domain needs to know of the run that it serves.</summary>
internal sealed record RunContext(AlgorithmEntry Algorithm, AlgorithmOptions Options, ulong Seed, StopRules Stop, WorkerTeam Workers)
{
    /// <summary>Without one, everything is on the CPU.</summary>
    public DevicePlacement? Placement { get; init; }

    /// <summary>The experiment's algorithm on a problem, which moves to the run's device. Use <c>with</c> for another seed or other options.</summary>
    public IOptimizer CreateOptimizer(Problem problem)
    {
        IOptimizer Create() => Algorithm.Create(Options, problem, Seed, Workers);
        Placement?.Place(problem, Create);
        return Create();
    }
}
