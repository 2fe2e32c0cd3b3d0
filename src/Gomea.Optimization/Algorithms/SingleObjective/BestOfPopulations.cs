using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.SingleObjective;

/// <summary>Multi-start for one objective. A population stops once a larger one has a better mean.</summary>
internal abstract class BestOfPopulations : MultiStart<SingleObjectiveSearch>
{
    // The best of the solutions that were evaluated in full: those of retired populations, and earlier results.
    private Solution? confirmed;

    // The reserve is one evaluation for the result, and one for a population that retires in the last step.
    protected BestOfPopulations(Problem problem, GomeaSettings settings, ulong seed, WorkerTeam workers, bool mayDrift)
        : base(problem, settings, seed, workers) => Ledger.Reserve = mayDrift ? 2 : 0;

    public override Snapshot Observe()
    {
        var best = Leader()?.Best ?? (confirmed is null ? (Fitness?)null : Fitness.Of(confirmed));
        return new Snapshot(best is { } fitness ? [[fitness.Value]] : [], best?.Violation ?? 0, Summaries());
    }

    public override IReadOnlyList<Solution> Result()
    {
        if (Leader() is { } leader)
        {
            Confirm(leader);
        }

        return confirmed is null ? [] : [confirmed];
    }

    protected override bool IsOvertaken(int index)
    {
        for (var larger = index + 1; larger < Running.Count; larger++)
        {
            if (Running[larger].Mean.Beats(Running[index].Mean))
            {
                return true;
            }
        }

        return false;
    }

    protected override void Retire(SingleObjectiveSearch search)
    {
        if (search == Leader())
        {
            Confirm(search);
        }
    }

    /// <summary>The running population with the best solution, if that beats the confirmed one.</summary>
    private SingleObjectiveSearch? Leader()
    {
        var leader = Running.MinBy(search => search.Best);
        return confirmed is null || leader?.Best.Beats(Fitness.Of(confirmed)) == true ? leader : null;
    }

    private void Confirm(SingleObjectiveSearch search)
    {
        var solution = search.ConfirmBest();
        if (confirmed is null || Fitness.Of(solution).Beats(Fitness.Of(confirmed)))
        {
            confirmed = solution;
        }
    }
}
