using System.Diagnostics;
using System.Numerics;
using Gomea.Compute;
using Gomea.Compute.Checks;
using Gomea.Optimization;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Benchmarks.Devices;

/// <summary>The seconds of one partial evaluation of a whole population, on each path.</summary>
/// <param name="Operations">The multiply-adds in each subfunction: the dissertation's β.</param>
internal sealed record SpeedUp(int Subfunctions, int Operations, double CpuSeconds, double DeviceSeconds)
{
    public double Factor => CpuSeconds / DeviceSeconds;
}

/// <summary>
/// The speed-up of a device by the number and the cost of the subfunctions in a partial evaluation (dissertation 4.5). Both paths
/// are the ones that runs take, so the time includes the trial's values, the transfers and the decisions.
/// </summary>
internal static class SpeedUpMap
{
    public const int Solutions = 128;

    private const double SecondsPerPath = 0.05;

    // After a cell this slow, the rest of its row is left out.
    private const double SlowestSeconds = 0.25;

    public static IReadOnlyList<int> SubfunctionCounts { get; } = [1, 8, 64, 512, 4096];

    public static IReadOnlyList<int> OperationCounts { get; } = [1, 4, 16, 64, 256, 1024];

    /// <summary>The cells, row by row, each measured when it is asked for.</summary>
    public static IEnumerable<SpeedUp> Measure(ComputeDevice device, WorkerTeam workers)
    {
        foreach (var subfunctions in SubfunctionCounts)
        {
            foreach (var operations in OperationCounts)
            {
                var cell = Measure(device, subfunctions, operations, workers);
                yield return cell;
                if (Math.Max(cell.CpuSeconds, cell.DeviceSeconds) > SlowestSeconds)
                {
                    break;
                }
            }
        }
    }

    public static SpeedUp Measure(ComputeDevice device, int subfunctions, int operations, WorkerTeam workers)
    {
        var workload = Workload(subfunctions, operations);
        var cpuSeconds = Time(workload.Problem, workers);
        using var session = device.Open();
        workload.MoveTo(session);
        var deviceSeconds = Time(workload.Problem, workers);
        return session.Shortage is { } shortage ? throw new DeviceMemoryException(shortage) : new(subfunctions, operations, cpuSeconds, deviceSeconds);
    }

    public static DeviceWorkload Workload(int subfunctions, int operations) => BenchmarkWorkload.Of(
        new SubfunctionProblem<BusyKernel>(subfunctions, 1, SumDefinition.UnitRange, IndexSets.Windows(subfunctions, 1, 1), new BusyKernel(operations)))!;

    // The fastest of at least two, as the first may compile.
    private static double Time(Problem problem, WorkerTeam workers)
    {
        var mixing = new BlindMixing(problem, LinkageModel.Univariate(problem.Dimension), Solutions, seed: 1, workers);
        var (fastest, whole) = (double.PositiveInfinity, Stopwatch.StartNew());
        for (var round = 0; round < 2 || whole.Elapsed.TotalSeconds < SecondsPerPath; round++)
        {
            var began = Stopwatch.GetTimestamp();
            mixing.MixAll();
            fastest = Math.Min(fastest, (double)(Stopwatch.GetTimestamp() - began) / Stopwatch.Frequency);
        }

        return fastest;
    }

    private readonly struct BusyKernel(int operations) : ITermKernel
    {
        public bool IsCostly => true;

        public TermLayout Layout => new(new Term(TermKind.Busy, Amplitude: operations));

        public int TotalOf(int subfunction) => 0;

        public Vector<double> Evaluate(int subfunction, SolutionLanes x)
        {
            Vector<double> value = x[subfunction], result = value;
            for (var i = 0; i < operations; i++)
            {
                result = Vector.MultiplyAddEstimate(result, new Vector<double>(0.5), value);
            }

            return result;
        }
    }
}
