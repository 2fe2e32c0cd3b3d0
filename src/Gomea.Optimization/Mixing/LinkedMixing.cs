using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Mixing;

/// <summary>The parts of a population's search that depend on its linkage model. They are rebuilt when that changes.</summary>
internal sealed class LinkedMixing
{
    private readonly SearchContext context;
    private readonly LinkageLearner learner;
    private readonly GomeaSettings settings;
    private readonly Cohort[] cohorts;
    private readonly ITrialJudge judge;
    private RandomStream random;

    public LinkedMixing(SearchContext context, LinkageLearner learner, GomeaSettings settings, Cohort[] cohorts, ITrialJudge judge, RandomStream random)
    {
        (this.context, this.learner, this.settings, this.cohorts, this.judge, this.random) = (context, learner, settings, cohorts, judge, random);
        Sampler = new ModelSampler(cohorts, learner.Latest, settings);
        Mixer = new Mixer(cohorts[0].Population, context, learner.Latest, judge, this.random.Split());
    }

    public ModelSampler Sampler { get; private set; }

    public Mixer Mixer { get; private set; }

    /// <summary>Brings the linkage model and the sampling models up to date with the cohorts' new selections.</summary>
    public void Estimate()
    {
        var schedule = learner.Next(cohorts);
        if (schedule != Sampler.Schedule)
        {
            Sampler = new ModelSampler(cohorts, schedule, settings, Sampler);
            Mixer = new Mixer(cohorts[0].Population, context, schedule, judge, random.Split());
        }

        Sampler.Estimate();
    }
}
