using Gomea.Optimization.Archive;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.MultiObjective;

/// <summary>A population that is clustered along the front, with a cohort for each cluster, and feeds the elitist archive.</summary>
internal abstract class MultiObjectiveSearch : IPopulationSearch
{
    private readonly MoRvGomeaSettings settings;
    private readonly SlotSet chosen;
    private readonly double[] point;
    private int stagnation;

    protected MultiObjectiveSearch(SearchContext context, MoRvGomeaSettings settings, ElitistArchive archive, int size, int number, RandomStream random)
    {
        (Context, this.settings, Archive, Number) = (context, settings, archive, number);
        Population = context.StartPopulation(size, random.Split());
        Clustering = new Clustering(Population, settings.ClusterSizes(context.Problem, size, number), random.Split());
        Cohorts = [.. Enumerable.Range(0, Clustering.Count).Select(cluster => new Cohort(Population, Clustering.SelectionOf(cluster).Length))];
        Injection = new ElitistInjection(Population, archive, Clustering, context.Ledger, random.Split());
        (Everyone, chosen, point) = (SlotSet.AllOf(Population), new SlotSet(Population.Stride), new double[context.Problem.ObjectiveCount]);
        OfferToArchive(Everyone);
        SelectCohorts(shiftRate: 1, varianceRate: 1);
    }

    /// <summary>How many populations were started before this one.</summary>
    public int Number { get; }

    public PopulationSummary Summary
    {
        get
        {
            var sum = 0.0;
            foreach (var cohort in Cohorts)
            {
                sum += cohort.Moments.MeanVariance;
            }

            return new PopulationSummary(Population.Size, Generations, sum / Cohorts.Length);
        }
    }

    public bool HasConverged { get; private set; }

    protected SearchContext Context { get; }

    protected ElitistArchive Archive { get; }

    protected Population Population { get; }

    protected Clustering Clustering { get; }

    protected Cohort[] Cohorts { get; }

    protected ElitistInjection Injection { get; }

    protected SlotSet Everyone { get; }

    protected long Generations { get; private set; }

    protected bool IsStagnant => stagnation > settings.MaxNoImprovement;

    protected abstract ModelSampler Sampler { get; }

    public void RunGeneration()
    {
        stagnation++;
        ReserveForResult();
        if (Generations++ > 0)
        {
            SelectCohorts(Sampler.ShiftRate, Sampler.VarianceRate);
        }

        Vary();
        HasConverged = IsStagnant && Array.TrueForAll(Sampler.Models, static model => model.HasCollapsed || model.Cohort.Moments.MeanVariance == 0);
    }

    /// <summary>Estimates the models from the cohorts' new selections, changes the solutions, and offers them to the archive.</summary>
    protected abstract void Vary();

    protected int ShiftedCount(int solutions) => (int)(settings.SelectionShare * solutions / 2);

    /// <summary>Those of a cohort's members that have changed and that nothing in the archive matches, valid until the next call.</summary>
    protected SlotSet AheadOfArchive(Cohort cohort, SlotSet changed)
    {
        chosen.Clear();
        foreach (var slot in cohort.Members.Slots)
        {
            Rows.ReadColumn(Population.Scores, Population.Stride, slot, point);
            if (changed.Contains(slot) && !Archive.Covers(point, Population.Violation(slot)))
            {
                chosen.Add(slot);
            }
        }

        return chosen;
    }

    protected void OfferToArchive(SlotSet slots)
    {
        foreach (var slot in slots.Slots)
        {
            if (Archive.Offer(Population, slot, Number))
            {
                stagnation = 0;
            }
        }

        ReserveForResult();
    }

    private void SelectCohorts(double shiftRate, double varianceRate)
    {
        Clustering.Update();
        for (var cluster = 0; cluster < Cohorts.Length; cluster++)
        {
            var cohort = Cohorts[cluster];
            cohort.Members.Clear();
            for (var slot = 0; slot < Population.Size; slot++)
            {
                if (Clustering.ClusterOf[slot] == cluster)
                {
                    cohort.Members.Add(slot);
                }
            }

            cohort.Select(Clustering.SelectionOf(cluster), ShiftedCount(cohort.Members.Count), shiftRate, varianceRate);
        }
    }

    // Before anyone asks the ledger again, each solution of this population, or of a new one twice its size, may join the archive.
    private void ReserveForResult() => Context.Ledger.Reserve = Archive.MayDrift ? Archive.Count + 2 * Population.Size : 0;
}
