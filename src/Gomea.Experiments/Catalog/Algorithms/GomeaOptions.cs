using Gomea.Experiments.Options;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;

namespace Gomea.Experiments.Catalog.Algorithms;

/// <summary>The options that RV-GOMEA and MO-RV-GOMEA share.</summary>
internal abstract record GomeaOptions : AlgorithmOptions
{
    private const int MostSolutions = 1_000_000;
    private const int DefaultLargestSet = 100;
    private const double BytesPerGib = 1 << 30;
    private static readonly RvGomeaSettings Defaults = new();

    [Option("Which variables are varied together; auto measures the dependencies and chooses.")]
    public LinkageKind Linkage { get; init; }

    [Option("For blocks: the number of consecutive variables in each.", Min = 1, WhenAbsent = "the problem's own")]
    public int? BlockSize { get; init; }

    [Option("For bounded-tree: smaller sets are left out.", Min = 1, Max = LinkageTree.MostVariables, WhenAbsent = "1", Advanced = true)]
    public int? MinSetSize { get; init; }

    [Option("For bounded-tree and linkage-tree: sets do not grow past this size.", Min = 1, WhenAbsent = "100, and 2000 for linkage-tree", Advanced = true)]
    public int? MaxSetSize { get; init; }

    [Option("For custom: lists of variables, counted from 0, that together hold them all.", Min = 0, Advanced = true)]
    public IReadOnlyList<int[]>? LinkageSets { get; init; }

    [Option("Runs one population of this size in place of multi-start.", Min = 4, Max = MostSolutions, WhenAbsent = "multi-start, or the problem's own")]
    public int? PopulationSize { get; init; }

    [Option("How new values are drawn: from the selection's own distribution, or with the step size and paths of CMA-ES.", Advanced = true)]
    public SamplingKind Sampling { get; init; }

    [Option("Smooths covariance matrices over the generations, so that smaller populations do. The dissertation does not.", WhenAbsent = "on, unless plain sets overlap", Advanced = true)]
    public bool? Incremental { get; init; }

    [Option("For conditional models: keeps all dependencies in forward sampling. Off gives the dissertation's random breadth-first order.", Advanced = true)]
    public bool ExactConditioning { get; init; } = Defaults.ExactConditioning;

    [Option("The size of multi-start's first population.", Min = 4, Max = MostSolutions, WhenAbsent = "from the linkage model", Advanced = true)]
    public int? BasePopulationSize { get; init; }

    [Option("The generations that a population runs for each one of the next larger population.", Min = 2, Max = 1000, Advanced = true)]
    public int Interleaving { get; init; } = Defaults.Interleaving;

    [Option("Multi-start adds no population that would take more memory than this in all.", Label = "Memory limit", Unit = "GiB", Min = 0.001, Max = 4096, Advanced = true)]
    public double MemoryLimitGib { get; init; } = Defaults.MemoryLimitBytes / BytesPerGib;

    [Option("The share of the population from which the sampling model is estimated.", Min = 0.01, Max = 1, Advanced = true)]
    public double SelectionShare { get; init; } = Defaults.SelectionShare;

    [Option("The generations without improvement after which a solution is forced to improve.", Min = 1, Max = 1e6, Advanced = true)]
    public int MaxNoImprovement { get; init; } = Defaults.MaxNoImprovement;

    [Option("Also moves a few solutions along the mean shift in all variables at once.", Advanced = true)]
    public bool FullMeanShift { get; init; } = Defaults.FullMeanShift;

    [Option("Whether a sample outside the bounds is moved onto them or drawn again.", WhenAbsent = "the algorithm's own", Advanced = true)]
    public BoundHandling? BoundHandling { get; init; }

    // A key that belongs to one model implies that model.
    private LinkageKind Model => Linkage switch
    {
        LinkageKind.Auto when BlockSize is not null => LinkageKind.Blocks,
        LinkageKind.Auto when LinkageSets is not null => LinkageKind.Custom,
        LinkageKind.Auto when (MinSetSize ?? MaxSetSize) is not null => LinkageKind.BoundedTree,
        _ => Linkage,
    };

    /// <summary>These options with what <paramref name="settings"/> decide for the problem filled in.</summary>
    public GomeaOptions AsRun(GomeaSettings settings, Problem problem)
    {
        var linkage = settings.Check(problem);
        var size = settings.FixedPopulationSize(problem);
        var filled = WithLinkageDefaults(problem) with { PopulationSize = size, BasePopulationSize = size is null ? BasePopulationSize : null, BoundHandling = settings.HandlesBoundsBy };

        // These follow from the linkage model, so they stay open where the run has yet to find it.
        return linkage is null ? filled : filled with
        {
            BasePopulationSize = size is null ? settings.BaseSize(problem, linkage) : null,
            Incremental = settings.IsIncremental(linkage),
        };
    }

