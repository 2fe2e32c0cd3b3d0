using Gomea.Optimization.Algorithms.SingleObjective;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms;

/// <summary>Real-valued GOMEA for one objective (dissertation 2.6 and 2.7).</summary>
internal sealed class RvGomea(Problem problem, RvGomeaSettings settings, ulong seed, WorkerTeam workers)
    : BestOfPopulations(problem, settings, seed, workers, problem.HasPartialEvaluations)
{
    protected override SingleObjectiveSearch Start(int size, int index, LinkageLearner linkage, RandomStream stream) =>
        new RvGomeaPopulation(Context, linkage, settings, size, stream);
}
