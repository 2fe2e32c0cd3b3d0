using Gomea.Experiments.Options;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;

namespace Gomea.Experiments.Catalog.Algorithms;

/// <summary>The options that the GOMEA and AMaLGaM families share: a linkage model, and multi-start.</summary>
internal abstract record PopulationOptions : AlgorithmOptions
{
    public const int MostSolutions = 1_000_000;
    public const string ArchiveHelp = "The target size of the elitist archive, which becomes the front.";

    private const double BytesPerGib = 1 << 30;

    [Option("Which variables are varied together; auto measures the dependencies and chooses.")]
    public LinkageKind Linkage { get; init; }

    [Option("For blocks: the number of consecutive variables in each.", Min = 1, WhenAbsent = "the problem's own")]
    public int? BlockSize { get; init; }

    [Option("For custom: lists of variables, counted from 0, that together hold them all.", Min = 0, Advanced = true)]
    public IReadOnlyList<int[]>? LinkageSets { get; init; }

    [Option("Runs one population of this size in place of multi-start.", Min = 4, Max = MostSolutions, WhenAbsent = "multi-start, or the problem's own")]
    public int? PopulationSize { get; init; }

    [Option("The size of multi-start's first population.", Min = 4, Max = MostSolutions, WhenAbsent = "from the linkage model", Advanced = true)]
    public int? BasePopulationSize { get; init; }

    [Option("The generations that a population runs for each one of the next larger population.", Min = 2, Max = 1000, Advanced = true)]
    public int Interleaving { get; init; } = Defaults.Interleaving;

    [Option("Multi-start adds no population that would take more memory than this in all.", Label = "Memory limit", Unit = "GiB", Min = 0.001, Max = 4096, Advanced = true)]
    public double MemoryLimitGib { get; init; } = Defaults.MemoryLimitBytes / BytesPerGib;

    [Option("The share of the population from which the sampling model is estimated.", Min = 0.01, Max = 1, Advanced = true)]
    public double SelectionShare { get; init; } = Defaults.SelectionShare;

    [Option("The generations without improvement after which the variance may shrink, and GOMEA forces a solution to improve.", Min = 1, Max = 1e6, Advanced = true)]
    public int MaxNoImprovement { get; init; } = Defaults.MaxNoImprovement;

    [Option("Whether a sample outside the bounds is moved onto them or drawn again.", WhenAbsent = "the algorithm's own", Advanced = true)]
    public BoundHandling? BoundHandling { get; init; }

    protected static RvGomeaSettings Defaults { get; } = new();

    /// <summary>A key that belongs to one model implies that model.</summary>
    protected virtual LinkageKind Model => Linkage switch
    {
        LinkageKind.Auto when BlockSize is not null => LinkageKind.Blocks,
        LinkageKind.Auto when LinkageSets is not null => LinkageKind.Custom,
        _ => Linkage,
    };

    /// <summary>These options with what <paramref name="settings"/> decide for the problem filled in.</summary>
    public PopulationOptions AsRun(GomeaSettings settings, Problem problem)
    {
        var linkage = settings.Check(problem);
        var size = settings.FixedPopulationSize(problem);
        var filled = WithLinkageDefaults(problem) with { PopulationSize = size, BasePopulationSize = size is null ? BasePopulationSize : null, BoundHandling = settings.HandlesBoundsBy };

        // What follows from the linkage model stays open where the run has yet to find it.
        return linkage is null ? filled : filled.Following(linkage, settings) with { BasePopulationSize = size is null ? settings.BaseSize(problem, linkage) : null };
    }

    protected virtual PopulationOptions Following(LinkageModel linkage, GomeaSettings settings) => this;

    protected virtual TSettings Apply<TSettings>(TSettings settings, Problem problem)
        where TSettings : GomeaSettings => (TSettings)(settings with
        {
            Linkage = WithLinkageDefaults(problem).CreateLinkage(problem),
            Learning = Enum.TryParse<LinkageLearning>(Model.ToString(), ignoreCase: true, out var learning) ? learning : LinkageLearning.Auto,
            PopulationSize = PopulationSize,
            BasePopulationSize = BasePopulationSize,
            Interleaving = Interleaving,
            MemoryLimitBytes = (long)(MemoryLimitGib * BytesPerGib),
            SelectionShare = SelectionShare,
            MaxNoImprovement = MaxNoImprovement,
            BoundHandling = BoundHandling,
        });

    /// <summary>Fills in the keys of the chosen model, and drops those of the others.</summary>
    protected virtual PopulationOptions WithLinkageDefaults(Problem problem) => this with
    {
        Linkage = Model,
        BlockSize = Model == LinkageKind.Blocks ? BlockSize ?? OwnBlockSize(problem) : null,
        LinkageSets = Model == LinkageKind.Custom ? LinkageSets : null,
    };

    /// <summary>Null for a model that the run has to learn.</summary>
    protected virtual LinkageModel? CreateLinkage(Problem problem) => Linkage switch
    {
        LinkageKind.Univariate => LinkageModel.Univariate(problem.Dimension),
        LinkageKind.Full => LinkageModel.Full(problem.Dimension),
        LinkageKind.Blocks => LinkageModel.Blocks(problem.Dimension, Math.Min(BlockSize!.Value, problem.Dimension)),
        LinkageKind.Custom => LinkageModel.Custom(problem.Dimension, LinkageSets ?? throw new InputException("The linkage model 'custom' needs 'linkageSets', such as [[0, 1], [2]].")),
        LinkageKind.BoundedTree => LinkageModel.Tree(problem.Dimension, problem.Distance),
        _ => null,
    };

    private static int OwnBlockSize(Problem problem) => (problem.DefaultLinkage?.LargestSet ?? problem.Subfunctions?.LargestSize()) is int size and > 1
        ? size
        : throw new InputException("The linkage model 'blocks' needs 'blockSize', as this problem has no blocks of its own.");
}
