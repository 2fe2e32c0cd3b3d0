using Gomea.Compute.Sums;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;
using Gomea.Optimization.Threading;

namespace Gomea.Compute.Checks;

/// <summary>Compares sampling and acceptance on a device with the CPU's model and mixer, which are given the device's normal numbers.</summary>
internal static class SamplingCheck
{
    private const int Solutions = 21, Selected = 9, Shifted = 3;

    /// <summary>The largest relative difference after mixing the first colour of a plain sum. Its sets must be equally large.</summary>
    public static double Compare(DeviceWorkload workload, DeviceSession session, LinkageModel linkage, ulong seed)
    {
        var (schedule, random) = (new MixingSchedule(workload.Problem, linkage), new RandomStream(seed).Fork(1));
        var (context, model) = Start(workload, null, schedule, seed);
        var onCpu = model.Cohort.Population;
        var source = new DeviceNormals(model, random.Fork(0));
        var mixer = new Mixer(onCpu, context, schedule, source, random);
        mixer.Mix(0, model.Cohort.Members, source);

        model = Start(workload, session, schedule, seed).Model;
        var onDevice = model.Cohort.Population;
        var last = schedule.SetsOf(schedule.BatchesOf(0).Count - 1);
        var (changes, improved) = (new double[onDevice.Stride], new long[onDevice.Stride]);
        var colour = new NormalColour(schedule, 0, last.First + last.Count, model, model.Cohort.Members, new SlotSet(onDevice.Stride), random, AcceptWorse: 0);
        (onDevice as IColourPopulation ?? throw new DeviceMemoryException(session.Shortage!)).Mix(colour, changes, improved);
        for (var slot = 0; slot < changes.Length; slot++)
        {
            onDevice.Totals[slot] += changes[slot];
        }

        return improved.SequenceEqual(mixer.Improved.Mask) ? BlindMixing.Difference(onCpu, onDevice) : double.PositiveInfinity;
    }

    // A second selection gives the model a mean shift.
    private static (SearchContext Context, MarginalModel Model) Start(DeviceWorkload workload, DeviceSession? session, MixingSchedule schedule, ulong seed)
    {
        workload.MoveTo(session);
        var context = new SearchContext(workload.Problem, WorkerTeam.Single, new EvaluationLedger());
        var cohort = new Cohort(context.StartPopulation(Solutions, new RandomStream(seed)), Selected);
        workload.MoveTo(null);
        cohort.Members.Fill(1, Solutions);
        cohort.Select([.. Enumerable.Range(0, Selected)], Shifted);
        cohort.Select([.. Enumerable.Range(Selected, Selected)], Shifted);
        var model = new MarginalModel(cohort, schedule, smoothing: null);
        model.Estimate();
        model.Narrow(0);
        return (context, model);
    }

    private sealed class DeviceNormals(MarginalModel model, RandomStream streams) : ITrialSource, ITrialJudge
    {
        public double AcceptWorse => 0;

        public bool IsImprovement(ReadOnlySpan<double> trial, ReadOnlySpan<double> current, int slot) => trial[slot] < current[slot];

        public void Propose(TrialBatch batch, ref BatchRandom random)
        {
            for (var set = 0; set < batch.SetCount; set++)
            {
                for (var slot = 0; slot < batch.Stride; slot++)
                {
                    var stream = NormalTrials.StreamOf(streams, batch.FirstSet + set, slot);
                    for (var i = 0; i < batch.SetSize; i++)
                    {
                        batch.PreviousOf(set)[i * batch.Stride + slot] = NormalTrials.NextNormal(ref stream);
                    }
                }
            }

            model.Transform(batch, batch.Previous, withShift: true);
        }
    }
}
