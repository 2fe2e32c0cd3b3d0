using Gomea.Optimization.Algorithms.MultiObjective;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.Amalgam;

/// <summary>AMaLGaM, or with <see cref="GomeaSettings.Incremental"/> iAMaLGaM.</summary>
internal sealed record AmalgamSettings : GomeaSettings
{
    public override BoundHandling HandlesBoundsBy => BoundHandling ?? Algorithms.BoundHandling.Resample;

    public override bool AllowsOverlap => false;

    public override Smoothing? SmoothingFor(LinkageModel linkage) => Incremental == true ? Smoothing.ForAmalgam : null;

    public override int BaseSize(Problem problem, LinkageModel linkage) => BasePopulationSize ?? Guideline(problem, linkage, Incremental == true);

    /// <summary>The population for one model (Bosman and Alderliesten, 5.3): enough for its largest covariance matrix and for all variances.</summary>
    internal static int Guideline(Problem problem, LinkageModel linkage, bool isIncremental) => Math.Max(
        Math.Max(10, (int)((isIncremental ? 4 : 10) * Math.Sqrt(problem.Dimension))),
        linkage.LargestSet > 1 ? SizeForCovariance(linkage.LargestSet, isIncremental) : 0);

    internal static void CheckMarginalProduct(GomeaSettings settings, Problem problem)
    {
        var isProduct = settings.KnownLinkage(problem) is { } known
            ? !known.Overlaps
            : settings.Learning is LinkageLearning.Auto or LinkageLearning.FitnessMarginal or LinkageLearning.DifferentialGrouping;
        if (!isProduct)
        {
            throw new InputException(
                "AMaLGaM draws whole solutions, so its linkage sets must not overlap. Use 'auto', 'univariate', 'blocks', 'full' or 'fitness-marginal', or a GOMEA.");
        }
    }

    protected override void CheckSuits(Problem problem)
    {
        problem.RequireOneObjective("AMaLGaM", "mamalgam");
        CheckMarginalProduct(this, problem);
    }

    public override int SmallestPopulation(Problem problem) => 4;
}

/// <summary>MAMaLGaM, or with <see cref="GomeaSettings.Incremental"/> iMAMaLGaM.</summary>
internal sealed record MamalgamSettings : MoRvGomeaSettings
{
    public const int PapersClusters = 20;

    /// <summary>The X+ variant: one more cluster for each objective.</summary>
    public bool FollowsEachObjective { get; init; } = true;

    public override bool AllowsOverlap => false;

    public override Smoothing? SmoothingFor(LinkageModel linkage) => Incremental == true ? Smoothing.ForAmalgam : null;

    public override int BaseClusters(Problem problem) => Clusters ?? PapersClusters;

    public override int BaseSize(Problem problem, LinkageModel linkage) =>
        BasePopulationSize ?? AllClusters(problem) * AmalgamSettings.Guideline(problem, linkage, Incremental == true) / 2;

    public override ClusterSizes ClusterSizes(Problem problem, int size, int number)
    {
        var sizes = SizesFor(AllClusters(problem) + number, size);
        return sizes with { PerObjective = FollowsEachObjective && sizes.Count > problem.ObjectiveCount ? sizes.PerCluster : 0, SharesEvenly = true };
    }

    protected override void CheckSuits(Problem problem)
    {
        problem.RequireSeveralObjectives("MAMaLGaM", "amalgam");
        AmalgamSettings.CheckMarginalProduct(this, problem);
    }

    // A small population gets fewer clusters.
    public override int SmallestPopulation(Problem problem) => 2 * problem.ObjectiveCount + 2;

    private int AllClusters(Problem problem) => BaseClusters(problem) + (FollowsEachObjective ? problem.ObjectiveCount : 0);
}
