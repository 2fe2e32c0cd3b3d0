using Gomea.Optimization.Algorithms.MultiObjective;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms;

/// <summary>What happens to a sample outside the bounds.</summary>
internal enum BoundHandling
{
    /// <summary>It is moved onto the bound.</summary>
    Clamp,

    /// <summary>It is drawn again, up to 100 times.</summary>
    Resample,
}

internal enum SamplingKind
{
    Amalgam,
    Cma,
}

/// <summary>The settings that GOMEA and AMaLGaM share. Null leaves the choice to the problem and its linkage model.</summary>
internal abstract record GomeaSettings
{
    private const int LargestCovariance = 2000;
    private const int UnivariateSize = 10;

    /// <summary>A fixed linkage model. Without one, <see cref="Learning"/> says how to find it.</summary>
    public LinkageModel? Linkage { get; init; }

    public LinkageLearning Learning { get; init; }

    /// <summary>The largest set in a tree that is learned from mutual information.</summary>
    public int LargestLearnedSet { get; init; } = LargestCovariance;

    /// <summary>Whether a conditional model keeps all dependencies when it samples forward. If not, it is the dissertation's.</summary>
    public bool ExactConditioning { get; init; } = true;

    public SamplingKind Sampling { get; init; }

    /// <summary>Whether covariance matrices and the mean shift are smoothed over the generations.</summary>
    public bool? Incremental { get; init; }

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

    /// <summary><see cref="BoundHandling"/>, or the algorithm's own.</summary>
    public abstract BoundHandling HandlesBoundsBy { get; }

    /// <summary>Whether linkage sets may overlap or be conditional.</summary>
    public virtual bool AllowsOverlap => true;

    /// <summary>How often a population is evaluated in full, against the drift of partial evaluations (dissertation 2.6 and 2.7.2).</summary>
    public int GenerationsPerRefresh => Sampling == SamplingKind.Cma ? 10 : 50;

    /// <summary>An estimate of what a population takes: its solutions, those that try the mean shift, and its sampling model.</summary>
    public static long PopulationBytes(Problem problem, int size) =>
        problem.BytesPerSolution * (Population.StrideFor(size) + Population.StrideFor(size / 5)) + 4L * sizeof(double) * problem.Dimension;

    public static bool IsAddressable(Problem problem, int size) => (long)problem.Dimension * Population.StrideFor(size) <= Array.MaxLength;

    /// <summary>The guidelines of iAMaLGaM and AMaLGaM for estimating a covariance matrix.</summary>
    public static int SizeForCovariance(int variables, bool isIncremental) => (int)(isIncremental ? 10 * Math.Sqrt(variables) : 17 + 3 * Math.Pow(variables, 1.5));

    public int? FixedPopulationSize(Problem problem) => PopulationSize ?? (BasePopulationSize is null ? problem.DefaultPopulationSize : null);

    /// <summary>The linkage model, where the run does not have to find it.</summary>
    public LinkageModel? KnownLinkage(Problem problem) =>
        Linkage ?? (Learning == LinkageLearning.Auto && problem.DefaultLinkage is { } own && (AllowsOverlap || !own.Overlaps) ? own : null);

    /// <summary>By default where sets do not overlap or are conditional. In a tree, a small set's changes outdate a large set's history.</summary>
    public virtual Smoothing? SmoothingFor(LinkageModel linkage) =>
        Incremental ?? (Sampling == SamplingKind.Amalgam && linkage.LargestFactor > 1 && (linkage.Conditioning is not null || !linkage.Overlaps)) ? Smoothing.ForMixing : null;

    public bool IsIncremental(LinkageModel linkage) => SmoothingFor(linkage) is not null;

    /// <summary>Refuses a problem that these settings cannot run, and otherwise returns <see cref="KnownLinkage"/>.</summary>
    public LinkageModel? Check(Problem problem)
    {
        CheckSuits(problem);
        var linkage = KnownLinkage(problem);
        if (linkage is null)
        {
            CheckLearning(problem);
        }
        else if (linkage.LargestFactor > LargestCovariance)
        {
            throw new InputException(
                $"A linkage set of {linkage.LargestFactor} variables needs too large a covariance matrix; the limit is {LargestCovariance}. Use 'auto', 'blocks' or 'univariate'.");
        }

        var size = FixedPopulationSize(problem) ?? BaseSize(problem, linkage ?? LinkageModel.Univariate(1));
        if (size < SmallestPopulation(problem))
        {
            throw new InputException($"A population of {size} is too small; it needs at least {SmallestPopulation(problem)} solutions.");
        }

        return IsAddressable(problem, size)
            ? linkage
            : throw new InputException($"{size} solutions of {problem.Dimension} variables are more than the {Array.MaxLength} values that a population holds.");
    }

