using Gomea.Experiments.Options;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;

namespace Gomea.Experiments.Catalog.Algorithms;

/// <summary>The options that RV-GOMEA and MO-RV-GOMEA share.</summary>
internal abstract record GomeaOptions : PopulationOptions
{
    private const int DefaultLargestSet = 100;

    [Option("For bounded-tree: smaller sets are left out.", Min = 1, Max = LinkageTree.MostVariables, WhenAbsent = "1", Advanced = true)]
    public int? MinSetSize { get; init; }

    [Option("For bounded-tree and linkage-tree: sets do not grow past this size.", Min = 1, WhenAbsent = "100, and 2000 for linkage-tree", Advanced = true)]
    public int? MaxSetSize { get; init; }

    [Option("How new values are drawn: from the selection's own distribution, or with the step size and paths of CMA-ES.", Advanced = true)]
    public SamplingKind Sampling { get; init; }

    [Option("Smooths covariance matrices over the generations, so that smaller populations do. The dissertation does not.", WhenAbsent = "on, unless plain sets overlap", Advanced = true)]
    public bool? Incremental { get; init; }

    [Option("For conditional models: keeps all dependencies in forward sampling. Off gives the dissertation's random breadth-first order.", Advanced = true)]
    public bool ExactConditioning { get; init; } = Defaults.ExactConditioning;

    [Option("Also moves a few solutions along the mean shift in all variables at once.", Advanced = true)]
    public bool FullMeanShift { get; init; } = Defaults.FullMeanShift;

    protected override LinkageKind Model => base.Model is LinkageKind.Auto && (MinSetSize ?? MaxSetSize) is not null ? LinkageKind.BoundedTree : base.Model;

    protected override PopulationOptions Following(LinkageModel linkage, GomeaSettings settings) => this with { Incremental = settings.IsIncremental(linkage) };

    protected override TSettings Apply<TSettings>(TSettings settings, Problem problem) => (TSettings)(base.Apply(settings, problem) with
    {
        LargestLearnedSet = Math.Min(MaxSetSize ?? int.MaxValue, Defaults.LargestLearnedSet),
        ExactConditioning = ExactConditioning,
        Sampling = Sampling,
        Incremental = Incremental,
        FullMeanShift = FullMeanShift,
    });

    protected override PopulationOptions WithLinkageDefaults(Problem problem) => (GomeaOptions)base.WithLinkageDefaults(problem) with
    {
        MinSetSize = Model == LinkageKind.BoundedTree ? MinSetSize ?? 1 : null,
        MaxSetSize = Model switch
        {
            LinkageKind.BoundedTree => MaxSetSize ?? Math.Max(DefaultLargestSet, 2 * MinSetSize ?? 0),
            LinkageKind.LinkageTree => MaxSetSize ?? Defaults.LargestLearnedSet,
            _ => null,
        },
    };

    protected override LinkageModel? CreateLinkage(Problem problem) => Linkage switch
    {
        LinkageKind.BoundedTree when MinSetSize > MaxSetSize => throw new InputException($"'minSetSize' ({MinSetSize}) lies above 'maxSetSize' ({MaxSetSize})."),
        LinkageKind.BoundedTree => LinkageModel.Tree(problem.Dimension, problem.Distance, MinSetSize!.Value, MaxSetSize!.Value),
        _ => base.CreateLinkage(problem),
    };
}

internal sealed record RvGomeaOptions : GomeaOptions
{
    [Option("The probability of keeping a trial that is no improvement.", Min = 0, Max = 1, Advanced = true)]
    public double AcceptWorse { get; init; } = Defaults.AcceptWorse;

    public RvGomeaSettings ToSettings(Problem problem) => Apply(new RvGomeaSettings { AcceptWorse = AcceptWorse }, problem);
}

internal sealed record MoRvGomeaOptions : GomeaOptions
{
    [Option("The clusters of the first population; each later one has one more.", Min = 1, Max = 1000, WhenAbsent = "from the number of objectives", Advanced = true)]
    public int? Clusters { get; init; }

    [Option(ArchiveHelp, Min = 8, Max = 100_000, WhenAbsent = "1000, or the problem's own")]
    public int? ArchiveSize { get; init; }

    public MoRvGomeaSettings ToSettings(Problem problem) =>
        Apply(new MoRvGomeaSettings { Clusters = Clusters, ArchiveSize = ArchiveSize ?? new MoRvGomeaSettings().ArchiveSize }, problem);
}