    protected TSettings Apply<TSettings>(TSettings settings, Problem problem)
        where TSettings : GomeaSettings => (TSettings)(settings with
        {
            Linkage = WithLinkageDefaults(problem).CreateLinkage(problem),
            Learning = Enum.TryParse<LinkageLearning>(Model.ToString(), ignoreCase: true, out var learning) ? learning : LinkageLearning.Auto,
            LargestLearnedSet = Math.Min(MaxSetSize ?? int.MaxValue, Defaults.LargestLearnedSet),
            ExactConditioning = ExactConditioning,
            Sampling = Sampling,
            Incremental = Incremental,
            PopulationSize = PopulationSize,
            BasePopulationSize = BasePopulationSize,
            Interleaving = Interleaving,
            MemoryLimitBytes = (long)(MemoryLimitGib * BytesPerGib),
            SelectionShare = SelectionShare,
            MaxNoImprovement = MaxNoImprovement,
            FullMeanShift = FullMeanShift,
            BoundHandling = BoundHandling,
        });

    private static int OwnBlockSize(Problem problem) => (problem.DefaultLinkage?.LargestSet ?? problem.Subfunctions?.LargestSize()) is int size and > 1
        ? size
        : throw new InputException("The linkage model 'blocks' needs 'blockSize', as this problem has no blocks of its own.");

    private GomeaOptions WithLinkageDefaults(Problem problem)
    {
        var plain = this with { Linkage = Model, BlockSize = null, MinSetSize = null, MaxSetSize = null, LinkageSets = null };
        return Model switch
        {
            LinkageKind.Blocks => plain with { BlockSize = BlockSize ?? OwnBlockSize(problem) },
            LinkageKind.BoundedTree => plain with { MinSetSize = MinSetSize ?? 1, MaxSetSize = MaxSetSize ?? Math.Max(DefaultLargestSet, 2 * MinSetSize ?? 0) },
            LinkageKind.LinkageTree => plain with { MaxSetSize = MaxSetSize ?? Defaults.LargestLearnedSet },
            LinkageKind.Custom => plain with { LinkageSets = LinkageSets },
            _ => plain,
        };
    }

    private LinkageModel? CreateLinkage(Problem problem) => Linkage switch
    {
        LinkageKind.Univariate => LinkageModel.Univariate(problem.Dimension),
        LinkageKind.Full => LinkageModel.Full(problem.Dimension),
        LinkageKind.Blocks => LinkageModel.Blocks(problem.Dimension, Math.Min(BlockSize!.Value, problem.Dimension)),
        LinkageKind.Custom => LinkageModel.Custom(problem.Dimension, LinkageSets ?? throw new InputException("The linkage model 'custom' needs 'linkageSets', such as [[0, 1], [2]].")),
        LinkageKind.BoundedTree when MinSetSize > MaxSetSize => throw new InputException($"'minSetSize' ({MinSetSize}) lies above 'maxSetSize' ({MaxSetSize})."),
        LinkageKind.BoundedTree => LinkageModel.Tree(problem.Dimension, problem.Distance, MinSetSize!.Value, MaxSetSize!.Value),
        _ => null,
    };
}

internal sealed record RvGomeaOptions : GomeaOptions
{
    [Option("The probability of keeping a trial that is no improvement.", Min = 0, Max = 1, Advanced = true)]
    public double AcceptWorse { get; init; } = new RvGomeaSettings().AcceptWorse;

    public RvGomeaSettings ToSettings(Problem problem) => Apply(new RvGomeaSettings { AcceptWorse = AcceptWorse }, problem);
}

internal sealed record MoRvGomeaOptions : GomeaOptions
{
    [Option("The clusters of the first population; each later one has one more.", Min = 1, Max = 1000, WhenAbsent = "from the number of objectives", Advanced = true)]
    public int? Clusters { get; init; }

    [Option("The target size of the elitist archive, which becomes the front.", Min = 8, Max = 100_000, WhenAbsent = "1000, or the problem's own")]
    public int? ArchiveSize { get; init; }

    public MoRvGomeaSettings ToSettings(Problem problem) =>
        Apply(new MoRvGomeaSettings { Clusters = Clusters, ArchiveSize = ArchiveSize ?? new MoRvGomeaSettings().ArchiveSize }, problem);
}
