using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.Amalgam;

/// <summary>Draws all variables of a solution at once from GOMEA's sampling models, with one multiplier for each cohort.</summary>
internal sealed class WholeSampling(LinkageLearner learner, GomeaSettings settings, Cohort[] cohorts, RandomStream random)
{
    private readonly Population population = cohorts[0].Population;
    private RandomStream random = random;
    private TrialBatch? batch;

    public ModelSampler Sampler { get; private set; } = new(cohorts, learner.Latest, settings);

    public void Estimate()
    {
        var schedule = learner.Next(cohorts);
        if (schedule != Sampler.Schedule)
        {
            (Sampler, batch) = (new ModelSampler(cohorts, schedule, settings, Sampler), null);
        }

        Sampler.Estimate();
    }

    /// <summary>Replaces the variables of some solutions. Pass the same set each time.</summary>
    public void Draw(SlotSet slots)
    {
        batch ??= new TrialBatch(Sampler.Schedule, population.Stride, 0, slots);
        var batchRandom = new BatchRandom(random.Split());
        for (var index = 0; index < Sampler.Schedule.BatchCount; index++)
        {
            (batch.FirstSet, batch.SetCount) = Sampler.Schedule.SetsOf(index);
            Sampler.Propose(batch, ref batchRandom);
            TrialValues.Insert(batch, population);
        }
    }

    public void Adapt(int cohort, SlotSet improved, bool isStagnant) => ((ScaledModel)Sampler.Models[cohort]).AdaptAsOne(improved, isStagnant);
}
