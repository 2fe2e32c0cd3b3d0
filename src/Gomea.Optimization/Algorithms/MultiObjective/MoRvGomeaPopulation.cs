using Gomea.Optimization.Archive;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.MultiObjective;

/// <summary>One population of MO-RV-GOMEA (dissertation 2.8.1; Bouter 2016, 3.2).</summary>
internal sealed class MoRvGomeaPopulation : MultiObjectiveSearch, ITrialJudge
{
    private readonly MoRvGomeaSettings settings;
    private readonly LinkedMixing mixing;
    private readonly FullMeanShift? meanShift;
    private readonly ForcedImprovement forcedImprovement;
    private readonly SlotSet improved;
    private readonly double[] trialPoint, currentPoint;

    public MoRvGomeaPopulation(
        SearchContext context, LinkageLearner learner, MoRvGomeaSettings settings, ElitistArchive archive, int size, int number, RandomStream random)
        : base(context, settings, archive, size, number, random.Split())
    {
        this.settings = settings;
        mixing = new LinkedMixing(context, learner, settings, Cohorts, this, random.Split());
        meanShift = settings.FullMeanShift ? new FullMeanShift(Population, ShiftedCount(size), context, this, random.Split()) : null;
        forcedImprovement = new ForcedImprovement(Population, settings.MaxNoImprovement);
        (improved, trialPoint, currentPoint) = (new SlotSet(Population.Stride), new double[context.Problem.ObjectiveCount], new double[context.Problem.ObjectiveCount]);
    }

    public double AcceptWorse => 0;

    protected override ModelSampler Sampler => mixing.Sampler;

    private Mixer Mixer => mixing.Mixer;

    /// <summary>
    /// A trial is an improvement if it dominates its parent. If it trades one objective for another, it must be
    /// undominated in the archive, or, in a cluster that follows one objective, better in that one.
    /// </summary>
    public bool IsImprovement(ReadOnlySpan<double> trial, ReadOnlySpan<double> current, int slot)
    {
        var violationAt = trialPoint.Length * Population.Stride + slot;
        if (trial[violationAt] != current[violationAt])
        {
            return trial[violationAt] < current[violationAt];
        }

        Rows.ReadColumn(trial, Population.Stride, slot, trialPoint);
        Rows.ReadColumn(current, Population.Stride, slot, currentPoint);
        if (Dominance.Covers(currentPoint, trialPoint))
        {
            return false;
        }

        var cluster = Clustering.ClusterOf[slot];
        return Dominance.Covers(trialPoint, currentPoint)
            || (cluster < Clustering.SingleObjectiveClusters ? trialPoint[cluster] < currentPoint[cluster] : !Archive.Covers(trialPoint, trial[violationAt]));
    }

    protected override void Vary()
    {
        mixing.Estimate();
        InjectElitists();
        MixAllColours();
        meanShift?.Apply(Cohorts, Mixer.Improved);
        ForceImprovements();
        OfferToArchive(Mixer.Improved);
        if (Generations % settings.GenerationsPerRefresh == 0 && Archive.MayDrift && Context.Ledger.TrySpend(Population.Size))
        {
            Population.Evaluate(Everyone);
        }
    }

    private void InjectElitists()
    {
        Injection.Begin();
        for (var cluster = 0; cluster < Cohorts.Length; cluster++)
        {
            Injection.PlanCluster(cluster, (int)(settings.SelectionShare * Cohorts[cluster].Members.Count));
        }

        Injection.Apply();
        foreach (var slot in Injection.Replaced.Slots)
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
            foreach (var model in Sampler.Models)
            {
                model.PrepareColour(colour, model.Cohort.Moments.Selection);
            }

            if (!Mixer.Mix(colour, Everyone, Sampler))
            {
                return;
            }

            foreach (var model in Sampler.Models)
            {
                model.Adapt(colour, AheadOfArchive(model.Cohort, Mixer.Improved), IsStagnant);
            }

            OfferToArchive(Mixer.Improved);
            improved.AddAll(Mixer.Improved);
        }

        Mixer.Improved.AddAll(improved);
    }

    private void ForceImprovements()
    {
        forcedImprovement.FindStagnant(Everyone, Mixer.Improved);
        if (forcedImprovement.Stagnant.Count == 0)
        {
            return;
        }

        Injection.Begin();
        foreach (var slot in forcedImprovement.Stagnant.Slots)
        {
            forcedImprovement.SetDonor(slot, Injection.NearestMember(Clustering.Ranking.Points[slot]).Variables);
        }

        if (forcedImprovement.Run(Mixer))
        {
            foreach (var slot in forcedImprovement.Stagnant.Slots)
            {
                Injection.Plan(slot, Injection.NearestMember(Clustering.Ranking.Points[slot]));
            }

            Injection.Apply();
        }
    }
}
