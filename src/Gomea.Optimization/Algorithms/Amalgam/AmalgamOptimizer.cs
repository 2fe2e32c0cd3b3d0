using Gomea.Optimization.Algorithms.SingleObjective;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.Amalgam;

/// <summary>(i)AMaLGaM (Bouter 2016, 2.1): each generation replaces all solutions but the elitist with samples from the selection's distribution.</summary>
internal sealed class AmalgamOptimizer(Problem problem, AmalgamSettings settings, ulong seed, WorkerTeam workers)
    : BestOfPopulations(problem, settings, seed, workers, mayDrift: false)
{
    protected override SingleObjectiveSearch Start(int size, int index, LinkageLearner linkage, RandomStream stream) =>
        new Search(Context, linkage, settings, size, stream);

    private sealed class Search : SingleObjectiveSearch
    {
        private readonly WholeSampling sampling;

        public Search(SearchContext context, LinkageLearner learner, AmalgamSettings settings, int size, RandomStream random)
            : base(context, settings, size, random.Split()) => sampling = new WholeSampling(learner, settings, [Cohort], random.Split());

        protected override ModelSampler Sampler => sampling.Sampler;

        protected override bool MayDrift => false;

        protected override void Estimate() => sampling.Estimate();

        protected override void Vary(Fitness elitist)
        {
            if (!Context.Ledger.TrySpend(Cohort.Members.Count))
            {
                Rank();
                return;
            }

            sampling.Draw(Cohort.Members);
            Evaluate(1, Population.Size);
            sampling.Adapt(0, BetterThan(elitist), IsStagnant);
        }
    }
}