    /// <summary>The size of multi-start's first population.</summary>
    public abstract int BaseSize(Problem problem, LinkageModel linkage);

    /// <summary>The solutions that one sampling model needs. A conditional one also follows the guideline for Bayesian factorizations.</summary>
    protected int SizeFor(LinkageModel linkage)
    {
        // Past these sizes the guidelines ask for so much that multi-start had better find out.
        var (isIncremental, variables) = (IsIncremental(linkage), Math.Min(linkage.LargestSet, 1000));
        var size = linkage.LargestFactor == 1 ? UnivariateSize : SizeForCovariance(Math.Min(linkage.LargestFactor, isIncremental ? 1000 : 20), isIncremental);
        return linkage.Conditioning is null ? size : Math.Max(size, (int)(isIncremental ? 8 * Math.Sqrt(variables) : 12 + 8 * Math.Pow(variables, 0.7)));
    }

    protected abstract void CheckSuits(Problem problem);

    public abstract int SmallestPopulation(Problem problem);

    private void CheckLearning(Problem problem)
    {
        var isConditional = Learning >= LinkageLearning.UCondGG;
        if (isConditional && Sampling == SamplingKind.Cma)
        {
            throw new InputException("CMA sampling has no conditional form. Use 'amalgam' sampling, or another linkage model.");
        }

        if (Learning != LinkageLearning.Auto && !isConditional && problem.Dimension > LinkageLearner.MostVariablesForPairs)
        {
            throw new InputException(
                $"This linkage model looks at all pairs of variables, so it takes at most {LinkageLearner.MostVariablesForPairs}, not {problem.Dimension}. Use 'auto'.");
        }
    }
}

internal sealed record RvGomeaSettings : GomeaSettings
{
    /// <summary>The probability of keeping a trial that is no improvement.</summary>
    public double AcceptWorse { get; init; } = 0.05;

    public override BoundHandling HandlesBoundsBy => BoundHandling ?? Algorithms.BoundHandling.Resample;

    // A multiple of 4 fills the vector lanes.
    public override int BaseSize(Problem problem, LinkageModel linkage) => BasePopulationSize ?? (SizeFor(linkage) + 3) / 4 * 4;

    protected override void CheckSuits(Problem problem) => problem.RequireOneObjective("RV-GOMEA", "mo-rv-gomea");

    public override int SmallestPopulation(Problem problem) => 4;
}

internal record MoRvGomeaSettings : GomeaSettings
{
    /// <summary>The clusters of the first population. Each later one has one more.</summary>
    public int? Clusters { get; init; }

    /// <summary>The archive's target size. It holds at most a quarter more.</summary>
    public int ArchiveSize { get; init; } = 1000;

    public override BoundHandling HandlesBoundsBy => BoundHandling ?? Algorithms.BoundHandling.Clamp;

    public virtual int BaseClusters(Problem problem) => Clusters ?? problem.ObjectiveCount + 3;

    public override int BaseSize(Problem problem, LinkageModel linkage) => BasePopulationSize ?? BaseClusters(problem) * SizeFor(linkage);

    /// <summary>A cluster that follows one objective selects half as many as the others, so that it can pull its end of the front outward.</summary>
    /// <param name="number">How many populations were started before.</param>
    public virtual ClusterSizes ClusterSizes(Problem problem, int size, int number)
    {
        var sizes = SizesFor(BaseClusters(problem) + number, size);
        return sizes with { PerObjective = sizes.Count > problem.ObjectiveCount ? Math.Max(sizes.PerCluster / 2, Math.Min(4, sizes.PerCluster)) : 0 };
    }

    protected ClusterSizes SizesFor(int clusters, int size)
    {
        clusters = Math.Min(clusters, size / 2);
        var selection = Math.Max(Math.Max(2, clusters), (int)(SelectionShare * size));
        return new ClusterSizes(clusters, selection, Math.Clamp(2 * selection / clusters, 2, selection), 0);
    }

    protected override void CheckSuits(Problem problem) => problem.RequireSeveralObjectives("MO-RV-GOMEA", "rv-gomea");

    public override int SmallestPopulation(Problem problem) => 2 * BaseClusters(problem);
}
