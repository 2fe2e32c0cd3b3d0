using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;
using Gomea.Benchmarks.Devices;
using Gomea.Compute;
using Gomea.Compute.Checks;
using Gomea.Optimization.Threading;
using static System.FormattableString;

namespace Gomea.Experiments.Devices;

/// <summary>What the Devices page and <c>gomea devices</c> show. It keeps the last results, so that a page finds them again.</summary>
/// <param name="threads">Those of a run, with which the CPU path is timed.</param>
internal sealed class DeviceSurvey(DeviceSet devices, int threads)
{
    public const string EmulatorCaution = "The emulator's times say nothing about a GPU.";

    private readonly ConcurrentDictionary<ComputeDevice, IReadOnlyList<SelfTest>> tests = new();
    private readonly ConcurrentDictionary<ComputeDevice, IReadOnlyList<SpeedUp>> maps = new();
    private readonly Lock measuring = new();

    /// <summary>The GPUs and then the emulator. The first call may load the drivers.</summary>
    public IReadOnlyList<ComputeDevice> All => [.. devices.Gpus, devices.Emulator];

    public string? Absence => devices.Absence;

    public string Cpu => Invariant($"{RuntimeInformation.ProcessArchitecture}, {Vector<byte>.Count * 8}-bit vectors, {threads} {(threads == 1 ? "thread" : "threads")} for a run");

    public IReadOnlyList<SelfTest> TestsOf(ComputeDevice device) => tests.GetValueOrDefault(device, []);

    public IReadOnlyList<SpeedUp> MapOf(ComputeDevice device) => maps.GetValueOrDefault(device, []);

    /// <summary>The verdicts are the ones that runs go by.</summary>
    public IReadOnlyList<SelfTest> Test(ComputeDevice device) => tests[device] = [.. Workloads.Families.Select(device.Test)];

    /// <summary>Measures the speed-up map, on one device at a time. It ends early on cancellation.</summary>
    /// <exception cref="DeviceException">The device cannot run the benchmarks' kernels.</exception>
    public IReadOnlyList<SpeedUp> Measure(ComputeDevice device, Action? progressed, CancellationToken cancellation)
    {
        if ((device.Obstacle ?? device.Test(BenchmarkWorkload.Kernels).Verdict(device.Name)) is { } objection)
        {
            throw new DeviceException(objection);
        }

        lock (measuring)
        {
            using var workers = new WorkerTeam(threads);
            maps[device] = [];
            foreach (var cell in SpeedUpMap.Measure(device, workers).TakeWhile(_ => !cancellation.IsCancellationRequested))
            {
                maps[device] = [.. maps[device], cell];
                progressed?.Invoke();
            }

            return maps[device];
        }
    }
}
