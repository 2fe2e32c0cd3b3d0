using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Compute.Checks;

/// <summary>Mixes a population with uniform values from the initial range and keeps half by chance, so that any two paths make the same trials.</summary>
internal sealed class BlindMixing : ITrialSource, ITrialJudge
{
    private readonly Mixer mixer;
    private readonly SlotSet mixed;

    /// <summary>The population is made wherever the problem now is. Its first solution takes no part in the mixing.</summary>
    public BlindMixing(Problem problem, LinkageModel linkage, int size, ulong seed, WorkerTeam workers)
    {
        var (context, random) = (new SearchContext(problem, workers, new EvaluationLedger()), new RandomStream(seed));
        Population = context.StartPopulation(size, random.Split(), usesStartingPoints: false);
        mixer = new Mixer(Population, context, new MixingSchedule(problem, linkage), this, random.Split());
        mixed = new SlotSet(Population.Stride);
        mixed.Fill(1, size);
    }

    public Population Population { get; }

    public double AcceptWorse => 0.5;

    /// <summary>
    /// The largest relative difference between the totals of a device and of the CPU: after a full evaluation, and then
    /// after trials, a copy, a full evaluation of some solutions, and more trials.
    /// </summary>
    public static (double Full, double Partial) Compare(DeviceWorkload workload, DeviceSession session, LinkageModel linkage, int size, ulong seed)
    {
        workload.MoveTo(null);
        var onCpu = new BlindMixing(workload.Problem, linkage, size, seed, WorkerTeam.Single);
        workload.MoveTo(session);
        var onDevice = new BlindMixing(workload.Problem, linkage, size, seed, WorkerTeam.Single);
        workload.MoveTo(null);
        if (session.Shortage is { } shortage)
        {
            throw new DeviceMemoryException(shortage);
        }

        var full = Difference(onCpu.Population, onDevice.Population);
        onCpu.Exercise();
        onDevice.Exercise();
        return (full, Difference(onCpu.Population, onDevice.Population));
    }

    /// <summary>Each total is compared on a scale of its own, except among the many of a histogram.</summary>
    public static double Difference(Population expected, Population actual)
    {
        const int MostOwnScales = 16;
        var (totals, stride) = (expected.Problem.TotalCount, expected.Stride);
        return Enumerable.Range(0, Math.Min(totals, MostOwnScales))
            .Select(total => (total * stride)..((total + 1 < MostOwnScales ? total + 1 : totals) * stride))
            .Select(rows => KernelCheck.ErrorOf(expected.Totals.AsSpan(rows), actual.Totals.AsSpan(rows)))
            .Append(KernelCheck.ErrorOf(expected.Variables, actual.Variables))
            .Max();
    }

    /// <summary>One trial for each linkage set.</summary>
    public void MixAll()
    {
        foreach (var colour in mixer.ShuffleColours())
        {
            mixer.Mix(colour, mixed, this);
        }
    }

    public bool IsImprovement(ReadOnlySpan<double> trial, ReadOnlySpan<double> current, int slot) => false;

    public void Propose(TrialBatch batch, ref BatchRandom random)
    {
        var (range, at) = (Population.Problem.InitialRange, 0);
        foreach (var variable in batch.AllVariables)
        {
            var (low, high) = range[variable];
            for (var end = at + batch.Stride; at < end; at++)
            {
                batch.Previous[at] = low + (high - low) * random.Scalar.NextDouble();
            }
        }
    }

    private void Exercise()
    {
        MixAll();
        Population.CopyFrom(Population, 1, Population.Size - 1);
        var refreshed = new SlotSet(Population.Stride);
        refreshed.Fill(1, 3);
        Population.Evaluate(refreshed);
        MixAll();
    }
}
