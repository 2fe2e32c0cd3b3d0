using System.Diagnostics;
using Gomea.Compute;
using Gomea.Optimization.Algorithms;
using static System.FormattableString;

namespace Gomea.Experiments.Devices;

/// <summary>
/// Finds out whether a GPU pays (dissertation 4.4.3) by starting the run's own algorithm on each path for a moment, so that the
/// population, the batches and the host's share of the work are the real ones. What those trials find is thrown away.
/// </summary>
internal static class PathTiming
{
    // A smaller gain is within the noise of so short a measurement.
    private const double LeastGain = 1.2;
    private const int MostWindows = 6;

    private static readonly TimeSpan WarmUp = TimeSpan.FromMilliseconds(100), Window = TimeSpan.FromMilliseconds(250);

    public static DeviceChoice Choose(DeviceWorkload workload, ComputeDevice device, int sharers, Func<IOptimizer> createOptimizer)
    {
        double onDevice;
        using (var session = device.Open(sharers))
        {
            try
            {
                workload.MoveTo(session);
                onDevice = EvaluationsPerSecond(createOptimizer());
            }
            finally
            {
                workload.MoveTo(null);
            }

            if (session is { Shortage: { } shortage, Admitted: 0 })
            {
                throw new DeviceMemoryException(shortage);
            }
        }

        return Judge(device.Name, onDevice, EvaluationsPerSecond(createOptimizer()));
    }

    public static DeviceChoice Judge(string deviceName, double onDevice, double onCpu) => new(
        onDevice > LeastGain * onCpu ? "gpu" : DeviceChoice.Cpu,
        Invariant($"In a short trial {deviceName} made {onDevice:#,0.#} evaluations a second, and the CPU {onCpu:#,0.#}."));

    // The first step makes the first population, and the next compiles. A window too short for any trial is doubled.
    private static double EvaluationsPerSecond(IOptimizer optimizer)
    {
        optimizer.Step();
        var rate = RateOver(WarmUp, optimizer);
        for (var attempt = 0; attempt < MostWindows && !optimizer.HasConverged && (attempt == 0 || rate == 0); attempt++)
        {
            rate = RateOver(Window * (1 << attempt), optimizer);
        }

        return rate;
    }

    private static double RateOver(TimeSpan window, IOptimizer optimizer)
    {
        using var deadline = new CancellationTokenSource(window);
        var (before, watch) = (optimizer.Evaluations, Stopwatch.StartNew());
        while (watch.Elapsed < window && !optimizer.HasConverged)
        {
            optimizer.Step(double.PositiveInfinity, deadline.Token);
        }

        return (optimizer.Evaluations - before) / watch.Elapsed.TotalSeconds;
    }
}
