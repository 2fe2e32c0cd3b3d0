using Gomea.Optimization.Algorithms.SingleObjective;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.Baselines;

/// <summary>A search for one objective that starts afresh each time it converges, and remembers the best solution that it has evaluated.</summary>
/// <param name="mostRestarts">After this many it has converged for good.</param>
internal abstract class RestartingSearch(Problem problem, int mostRestarts, ulong seed, WorkerTeam workers) : IOptimizer
{
    private RandomStream random = new(seed);
    private Solution? best;
    private bool isRunning;
    private int starts;

    public double Evaluations => Context.Ledger.Spent;

    public long Generations { get; private set; }

    public bool HasConverged => !isRunning && starts > mostRestarts;

    protected SearchContext Context { get; } = new(problem, workers, new EvaluationLedger());

    protected ref RandomStream Random => ref random;

    protected abstract PopulationSummary Summary { get; }

    public bool Step(double evaluationLimit = double.PositiveInfinity, CancellationToken cancellation = default)
    {
        if (HasConverged)
        {
            return true;
        }

        Context.Ledger.BeginStep(Generations == 0 ? double.PositiveInfinity : evaluationLimit, Generations == 0 ? CancellationToken.None : cancellation);
        if (isRunning)
        {
            isRunning = Iterate() || Context.Ledger.IsInterrupted;
        }
        else if (Begin(starts))
        {
            (isRunning, starts) = (true, starts + 1);
        }

        Generations += Context.Ledger.IsInterrupted ? 0 : 1;
        return !Context.Ledger.IsInterrupted;
    }

    public Snapshot Observe() => new(best is null ? [] : [best.Objectives], best?.Violation ?? 0, isRunning ? [Summary] : []);

    public IReadOnlyList<Solution> Result() => best is null ? [] : [best];

    /// <summary>Evaluates new starting points. Returns false if the ledger refuses.</summary>
    protected abstract bool Begin(int restarts);

    /// <summary>Runs one generation. Returns false once this start has converged.</summary>
    protected abstract bool Iterate();

    /// <summary>A new, evaluated population, or null if the ledger refuses.</summary>
    protected Population? TryStart(int size, bool usesStartingPoints)
    {
        if (!Context.Ledger.TrySpend(size))
        {
            return null;
        }

        var population = Context.StartPopulation(size, random.Split(), usesStartingPoints);
        for (var slot = 0; slot < size; slot++)
        {
            Remember(population, slot);
        }

        return population;
    }

    protected bool TryEvaluate(Population population, SlotSet slots)
    {
        if (!Context.Ledger.TrySpend(slots.Count))
        {
            return false;
        }

        population.Evaluate(slots);
        var leader = slots[0];
        foreach (var slot in slots.Slots)
        {
            leader = Fitness.Of(population, slot).Beats(Fitness.Of(population, leader)) ? slot : leader;
        }

        Remember(population, leader);
        return true;
    }

    private void Remember(Population population, int slot)
    {
        if (best is null || Fitness.Of(population, slot).Beats(Fitness.Of(best)))
        {
            best = population.ToSolution(slot);
        }
    }
}
