using Gomea.Optimization.Archive;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.MultiObjective;

/// <summary>Multi-start for several objectives. All populations share one elitist archive.</summary>
internal abstract class FrontOfPopulations(Problem problem, MoRvGomeaSettings settings, ulong seed, WorkerTeam workers, bool mayDrift)
    : MultiStart<MultiObjectiveSearch>(problem, settings, seed, workers), IHoldsArchive
{
    private const double SmallestUsefulShare = 0.1;

    public ElitistArchive Archive { get; } = ElitistArchive.Within(problem, settings.ArchiveSize, settings.MemoryLimitBytes, mayDrift);

    public override Snapshot Observe() => new(Archive.Front(), Archive.Violation, Summaries());

    public override IReadOnlyList<Solution> Result()
    {
        Ledger.Spend(Archive.Confirm(Context.Workers));
        return Archive.Solutions();
    }

    // The smallest population stops once it supplies less than a tenth of the front.
    protected override bool IsOvertaken(int index)
    {
        if (index > 0 || Running.Count < 2 || Running[1].Summary.Generations == 0)
        {
            return false;
        }

        var (supplied, number) = (0, Running[0].Number);
        foreach (var member in Archive.Members)
        {
            supplied += member.Origin == number ? 1 : 0;
        }

        return supplied < SmallestUsefulShare * Archive.Count;
    }
}
