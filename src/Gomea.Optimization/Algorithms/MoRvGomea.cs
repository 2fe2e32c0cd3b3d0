using Gomea.Optimization.Algorithms.MultiObjective;
using Gomea.Optimization.Archive;
using Gomea.Optimization.Linkage;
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
    private readonly SearchContext context;
    private readonly ElitistArchive archive;

    public MoRvGomea(Problem problem, MoRvGomeaSettings settings, ulong seed, WorkerTeam workers)
        : base(problem, settings, seed)
    {
        this.settings = settings;
        Linkage = settings.Check(problem);
        context = new SearchContext(problem, new MixingSchedule(problem, Linkage), workers, Ledger);
        var affordable = settings.MemoryLimitBytes / 2 / ((long)problem.Dimension * sizeof(double));
        archive = new ElitistArchive(problem, (int)Math.Max(SmallestArchive, Math.Min(settings.ArchiveSize, affordable)));
    }

    public LinkageModel Linkage { get; }

    protected override int BaseSize => settings.BaseSize(context.Problem, Linkage);

    public override Snapshot Observe() => new(archive.Front(), archive.Violation, Summaries());

    public override IReadOnlyList<Solution> Result()
    {
        Ledger.Spend(archive.Confirm(context.Workers));
        return archive.Solutions();
    }

    protected override MoRvGomeaPopulation Start(int size, int index, RandomStream stream) => new(context, settings, archive, size, index, stream);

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
