using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Algorithms;

/// <summary>What happens to a sample outside the bounds.</summary>
internal enum BoundHandling
{
    /// <summary>It is moved onto the bound.</summary>
    Clamp,

    /// <summary>It is drawn again, up to 100 times.</summary>
    Resample,
}

/// <summary>The settings that both algorithms share. Null leaves the choice to the problem and its linkage model.</summary>
internal abstract record GomeaSettings
{
    public LinkageModel? Linkage { get; init; }

    /// <summary>One population of this size, in place of multi-start.</summary>
    public int? PopulationSize { get; init; }

    /// <summary>The size of multi-start's first population.</summary>
    public int? BasePopulationSize { get; init; }

    /// <summary>The generations that a population runs for each one of the next larger population.</summary>
    public int Interleaving { get; init; } = 8;

    /// <summary>Multi-start adds no population that would bring all of them past this much memory.</summary>
    public long MemoryLimitBytes { get; init; } = 3L << 30;

    /// <summary>The share of the population from which the sampling model is estimated.</summary>
    public double SelectionShare { get; init; } = 0.35;

    /// <summary>The generations without improvement after which a solution is forced to improve and the variance may shrink.</summary>
    public int MaxNoImprovement { get; init; } = 100;

    /// <summary>Whether a few solutions are also moved along the mean shift in all variables at once (dissertation 2.7.3).</summary>
    public bool FullMeanShift { get; init; } = true;

    public BoundHandling? BoundHandling { get; init; }

    /// <summary>An estimate of what a population takes: its solutions, those that try the mean shift, and its sampling model.</summary>
    public static long PopulationBytes(Problem problem, int size) =>
        problem.BytesPerSolution * (Population.StrideFor(size) + Population.StrideFor(size / 5)) + 4L * sizeof(double) * problem.Dimension;

    public static bool IsAddressable(Problem problem, int size) => (long)problem.Dimension * Population.StrideFor(size) <= Array.MaxLength;

    public int? FixedPopulationSize(Problem problem) => PopulationSize ?? (BasePopulationSize is null ? problem.DefaultPopulationSize : null);

    /// <summary>Refuses a problem that these settings cannot run, and otherwise returns the linkage model to use.</summary>
    public LinkageModel Check(Problem problem)
    {
        const int LargestCovariance = 2000;
        CheckObjectives(problem);
        var linkage = Linkage ?? problem.DefaultLinkage;
        if (linkage.LargestSet > LargestCovariance)
        {
            throw new InputException(
                $"A linkage set of {linkage.LargestSet} variables needs too large a covariance matrix; the limit is {LargestCovariance}. Use 'blocks' or 'univariate'.");
        }

        var size = FixedPopulationSize(problem) ?? BaseSize(problem, linkage);
        if (size < SmallestPopulation(problem))
        {
            throw new InputException($"A population of {size} is too small; it needs at least {SmallestPopulation(problem)} solutions.");
        }

        if (!IsAddressable(problem, size))
        {
            throw new InputException($"{size} solutions of {problem.Dimension} variables are more than the {Array.MaxLength} values that a population holds.");
        }

        return linkage;
    }

    /// <summary>The size of multi-start's first population.</summary>
    public abstract int BaseSize(Problem problem, LinkageModel linkage);

    /// <summary>AMaLGaM's guideline for estimating a covariance matrix, for sets up to a size at which it still pays.</summary>
    protected static int SizeForCovariance(LinkageModel linkage) => (int)(17 + 3 * Math.Pow(Math.Min(linkage.LargestSet, 20), 1.5));

    protected abstract void CheckObjectives(Problem problem);

    protected abstract int SmallestPopulation(Problem problem);
}

internal sealed record RvGomeaSettings : GomeaSettings
{
    /// <summary>The probability of keeping a trial that is no improvement.</summary>
    public double AcceptWorse { get; init; } = 0.05;

    public override int BaseSize(Problem problem, LinkageModel linkage) =>
        BasePopulationSize ?? (linkage.LargestSet == 1 ? 12 : (SizeForCovariance(linkage) + 3) / 4 * 4);

    protected override void CheckObjectives(Problem problem)
    {
        if (problem.ObjectiveCount != 1)
        {
            throw new InputException($"'rv-gomea' minimizes one objective, and this problem has {problem.ObjectiveCount}. Use 'mo-rv-gomea'.");
        }
    }

    protected override int SmallestPopulation(Problem problem) => 4;
}

internal sealed record MoRvGomeaSettings : GomeaSettings
{
    /// <summary>The clusters of the first population. Each later one has one more.</summary>
    public int? Clusters { get; init; }

    /// <summary>The archive's target size. It holds at most a quarter more.</summary>
    public int ArchiveSize { get; init; } = 1000;

    public int BaseClusters(Problem problem) => Clusters ?? problem.ObjectiveCount + 3;

    public override int BaseSize(Problem problem, LinkageModel linkage) =>
        BasePopulationSize ?? BaseClusters(problem) * (linkage.LargestSet == 1 ? 10 : SizeForCovariance(linkage));

    protected override void CheckObjectives(Problem problem)
    {
        if (problem.ObjectiveCount < 2)
        {
            throw new InputException("'mo-rv-gomea' needs two or more objectives, and this problem has one. Use 'rv-gomea'.");
        }
    }

    protected override int SmallestPopulation(Problem problem) => 2 * BaseClusters(problem);
}
