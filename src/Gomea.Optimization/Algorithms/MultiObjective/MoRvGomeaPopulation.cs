using Gomea.Optimization.Archive;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.MultiObjective;

/// <summary>One population of MO-RV-GOMEA (dissertation 2.8.1; Bouter 2016, 3.2), with a sampling model for each cluster.</summary>
internal sealed class MoRvGomeaPopulation : IPopulationSearch, ITrialJudge
{
    private const int GenerationsPerRefresh = 50;

    private readonly SearchContext context;
    private readonly MoRvGomeaSettings settings;
    private readonly ElitistArchive archive;
    private readonly Population population;
    private readonly Clustering clustering;
    private readonly Cohort[] cohorts;
    private readonly LinkedMixing mixing;
    private readonly ElitistInjection injection;
    private readonly FullMeanShift? meanShift;
    private readonly ForcedImprovement forcedImprovement;
    private readonly SlotSet everyone, improved, chosen;
    private readonly double[] trialPoint, currentPoint;
    private long generations;
    private int stagnation;

    public MoRvGomeaPopulation(
        SearchContext context, LinkageLearner learner, MoRvGomeaSettings settings, ElitistArchive archive, int size, int number, RandomStream random)
    {
        (this.context, this.settings, this.archive, Number) = (context, settings, archive, number);
        population = context.StartPopulation(size, random.Split());
        var clusterCount = Math.Min(settings.BaseClusters(context.Problem) + number, size / 2);
        var selectionSize = Math.Max(Math.Max(2, clusterCount), (int)(settings.SelectionShare * size));
        var clusterSize = Math.Clamp(2 * selectionSize / clusterCount, 2, selectionSize);
        clustering = new Clustering(population, clusterCount, selectionSize, clusterSize, random.Split());
        cohorts = [.. Enumerable.Range(0, clusterCount).Select(cluster => new Cohort(population, clustering.SelectionOf(cluster).Length))];
        mixing = new LinkedMixing(context, learner, settings, cohorts, this, random.Split());
        injection = new ElitistInjection(population, archive, clustering, context.Ledger, random.Split());
        meanShift = settings.FullMeanShift ? new FullMeanShift(population, ShiftedCount(size), context, this, random.Split()) : null;
        forcedImprovement = new ForcedImprovement(population, settings.MaxNoImprovement);
        (everyone, improved, chosen) = (new SlotSet(population.Stride), new SlotSet(population.Stride), new SlotSet(population.Stride));
        (trialPoint, currentPoint) = (new double[context.Problem.ObjectiveCount], new double[context.Problem.ObjectiveCount]);
        everyone.Fill(0, size);
        OfferToArchive(everyone);
        SelectCohorts();
    }

    /// <summary>How many populations were started before this one.</summary>
    public int Number { get; }

    public PopulationSummary Summary => new(population.Size, generations, MeanVariance());

    public bool HasConverged { get; private set; }

    public double AcceptWorse => 0;

    private Mixer Mixer => mixing.Mixer;

    public void RunGeneration()
    {
        stagnation++;
        ReserveForResult();
        if (generations > 0)
        {
            SelectCohorts();
        }

        mixing.Estimate();
        InjectElitists();
        MixAllColours();
        meanShift?.Apply(cohorts, Mixer.Improved);
        ForceImprovements();
        OfferToArchive(Mixer.Improved);
        if (++generations % GenerationsPerRefresh == 0 && context.Problem.HasPartialEvaluations && context.Ledger.TrySpend(population.Size))
        {
            population.Evaluate(everyone);
        }

        HasConverged = stagnation > settings.MaxNoImprovement && Array.TrueForAll(mixing.Sampler.Models, static model => model.HasCollapsed || model.Cohort.Moments.MeanVariance == 0);
    }

