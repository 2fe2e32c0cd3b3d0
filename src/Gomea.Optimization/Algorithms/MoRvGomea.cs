using Gomea.Optimization.Algorithms.MultiObjective;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms;

/// <summary>Real-valued GOMEA for two or more objectives (dissertation 2.8).</summary>
internal sealed class MoRvGomea(Problem problem, MoRvGomeaSettings settings, ulong seed, WorkerTeam workers)
    : FrontOfPopulations(problem, settings, seed, workers, problem.HasPartialEvaluations)
{
    private readonly MoRvGomeaSettings settings = settings;

    protected override MultiObjectiveSearch Start(int size, int index, LinkageLearner linkage, RandomStream stream) =>
        new MoRvGomeaPopulation(Context, linkage, settings, Archive, size, index, stream);
}
