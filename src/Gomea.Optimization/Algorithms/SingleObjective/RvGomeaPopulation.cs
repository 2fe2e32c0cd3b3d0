using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.SingleObjective;

/// <summary>One population of RV-GOMEA (algorithm 2.1).</summary>
internal sealed class RvGomeaPopulation : SingleObjectiveSearch, ITrialJudge
{
    // Rounding leaves about 1e-16 of a sum's largest past value in it, so after this fall it has six good digits left.
    private const double FallBeforeRefresh = 1e-9;

    private readonly LinkedMixing mixing;
    private readonly FullMeanShift? meanShift;
    private readonly ForcedImprovement forcedImprovement;
    private readonly int generationsPerRefresh;
    private double peakSinceRefresh;

    public RvGomeaPopulation(SearchContext context, LinkageLearner learner, RvGomeaSettings settings, int size, RandomStream random)
        : base(context, settings, size, random.Split())
    {
        (AcceptWorse, generationsPerRefresh) = (settings.AcceptWorse, settings.GenerationsPerRefresh);
        mixing = new LinkedMixing(context, learner, settings, [Cohort], this, random.Split());
        meanShift = settings.FullMeanShift ? new FullMeanShift(Population, ShiftedCount, context, this, random.Split()) : null;
        forcedImprovement = new ForcedImprovement(Population, settings.MaxNoImprovement);
    }

    public double AcceptWorse { get; }

    protected override ModelSampler Sampler => mixing.Sampler;

    protected override bool MayDrift => Context.Problem.HasPartialEvaluations;

    public bool IsImprovement(ReadOnlySpan<double> trial, ReadOnlySpan<double> current, int slot) => Fitness.Of(trial, slot).Beats(Fitness.Of(current, slot));

    protected override void Estimate() => mixing.Estimate();

    protected override void Vary(Fitness elitist)
    {
        peakSinceRefresh = Math.Max(peakSinceRefresh, Math.Abs(elitist.Value));
        MixAllColours(elitist);
        meanShift?.Apply([Cohort], mixing.Mixer.Improved);
        ForceImprovements();
        Rank();
        RemoveDrift();
    }

    private void MixAllColours(Fitness elitist)
    {
        var (mixer, model) = (mixing.Mixer, Sampler.Models[0]);
        mixer.Improved.Clear();
        foreach (var colour in mixer.ShuffleColours())
        {
            if (model.SelectsForEachColour)
            {
                Rank();
                model.PrepareColour(colour, Selection);
            }

            if (!mixer.Mix(colour, Cohort.Members, Sampler))
            {
                return;
            }

            model.Adapt(colour, BetterThan(elitist), IsStagnant);
        }
    }

    private void ForceImprovements()
    {
        forcedImprovement.FindStagnant(Cohort.Members, mixing.Mixer.Improved);
        if (forcedImprovement.Run(mixing.Mixer))
        {
            foreach (var slot in forcedImprovement.Stagnant.Slots)
            {
                Population.CopyFrom(Population, 0, slot);
            }
        }
    }

    private void RemoveDrift()
    {
        var isDue = Generations % generationsPerRefresh == 0 || Math.Abs(Best.Value) < FallBeforeRefresh * peakSinceRefresh;
        if (isDue && MayDrift && Context.Ledger.TrySpend(Population.Size))
        {
            Evaluate(0, Population.Size);
            peakSinceRefresh = 0;
        }
    }
}
