using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Algorithms;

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
internal abstract class MultiStart<TSearch>(Problem problem, GomeaSettings settings, ulong seed) : IOptimizer
    where TSearch : class, IPopulationSearch
{
    private const int LargestPopulation = 1 << 16;

    private readonly List<TSearch> running = [];
    private readonly RandomStream random = new(seed);
    private int turn;
    private int started;
    private int lastSize;

    public double Evaluations => Ledger.Spent;

    public long Generations { get; private set; }

    public bool HasConverged => FixedSize is not null && started > 0 && running.Count == 0;

    protected EvaluationLedger Ledger { get; } = new();

    /// <summary>Smallest first.</summary>
    protected IReadOnlyList<TSearch> Running => running;

    protected abstract int BaseSize { get; }

    private int? FixedSize => settings.FixedPopulationSize(problem);

    public bool Step(double evaluationLimit = double.PositiveInfinity, CancellationToken cancellation = default)
    {
        if (HasConverged)
        {
            return true;
        }

        Ledger.BeginStep(evaluationLimit, cancellation);
        if (turn >= running.Count)
        {
            turn = 0;
            if (NextSize() is { } size)
            {
                return TryStart(size);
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
        RetireFinished();
        return true;
    }

    public abstract Snapshot Observe();

    public abstract IReadOnlyList<Solution> Result();

    /// <param name="index">How many populations were started before.</param>
    protected abstract TSearch Start(int size, int index, RandomStream stream);

    /// <summary>Whether the larger populations have made the running one at <paramref name="index"/> useless.</summary>
    protected abstract bool IsOvertaken(int index);

    protected virtual void Retire(TSearch search)
    {
    }

    protected PopulationSummary[] Summaries() => [.. running.Select(search => search.Summary)];

    private bool TryStart(int size)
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

        running.Add(Start(size, started, random.Fork(started)));
        (started, lastSize) = (started + 1, size);
        Generations++;
        return true;
    }

    // Where a larger population does not fit, the running ones go on; when none is left, the last size starts afresh.
    private int? NextSize()
    {
        if (started == 0 || FixedSize is not null)
        {
            return started == 0 ? FixedSize ?? BaseSize : null;
        }

        var (doubled, held) = (2 * lastSize, 0L);
        foreach (var search in running)
        {
            held += GomeaSettings.PopulationBytes(problem, search.Summary.Size);
        }

        var fits = doubled <= LargestPopulation && GomeaSettings.IsAddressable(problem, doubled)
            && held + GomeaSettings.PopulationBytes(problem, doubled) <= settings.MemoryLimitBytes;
        return fits ? doubled : running.Count == 0 ? lastSize : null;
    }

    private void RetireFinished()
    {
        for (var index = running.Count - 1; index >= 0; index--)
        {
            if (running[index].HasConverged || IsOvertaken(index))
            {
                Retire(running[index]);
                running.RemoveAt(index);
                turn -= turn > index ? 1 : 0;
            }
        }
    }
}
