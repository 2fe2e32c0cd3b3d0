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

    /// <summary>What <see cref="Share"/> was given, in order.</summary>
    public List<object> Shared { get; } = [];

    /// <summary>
    /// Keeps something out of the run's checkpoints, with all that it holds: what never changes, or what belongs to this
    /// process. A run that resumes uses the one that it has just made. Call this only while the optimizer is created.
    /// </summary>
    public T Share<T>(T made)
        where T : class
    {
        Shared.Add(made);
        return made;
    }

    /// <summary>The experiment's algorithm on a problem, which moves to the run's device. Use <c>with</c> for another seed or other options.</summary>
    public IOptimizer CreateOptimizer(Problem problem)
    {
        IOptimizer Create() => Algorithm.Create(Options, problem, Seed, Workers);
        Placement?.Place(problem, Create);
        return Create();
    }
}
