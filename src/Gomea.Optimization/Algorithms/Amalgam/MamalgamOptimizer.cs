using Gomea.Optimization.Algorithms.MultiObjective;
using Gomea.Optimization.Archive;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.Amalgam;

/// <summary>(i)MAMaLGaM-X(+) (Bosman and Alderliesten; Bouter 2016, algorithm 11): each cluster keeps some elitists and samples the rest of its share anew.</summary>
internal sealed class MamalgamOptimizer(Problem problem, MamalgamSettings settings, ulong seed, WorkerTeam workers)
    : FrontOfPopulations(problem, settings, seed, workers, mayDrift: false)
{
    protected override MultiObjectiveSearch Start(int size, int index, LinkageLearner linkage, RandomStream stream) =>
        new Search(Context, linkage, settings, Archive, size, index, stream);

    private sealed class Search : MultiObjectiveSearch
    {
        private readonly WholeSampling sampling;
        private readonly SlotSet drawn, better;
        private readonly double elitistShare;

        public Search(SearchContext context, LinkageLearner learner, MamalgamSettings settings, ElitistArchive archive, int size, int number, RandomStream random)
            : base(context, settings, archive, size, number, random.Split())
        {
            (sampling, elitistShare) = (new WholeSampling(learner, settings, Cohorts, random.Split()), settings.SelectionShare);
            (drawn, better) = (new SlotSet(Population.Stride), new SlotSet(Population.Stride));
        }

        protected override ModelSampler Sampler => sampling.Sampler;

        protected override void Vary()
        {
            sampling.Estimate();
            PlanElitists();
            drawn.Fill(0, Population.Size);
            drawn.RemoveAll(Injection.Replaced);
            if (!Context.Ledger.TrySpend(drawn.Count))
            {
                return;
            }

            Injection.Apply();
            sampling.Draw(drawn);
            Population.Evaluate(drawn);
            for (var cluster = 0; cluster < Cohorts.Length; cluster++)
            {
                var improved = AheadOfArchive(Cohorts[cluster], drawn);
                sampling.Adapt(cluster, cluster < Clustering.SingleObjectiveClusters ? BestEverIn(cluster, improved) : improved, IsStagnant);
            }

            OfferToArchive(drawn);
        }

        // A cluster that follows one objective keeps the best in it, in its last slot, which gets no mean shift.
        private void PlanElitists()
        {
            Injection.Begin();
            for (var cluster = 0; cluster < Cohorts.Length; cluster++)
            {
                var members = Cohorts[cluster].Members;
                if (cluster < Clustering.SingleObjectiveClusters)
                {
                    Injection.Plan(members[members.Count - 1], Archive.BestIn(cluster));
                }
                else
                {
                    Injection.PlanCluster(cluster, Math.Clamp((int)(elitistShare * members.Count), 1, members.Count - 1));
                }
            }
        }

        private SlotSet BestEverIn(int objective, SlotSet candidates)
        {
            var record = Archive.BestIn(objective).Objectives[objective];
            better.Clear();
            foreach (var slot in candidates.Slots)
            {
                if (Population.Violation(slot) < Archive.Violation || Population.Objective(objective, slot) < record)
                {
                    better.Add(slot);
                }
            }

            return better;
        }
    }
}
