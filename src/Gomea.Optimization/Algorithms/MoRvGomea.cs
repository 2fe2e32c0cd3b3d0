using Gomea.Optimization.Algorithms.MultiObjective;
using Gomea.Optimization.Archive;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms;

/// <summary>Real-valued GOMEA for two or more objectives (dissertation 2.8). All populations share one elitist archive.</summary>
internal sealed class MoRvGomea : MultiStart<MoRvGomeaPopulation>
{
    private const double SmallestUsefulShare = 0.1;
    private const int SmallestArchive = 8;

    private readonly MoRvGomeaSettings settings;
    private readonly ElitistArchive archive;

    public MoRvGomea(Problem problem, MoRvGomeaSettings settings, ulong seed, WorkerTeam workers)
        : base(problem, settings, seed, workers)
    {
        this.settings = settings;
        settings.Check(problem);
        var affordable = settings.MemoryLimitBytes / 2 / ((long)problem.Dimension * sizeof(double));
        archive = new ElitistArchive(problem, (int)Math.Max(SmallestArchive, Math.Min(settings.ArchiveSize, affordable)));
    }

    public override Snapshot Observe() => new(archive.Front(), archive.Violation, Summaries());

    public override IReadOnlyList<Solution> Result()
    {
        Ledger.Spend(archive.Confirm(Context.Workers));
        return archive.Solutions();
    }

    protected override MoRvGomeaPopulation Start(int size, int index, LinkageLearner linkage, RandomStream stream) =>
        new(Context, linkage, settings, archive, size, index, stream);

    // The smallest population stops once it supplies less than a tenth of the front.
    protected override bool IsOvertaken(int index)
    {
        if (index > 0 || Running.Count < 2 || Running[1].Summary.Generations == 0)
        {
            return false;
        }

        var (supplied, number) = (0, Running[0].Number);
        foreach (var member in archive.Members)
        {
            supplied += member.Origin == number ? 1 : 0;
        }

        return supplied < SmallestUsefulShare * archive.Count;
    }
}