    /// <summary>
    /// A trial is an improvement if it dominates its parent. If it trades one objective for another, it must be
    /// undominated in the archive, or, in a cluster that follows one objective, better in that one.
    /// </summary>
    public bool IsImprovement(ReadOnlySpan<double> trial, ReadOnlySpan<double> current, int slot)
    {
        var violationAt = trialPoint.Length * population.Stride + slot;
        if (trial[violationAt] != current[violationAt])
        {
            return trial[violationAt] < current[violationAt];
        }

        Rows.ReadColumn(trial, population.Stride, slot, trialPoint);
        Rows.ReadColumn(current, population.Stride, slot, currentPoint);
        if (Dominance.Covers(currentPoint, trialPoint))
        {
            return false;
        }

        var cluster = clustering.ClusterOf[slot];
        return Dominance.Covers(trialPoint, currentPoint)
            || (cluster < clustering.SingleObjectiveClusters ? trialPoint[cluster] < currentPoint[cluster] : !archive.Covers(trialPoint, trial[violationAt]));
    }

    private int ShiftedCount(int solutions) => (int)(settings.SelectionShare * solutions / 2);

    private double MeanVariance()
    {
        var sum = 0.0;
        foreach (var cohort in cohorts)
        {
            sum += cohort.Moments.MeanVariance;
        }

        return sum / cohorts.Length;
    }

    private void SelectCohorts()
    {
        clustering.Update();
        for (var cluster = 0; cluster < cohorts.Length; cluster++)
        {
            var cohort = cohorts[cluster];
            cohort.Members.Clear();
            for (var slot = 0; slot < population.Size; slot++)
            {
                if (clustering.ClusterOf[slot] == cluster)
                {
                    cohort.Members.Add(slot);
                }
            }

            cohort.Select(clustering.SelectionOf(cluster), ShiftedCount(cohort.Members.Count), mixing.Sampler.ShiftRate);
        }
    }

    private void InjectElitists()
    {
        injection.Begin();
        for (var cluster = 0; cluster < cohorts.Length; cluster++)
        {
            injection.PlanCluster(cluster, (int)(settings.SelectionShare * cohorts[cluster].Members.Count));
        }

        injection.Apply();
        foreach (var slot in injection.Replaced.Slots)
        {
            forcedImprovement.Reset(slot);
        }
    }

    // The mixer's list of improved solutions holds one colour's at a time, and at the end the whole generation's.
    private void MixAllColours()
    {
        improved.Clear();
        foreach (var colour in Mixer.ShuffleColours())
        {
            Mixer.Improved.Clear();
            foreach (var model in mixing.Sampler.Models)
            {
                model.PrepareColour(colour, model.Cohort.Moments.Selection);
            }

            if (!Mixer.Mix(colour, everyone, mixing.Sampler))
            {
                return;
            }

            foreach (var model in mixing.Sampler.Models)
            {
                model.Adapt(colour, AheadOfArchive(model.Cohort.Members), stagnation > settings.MaxNoImprovement);
            }

            OfferToArchive(Mixer.Improved);
            improved.AddAll(Mixer.Improved);
        }

        Mixer.Improved.AddAll(improved);
    }

    private SlotSet AheadOfArchive(SlotSet members)
    {
        chosen.Clear();
        foreach (var slot in members.Slots)
        {
            Rows.ReadColumn(population.Scores, population.Stride, slot, currentPoint);
            if (Mixer.Improved.Contains(slot) && !archive.Covers(currentPoint, population.Violation(slot)))
            {
                chosen.Add(slot);
            }
        }

        return chosen;
    }

    private void ForceImprovements()
    {
        forcedImprovement.FindStagnant(everyone, Mixer.Improved);
        if (forcedImprovement.Stagnant.Count == 0)
        {
            return;
        }

        injection.Begin();
        foreach (var slot in forcedImprovement.Stagnant.Slots)
        {
            forcedImprovement.SetDonor(slot, injection.NearestMember(clustering.Ranking.Points[slot]).Variables);
        }

        if (forcedImprovement.Run(Mixer))
        {
            foreach (var slot in forcedImprovement.Stagnant.Slots)
            {
                injection.Plan(slot, injection.NearestMember(clustering.Ranking.Points[slot]));
            }

            injection.Apply();
        }
    }

    private void OfferToArchive(SlotSet slots)
    {
        foreach (var slot in slots.Slots)
        {
            if (archive.Offer(population, slot, Number))
            {
                stagnation = 0;
            }
        }

        ReserveForResult();
    }

    // Before anyone asks the ledger again, each solution of this population, or of a new one twice its size, may join the archive.
    private void ReserveForResult() => context.Ledger.Reserve = context.Problem.HasPartialEvaluations ? archive.Count + 2 * population.Size : 0;
}
