using Gomea.Optimization.Algorithms.MultiObjective;
using Gomea.Optimization.Archive;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.Baselines;

internal sealed record Nsga2Settings
{
    public int PopulationSize { get; init; } = 100;

    public double CrossoverRate { get; init; } = 0.95;

    /// <summary>The distribution index of simulated binary crossover: higher keeps children nearer to their parents.</summary>
    public double CrossoverIndex { get; init; } = 10;

    /// <summary>For each variable; by default one in all.</summary>
    public double? MutationRate { get; init; }

    public double MutationIndex { get; init; } = 20;

    /// <summary>The target size of an elitist archive that collects the result, as in the other algorithms. With 0 the result is the population's first rank.</summary>
    public int ArchiveSize { get; init; } = 1000;

    public void Check(Problem problem)
    {
        problem.RequireSeveralObjectives("NSGA-II", "cma-es");
        if (!GomeaSettings.IsAddressable(problem, 2 * PopulationSize))
        {
            throw new InputException($"{PopulationSize} parents and as many children of {problem.Dimension} variables are more than a population holds.");
        }
    }
}

/// <summary>NSGA-II (Deb and others, 2002) under constraint domination. Parents and children share one population of twice the size.</summary>
internal sealed class Nsga2 : IOptimizer, IHoldsArchive
{
    public const long MemoryLimitBytes = 3L << 30;

    private readonly Nsga2Settings settings;
    private readonly SearchContext context;
    private readonly Population pool;
    private readonly DominationRanking ranking;
    private readonly GeneticVariation variation;
    private readonly ElitistArchive? archive;
    private readonly SlotSet children;
    private readonly SelectionMoments moments;
    private readonly double[] crowding, first, second;

    // The parents' slots, then those that are free for children.
    private readonly int[] order;
    private RandomStream random;

    public Nsga2(Problem problem, Nsga2Settings settings, ulong seed, WorkerTeam workers)
    {
        settings.Check(problem);
        (this.settings, context, random) = (settings, new SearchContext(problem, workers, new EvaluationLedger()), new RandomStream(seed));
        pool = problem.CreatePopulation(2 * Size, workers);
        (ranking, variation, children) = (new DominationRanking(pool), new GeneticVariation(problem, settings, random.Split()), new SlotSet(pool.Stride));
        (crowding, first, second, order) = (new double[pool.Size], new double[problem.Dimension], new double[problem.Dimension], new int[pool.Size]);
        (moments, archive) = (new SelectionMoments(pool, Size), settings.ArchiveSize > 0 ? ElitistArchive.Within(problem, settings.ArchiveSize, MemoryLimitBytes, mayDrift: false) : null);
    }

    public double Evaluations => context.Ledger.Spent;

    public long Generations { get; private set; }

    public bool HasConverged => false;

    private int Size => settings.PopulationSize;

    public bool Step(double evaluationLimit = double.PositiveInfinity, CancellationToken cancellation = default)
    {
        context.Ledger.BeginStep(evaluationLimit, cancellation);
        if (Generations == 0)
        {
            Begin();
        }
        else if (context.Ledger.TrySpend(Size))
        {
            Breed();
            pool.Evaluate(children);
        }
        else
        {
            return false;
        }

        foreach (var slot in children.Slots)
        {
            archive?.Offer(pool, slot, 0);
        }

        Survive();
        Generations++;
        return true;
    }

    public ElitistArchive Archive => archive ?? FirstRank();

    public Snapshot Observe()
    {
        var result = Archive;
        return new Snapshot(result.Front(), result.Violation, [new PopulationSummary(Size, Generations, moments.MeanVariance)]);
    }

    public IReadOnlyList<Solution> Result() => Archive.Solutions();

    private ElitistArchive FirstRank()
    {
        var front = new ElitistArchive(context.Problem, Size, mayDrift: false);
        foreach (var slot in order.Take(Generations > 0 ? Size : 0))
        {
            front.Offer(pool, slot, 0);
        }

        return front;
    }

    // The children's slots start as the worst possible, so that the first solutions all survive.
    private void Begin()
    {
        context.Ledger.Spend(Size);
        var start = context.StartPopulation(Size, random.Split());
        Array.Fill(pool.Scores, double.PositiveInfinity);
        children.Fill(0, Size);
        foreach (var slot in children.Slots)
        {
            pool.CopyFrom(start, slot, slot);
        }
    }

    private void Breed()
    {
        children.Clear();
        for (var child = Size; child < order.Length; child += 2)
        {
            pool.GetVariables(Tournament(), first);
            pool.GetVariables(Tournament(), second);
            variation.Apply(first, second);
            for (var twin = child; twin < Math.Min(child + 2, order.Length); twin++)
            {
                pool.SetVariables(order[twin], twin == child ? first : second);
                children.Add(order[twin]);
            }
        }
    }

    // The parents are in order of rank and then crowding distance, so the earlier of two wins.
    private int Tournament() => order[Math.Min(random.Next(Size), random.Next(Size))];

    private void Survive()
    {
        ranking.Update();
        ranking.Order.CopyTo(order, 0);
        for (int start = 0, end = 0; start < Size; start = end)
        {
            while (end < order.Length && ranking.Ranks[order[end]] == ranking.Ranks[order[start]])
            {
                end++;
            }

            SortByCrowding(order.AsSpan(start..end));
        }

        moments.Update(order.AsSpan(0, Size));
    }

    private void SortByCrowding(Span<int> rank)
    {
        var points = ranking.Points;
        Array.Clear(crowding);
        for (var m = 0; m < context.Problem.ObjectiveCount; m++)
        {
            var objective = m;
            rank.Sort((a, b) => points[a][objective].CompareTo(points[b][objective]));
            var range = points[rank[^1]][m] - points[rank[0]][m];
            crowding[rank[0]] = crowding[rank[^1]] = double.PositiveInfinity;
            for (var i = 1; range > 0 && double.IsFinite(range) && i < rank.Length - 1; i++)
            {
                crowding[rank[i]] += (points[rank[i + 1]][m] - points[rank[i - 1]][m]) / range;
            }
        }

        rank.Sort((a, b) => crowding[b].CompareTo(crowding[a]));
    }
}
