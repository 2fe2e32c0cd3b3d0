using Gomea.Optimization.Algorithms.SingleObjective;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms;

/// <summary>Real-valued GOMEA for one objective (dissertation 2.6 and 2.7).</summary>
internal sealed class RvGomea : MultiStart<RvGomeaPopulation>
{
    private readonly RvGomeaSettings settings;

    // The best of the solutions that were evaluated in full: those of retired populations, and earlier results.
    private Solution? confirmed;

    public RvGomea(Problem problem, RvGomeaSettings settings, ulong seed, WorkerTeam workers)
        : base(problem, settings, seed, workers)
    {
        this.settings = settings;
        settings.Check(problem);

        // One for the result, and one for a population that retires in the last step.
        Ledger.Reserve = problem.HasPartialEvaluations ? 2 : 0;
    }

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

    protected override RvGomeaPopulation Start(int size, int index, LinkageLearner linkage, RandomStream stream) =>
        new(Context, linkage, settings, size, stream);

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

    protected override void Retire(RvGomeaPopulation search)
    {
        if (search == Leader())
        {
            Confirm(search);
        }
    }

    /// <summary>The running population with the best solution, if that beats the confirmed one.</summary>
    private RvGomeaPopulation? Leader()
    {
        var leader = Running.MinBy(search => search.Best);
        return confirmed is null || leader?.Best.Beats(Fitness.Of(confirmed)) == true ? leader : null;
    }

    private void Confirm(RvGomeaPopulation search)
    {
        var solution = search.ConfirmBest();
        if (confirmed is null || Fitness.Of(solution).Beats(Fitness.Of(confirmed)))
        {
            confirmed = solution;
        }
    }
}
