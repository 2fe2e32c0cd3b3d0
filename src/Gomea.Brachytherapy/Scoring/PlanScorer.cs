using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Scoring;

/// <summary>
/// Scores plans on 500,000 points that no search sees, an equal number in each organ (dissertation 5.2.3). The points are
/// the same for every run of a case, and a plan's score does not depend on the plans beside it. Safe on several threads.
/// </summary>
internal sealed class PlanScorer(PlanningCase planningCase)
{
    public const int FreshPoints = 500_000;

    // The search forks its seeds from the run's, so it does not meet this one.
    private const ulong Seed = 0x46_52_45_53_48;
    private const int MostDosesInMemory = 32 << 20;

    private readonly Lazy<PointCloud[]> clouds = new(() =>
        [.. planningCase.Anatomy.Organs.Select(organ => new PointCloud(organ.Sample(FreshPoints / planningCase.Anatomy.Organs.Count, PointPattern.Even, Seed)))]);

    private IReadOnlyList<Organ> Organs => planningCase.Anatomy.Organs;

    public PlanScore Score(double[] seconds, WorkerTeam workers, bool withCurves = false) => Score([seconds], workers, withCurves)[0];

    /// <summary>Scoring many plans together is far cheaper than one by one, as they share the dose rates.</summary>
    public PlanScore[] Score(IReadOnlyList<double[]> plans, WorkerTeam workers, bool withCurves = false)
    {
        for (var plan = 0; plan < plans.Count; plan++)
        {
            planningCase.CheckTimes(plans[plan], plans.Count == 1 ? "The plan" : $"Plan {plan + 1}");
        }

        var goals = planningCase.Goals;
        var amounts = plans.Select(_ => new double[goals.Count]).ToArray();
        var curves = plans.Select(_ => new DvhCurve[withCurves ? Organs.Count : 0]).ToArray();
        ForEachDose(plans, workers, (plan, organ, dosesGy) =>
        {
            for (var goal = 0; goal < goals.Count; goal++)
            {
                if (goals[goal].Organ == Organs[organ])
                {
                    amounts[plan][goal] = goals[goal].Criterion.Index.Of(dosesGy, Organs[organ].VolumeCc, planningCase.PrescriptionGy);
                }
            }

            if (withCurves)
            {
                curves[plan][organ] = DvhCurve.Of(Organs[organ], dosesGy, planningCase.PrescriptionGy);
            }
        });
        return [.. plans.Select((_, plan) => PlanScore.From(goals, amounts[plan], curves[plan]))];
    }

    /// <summary>A plan's doses at the fresh points of one of the case's organs.</summary>
    public float[] DosesGy(Organ organ, double[] seconds, WorkerTeam workers) =>
        planningCase.Calculator.DosesGy(clouds.Value[Organs.Index().First(pair => pair.Item == organ).Index], seconds, workers);

    private void ForEachDose(IReadOnlyList<double[]> plans, WorkerTeam workers, Action<int, int, float[]> measure)
    {
        if (plans.Count == 0 || Organs.Count == 0)
        {
            return;
        }

        var pointCount = clouds.Value[0].Count;
        var rounds = (int)Math.Ceiling((double)plans.Count * pointCount / MostDosesInMemory);
        var buffers = Enumerable.Range(0, (plans.Count + rounds - 1) / rounds).Select(_ => GC.AllocateUninitializedArray<float>(pointCount)).ToArray();
        for (var first = 0; first < plans.Count; first += buffers.Length)
        {
            double[][] round = [.. plans.Skip(first).Take(buffers.Length)];
            for (var organ = 0; organ < Organs.Count; organ++)
            {
                planningCase.Calculator.WriteDoses(clouds.Value[organ], round, buffers, workers);
                workers.For(round.Length, (plan, _) => measure(first + plan, organ, buffers[plan]));
            }
        }
    }
}
