using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Linkage.Learning;

/// <summary>How a run finds its linkage model when it is given none.</summary>
internal enum LinkageLearning
{
    Auto,
    LinkageTree,
    FitnessTree,
    FitnessMarginal,
    DifferentialGrouping,
    UCondGG,
    UCondFG,
    UCondHG,
    MCondHG,
}

/// <summary>Supplies a run's populations with their linkage model. This one keeps the model that it was given.</summary>
internal class LinkageLearner(Problem problem, LinkageModel first)
{
    /// <summary>The most variables for which a learner keeps a matrix of all pairs.</summary>
    public const int MostVariablesForPairs = 5000;

    /// <summary>The schedule that was last handed out.</summary>
    public MixingSchedule Latest { get; private set; } = new(problem, first);

    /// <summary>Populations below this size cannot estimate the model that was learned, and stop.</summary>
    public virtual int SmallestPopulation => 0;

    protected Problem Problem => problem;

    /// <summary>Starts the learner that the settings ask for. That may take evaluations, which the ledger counts and may refuse.</summary>
    public static LinkageLearner Start(SearchContext context, GomeaSettings settings, RandomStream random)
    {
        var problem = context.Problem;
        var probe = new DependencyProbe(context, random.Split());
        return settings.KnownLinkage(problem) is { } known ? new LinkageLearner(problem, known) : settings.Learning switch
        {
            LinkageLearning.Auto => new LinkageLearner(problem, AutomaticLinkage.Choose(problem, probe, settings is { Sampling: SamplingKind.Amalgam, AllowsOverlap: true }, random)),
            LinkageLearning.LinkageTree => new MutualInformationLearner(problem, settings.LargestLearnedSet),
            LinkageLearning.FitnessTree or LinkageLearning.FitnessMarginal => new FitnessLearner(context, settings, random),
            LinkageLearning.DifferentialGrouping => new LinkageLearner(problem, DifferentialGrouping.Group(problem, probe)),
            _ => ConditionalLearner.Start(problem, probe, settings, random),
        };
    }

    /// <summary>The schedule for a population's next generation: the same object for as long as its model stays the same.</summary>
    /// <param name="cohorts">The population's cohorts, with their new selections.</param>
    public virtual MixingSchedule Next(Cohort[] cohorts) => Latest;

    protected MixingSchedule Adopt(LinkageModel model) => Latest = new MixingSchedule(problem, model);
}
