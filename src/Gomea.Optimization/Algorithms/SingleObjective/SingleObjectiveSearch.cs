using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.SingleObjective;

/// <summary>A population ranked on one objective. Slot 0 holds the elitist, and the other slots are one cohort.</summary>
internal abstract class SingleObjectiveSearch : IPopulationSearch
{
    private const int GenerationsToSettle = 10;

    private readonly GomeaSettings settings;
    private readonly int[] ranking;
    private readonly Fitness[] rankingKeys;
    private readonly SlotSet chosen;
    private int stagnation;

    protected SingleObjectiveSearch(SearchContext context, GomeaSettings settings, int size, RandomStream random)
    {
        (Context, this.settings, Population) = (context, settings, context.StartPopulation(size, random));
        (chosen, ranking, rankingKeys) = (new SlotSet(Population.Stride), new int[size], new Fitness[size]);
        Cohort = new Cohort(Population, Math.Max(2, (int)(settings.SelectionShare * size))) { Elitist = 0 };
        Cohort.Members.Fill(1, size);
        Rank();
        Cohort.Select(Selection, ShiftedCount);
    }

    public PopulationSummary Summary => new(Population.Size, Generations, Cohort.Moments.MeanVariance);

    public bool HasConverged { get; private set; }

    public Fitness Best => rankingKeys[0];

    public Fitness Mean { get; private set; }

    protected SearchContext Context { get; }

    protected Population Population { get; }

    protected Cohort Cohort { get; }

    protected long Generations { get; private set; }

    protected bool IsStagnant => stagnation >= settings.MaxNoImprovement;

    protected int ShiftedCount => (int)(settings.SelectionShare * Population.Size / 2);

    protected ReadOnlySpan<int> Selection => ranking.AsSpan(0, Cohort.SelectionSize);

    protected abstract ModelSampler Sampler { get; }

    /// <summary>Whether the scores come from partial evaluations.</summary>
    protected abstract bool MayDrift { get; }

    // At a local optimum the selection's values agree to rounding long before the variance collapses. Multi-start then moves on.
    private bool IsSettled => stagnation >= GenerationsToSettle && rankingKeys[Cohort.SelectionSize - 1] is var last
        && last.Violation == Best.Violation && last.Value - Best.Value <= 1e-12 * Math.Abs(Best.Value);

    public void RunGeneration()
    {
        var elitist = Best;
        if (Generations++ > 0)
        {
            Cohort.Select(Selection, ShiftedCount, Sampler.ShiftRate, Sampler.VarianceRate);
        }

        Estimate();
        if (ranking[0] != 0)
        {
            Population.CopyFrom(Population, ranking[0], 0);
        }

        Vary(elitist);
        stagnation = Best.Beats(elitist) ? 0 : stagnation + 1;
        HasConverged = Cohort.Moments.MeanVariance == 0 || (IsStagnant && Sampler.HasCollapsed) || (settings.FixedPopulationSize(Context.Problem) is null && IsSettled);
    }

    /// <summary>The best solution, evaluated in full.</summary>
    public Solution ConfirmBest()
    {
        var slot = ranking[0];
        if (MayDrift)
        {
            Context.Ledger.Spend(1);
            Evaluate(slot, slot + 1);
        }

        return Population.ToSolution(slot);
    }

    /// <summary>Updates the models from the cohort's new selection.</summary>
    protected abstract void Estimate();

    /// <summary>Changes all solutions but the elitist, and leaves the population ranked.</summary>
    protected abstract void Vary(Fitness elitist);

    /// <summary>The members that beat the elitist, valid until the next call.</summary>
    protected SlotSet BetterThan(Fitness elitist)
    {
        chosen.Clear();
        foreach (var slot in Cohort.Members.Slots)
        {
            if (Fitness.Of(Population, slot).Beats(elitist))
            {
                chosen.Add(slot);
            }
        }

        return chosen;
    }

    /// <summary>Evaluates a range of slots in full, and ranks.</summary>
    protected void Evaluate(int first, int end)
    {
        chosen.Fill(first, end);
        Population.Evaluate(chosen);
        Rank();
    }

    protected void Rank()
    {
        var (violation, value) = (0.0, 0.0);
        for (var slot = 0; slot < ranking.Length; slot++)
        {
            (ranking[slot], rankingKeys[slot]) = (slot, Fitness.Of(Population, slot));
            violation += rankingKeys[slot].Violation;
            value += rankingKeys[slot].Value;
        }

        Mean = new Fitness(violation / ranking.Length, value / ranking.Length);
        rankingKeys.AsSpan().Sort(ranking.AsSpan());
    }
}
