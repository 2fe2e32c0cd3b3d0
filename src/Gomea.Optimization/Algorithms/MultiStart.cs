using Gomea.Optimization.Linkage;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms;

/// <summary>An optimizer that has a linkage model.</summary>
internal interface ILinkageUser
{
    /// <summary>The model of the last generation; null before the first step.</summary>
    LinkageModel? Linkage { get; }
}

/// <summary>One population's search, as multi-start sees it.</summary>
internal interface IPopulationSearch
{
    PopulationSummary Summary { get; }

    bool HasConverged { get; }

    void RunGeneration();
}

/// <summary>
/// The interleaved multi-start scheme (dissertation 2.9.2): each population is twice as large as the one before, and runs
/// one generation for every few of that one. With a fixed population size there is just one.
/// </summary>
internal abstract class MultiStart<TSearch>(Problem problem, GomeaSettings settings, ulong seed, WorkerTeam workers) : IOptimizer, ILinkageUser
    where TSearch : class, IPopulationSearch
{
    private const int LargestPopulation = 1 << 16;

    private readonly List<TSearch> running = [];
    private readonly RandomStream random = new(seed);
    private LinkageLearner? learner;
    private int turn;
    private int started;
    private int lastSize;

    public double Evaluations => Ledger.Spent;

    public long Generations { get; private set; }

    public bool HasConverged => FixedSize is not null && started > 0 && running.Count == 0;

    public LinkageModel? Linkage => learner?.Latest.Linkage;

    protected SearchContext Context { get; } = Checked(problem, settings, workers);

    protected EvaluationLedger Ledger => Context.Ledger;

    /// <summary>Smallest first.</summary>
    protected IReadOnlyList<TSearch> Running => running;

    private int? FixedSize => settings.FixedPopulationSize(problem);

    public bool Step(double evaluationLimit = double.PositiveInfinity, CancellationToken cancellation = default)
    {
        if (HasConverged)
        {
            return true;
        }

        if (learner is null)
        {
            // Learning leaves half of a budget to the search.
            Ledger.BeginStep(evaluationLimit / 2, cancellation);
            learner = LinkageLearner.Start(Context, settings, random.Fork(-1));
        }

        Ledger.BeginStep(evaluationLimit, cancellation);
        if (turn >= running.Count)
        {
            turn = 0;
            if (NextSize(learner) is { } size)
            {
                return TryStart(size, learner);
            }
        }

        var search = running[turn];
        search.RunGeneration();
        if (Ledger.IsInterrupted)
        {
            return false;
        }

        Generations++;
        turn = search.Summary.Generations % settings.Interleaving == 0 ? turn + 1 : 0;
        RetireFinished(FixedSize is null ? learner.SmallestPopulation : 0);
        return true;
    }

    public abstract Snapshot Observe();

    public abstract IReadOnlyList<Solution> Result();

    /// <param name="index">How many populations were started before.</param>
    protected abstract TSearch Start(int size, int index, LinkageLearner linkage, RandomStream stream);

    /// <summary>Whether the larger populations have made the running one at <paramref name="index"/> useless.</summary>
    protected abstract bool IsOvertaken(int index);

    protected virtual void Retire(TSearch search)
    {
    }

    protected PopulationSummary[] Summaries() => [.. running.Select(search => search.Summary)];

    private static SearchContext Checked(Problem problem, GomeaSettings settings, WorkerTeam workers)
    {
        settings.Check(problem);
        return new SearchContext(problem, workers, new EvaluationLedger());
    }

    private bool TryStart(int size, LinkageLearner linkage)
    {
        if (started == 0)
        {
            Ledger.Spend(size + problem.StartingPointsCost);
        }
        else if (!Ledger.TrySpend(size))
        {
            turn = running.Count;
            return false;
        }

        running.Add(Start(size, started, linkage, random.Fork(started)));
        (started, lastSize) = (started + 1, size);
        Generations++;
        return !Ledger.IsInterrupted;
    }

    // Where a larger population does not fit, the running ones go on; when none is left, the last size starts afresh.
    private int? NextSize(LinkageLearner linkage)
    {
        if (started == 0 || FixedSize is not null)
        {
            return started == 0 ? FixedSize ?? FirstSize(linkage) : null;
        }

        var (doubled, held) = (Math.Max(2 * lastSize, Math.Min(linkage.SmallestPopulation, LargestPopulation)), 0L);
        foreach (var search in running)
        {
            held += GomeaSettings.PopulationBytes(problem, search.Summary.Size);
        }

        var fits = doubled <= LargestPopulation && GomeaSettings.IsAddressable(problem, doubled)
            && held + GomeaSettings.PopulationBytes(problem, doubled) <= settings.MemoryLimitBytes;
        return fits ? doubled : running.Count == 0 ? lastSize : null;
    }

    private int FirstSize(LinkageLearner linkage) => settings.BasePopulationSize
        ?? (int)Math.Min(settings.BaseSize(problem, linkage.Latest.Linkage), Math.Max(settings.SmallestPopulation(problem), Ledger.Left / 2));

    private void RetireFinished(int smallestSize)
    {
        for (var index = running.Count - 1; index >= 0; index--)
        {
            if (running[index].HasConverged || running[index].Summary.Size < Math.Min(smallestSize, LargestPopulation) || IsOvertaken(index))
            {
                Retire(running[index]);
                running.RemoveAt(index);
                turn -= turn > index ? 1 : 0;
            }
        }
    }
}
