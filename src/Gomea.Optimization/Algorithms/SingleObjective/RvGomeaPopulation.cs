using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.SingleObjective;

/// <summary>One population of RV-GOMEA (algorithm 2.1). Slot 0 holds the elitist, which is not mixed.</summary>
internal sealed class RvGomeaPopulation : IPopulationSearch, ITrialJudge
{
    private const int GenerationsPerRefresh = 50;
    private const int CmaGenerationsPerRefresh = 10;
    private const int GenerationsToSettle = 10;

    // Rounding leaves about 1e-16 of a sum's largest past value in it, so after this fall it has six good digits left.
    private const double FallBeforeRefresh = 1e-9;

    private readonly SearchContext context;
    private readonly RvGomeaSettings settings;
    private readonly Population population;
    private readonly Cohort cohort;
    private readonly LinkedMixing mixing;
    private readonly FullMeanShift? meanShift;
    private readonly ForcedImprovement forcedImprovement;
    private readonly SlotSet chosen;
    private readonly int[] ranking;
    private readonly Fitness[] rankingKeys;
    private readonly int selectionSize, shiftedCount;
    private long generations;
    private int stagnation;
    private double peakSinceRefresh;

    public RvGomeaPopulation(SearchContext context, LinkageLearner learner, RvGomeaSettings settings, int size, RandomStream random)
    {
        (this.context, this.settings) = (context, settings);
        population = context.StartPopulation(size, random.Split());
        selectionSize = Math.Max(2, (int)(settings.SelectionShare * size));
        shiftedCount = (int)(settings.SelectionShare * size / 2);
        cohort = new Cohort(population, selectionSize) { Elitist = 0 };
        cohort.Members.Fill(1, size);
        mixing = new LinkedMixing(context, learner, settings, [cohort], this, random.Split());
        meanShift = settings.FullMeanShift ? new FullMeanShift(population, shiftedCount, context, this, random.Split()) : null;
        forcedImprovement = new ForcedImprovement(population, settings.MaxNoImprovement);
        (chosen, ranking, rankingKeys) = (new SlotSet(population.Stride), new int[size], new Fitness[size]);
        Rank();
        cohort.Select(Selection, shiftedCount);
    }

    public PopulationSummary Summary => new(population.Size, generations, cohort.Moments.MeanVariance);

    public bool HasConverged { get; private set; }

    public Fitness Best => rankingKeys[0];

    public Fitness Mean { get; private set; }

    public double AcceptWorse => settings.AcceptWorse;

    private ReadOnlySpan<int> Selection => ranking.AsSpan(0, selectionSize);

    // At a local optimum the selection's values agree to rounding long before the variance collapses. Multi-start then moves on.
    private bool IsSettled => stagnation >= GenerationsToSettle && rankingKeys[selectionSize - 1] is var last
        && last.Violation == Best.Violation && last.Value - Best.Value <= 1e-12 * Math.Abs(Best.Value);

    public void RunGeneration()
    {
        var elitist = Best;
        peakSinceRefresh = Math.Max(peakSinceRefresh, Math.Abs(elitist.Value));
        if (generations > 0)
        {
            cohort.Select(Selection, shiftedCount, mixing.Sampler.ShiftRate);
        }

        mixing.Estimate();
        if (ranking[0] != 0)
        {
            population.CopyFrom(population, ranking[0], 0);
        }

        MixAllColours(elitist);
        meanShift?.Apply([cohort], mixing.Mixer.Improved);
        ForceImprovements();
        Rank();
        generations++;
        stagnation = Best.Beats(elitist) ? 0 : stagnation + 1;
        RemoveDrift();
        HasConverged = cohort.Moments.MeanVariance == 0 || (stagnation > settings.MaxNoImprovement && mixing.Sampler.HasCollapsed)
            || (settings.FixedPopulationSize(context.Problem) is null && IsSettled);
    }

    /// <summary>The best solution, evaluated in full.</summary>
    public Solution ConfirmBest()
    {
        var slot = ranking[0];
        if (context.Problem.HasPartialEvaluations)
        {
            chosen.Fill(slot, slot + 1);
            context.Ledger.Spend(1);
            population.Evaluate(chosen);
            Rank();
        }

        return population.ToSolution(slot);
    }

    public bool IsImprovement(ReadOnlySpan<double> trial, ReadOnlySpan<double> current, int slot) => Fitness.Of(trial, slot).Beats(Fitness.Of(current, slot));

    private void MixAllColours(Fitness elitist)
    {
        var (mixer, model) = (mixing.Mixer, mixing.Sampler.Models[0]);
        mixer.Improved.Clear();
        foreach (var colour in mixer.ShuffleColours())
        {
            if (model.SelectsForEachColour)
            {
                Rank();
                model.PrepareColour(colour, Selection);
            }

            if (!mixer.Mix(colour, cohort.Members, mixing.Sampler))
            {
                return;
            }

            chosen.Clear();
            foreach (var slot in cohort.Members.Slots)
            {
                if (Fitness.Of(population, slot).Beats(elitist))
                {
                    chosen.Add(slot);
                }
            }

            model.Adapt(colour, chosen, stagnation >= settings.MaxNoImprovement);
        }
    }

    private void ForceImprovements()
    {
        forcedImprovement.FindStagnant(cohort.Members, mixing.Mixer.Improved);
        if (forcedImprovement.Run(mixing.Mixer))
        {
            foreach (var slot in forcedImprovement.Stagnant.Slots)
            {
                population.CopyFrom(population, 0, slot);
            }
        }
    }

    private void RemoveDrift()
    {
        var isDue = generations % (settings.Sampling == SamplingKind.Cma ? CmaGenerationsPerRefresh : GenerationsPerRefresh) == 0
            || Math.Abs(Best.Value) < FallBeforeRefresh * peakSinceRefresh;
        if (isDue && context.Problem.HasPartialEvaluations && context.Ledger.TrySpend(population.Size))
        {
            chosen.Fill(0, population.Size);
            population.Evaluate(chosen);
            peakSinceRefresh = 0;
            Rank();
        }
    }

    private void Rank()
    {
        var (violation, value) = (0.0, 0.0);
        for (var slot = 0; slot < ranking.Length; slot++)
        {
            (ranking[slot], rankingKeys[slot]) = (slot, Fitness.Of(population, slot));
            violation += rankingKeys[slot].Violation;
            value += rankingKeys[slot].Value;
        }

        Mean = new Fitness(violation / ranking.Length, value / ranking.Length);
        rankingKeys.AsSpan().Sort(ranking.AsSpan());
    }
}
