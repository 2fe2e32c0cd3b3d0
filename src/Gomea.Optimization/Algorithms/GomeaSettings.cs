using Gomea.Optimization.Linkage;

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
}

internal sealed record RvGomeaSettings : GomeaSettings
{
    /// <summary>The probability of keeping a trial that is no improvement.</summary>
    public double AcceptWorse { get; init; } = 0.05;
}

internal sealed record MoRvGomeaSettings : GomeaSettings
{
    /// <summary>The clusters of the first population. Each later one has one more.</summary>
    public int? Clusters { get; init; }

    /// <summary>The archive's target size. It holds at most a quarter more.</summary>
    public int ArchiveSize { get; init; } = 1000;
}
