using Gomea.Compute;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;

namespace Gomea.Experiments.Devices;

/// <summary>Decides where one run's problems are computed, and holds its share of the device. A run that starts again repeats the choices on its record.</summary>
internal sealed class DevicePlacement(RunSummary planned, DeviceAccess access, int threads) : IDisposable
{
    private const string OnCpu = "The run is on the CPU.";

    private volatile DeviceChoice[] choices = [.. planned.DeviceChoices ?? []];
    private volatile DeviceSession? session;

    /// <summary>Stands still during self-tests and timing.</summary>
    public RunClock? Clock { get; set; }

    /// <summary>Why the run got less of a device than it wanted.</summary>
    public string[] Fallbacks => [.. choices.Where(choice => choice.IsFallback).Select(choice => choice.Reason).Distinct()];

    /// <summary>The choices so far. Before the run begins, those that it is to repeat.</summary>
    public IReadOnlyList<DeviceChoice> Choices { get => choices; set => choices = [.. value]; }

    /// <summary>How many problems have been placed.</summary>
    public int Placed { get; set; }

    private DeviceRequest Request => planned.RequestedDevice;

    private string DeviceKind => Request == DeviceRequest.Emulated ? "emulated" : "gpu";

    /// <summary>A summary with where the run is. Any thread may ask.</summary>
    public RunSummary Describe(RunSummary run)
    {
        var made = choices;
        var onDevice = Array.Find(made, choice => choice.Device != DeviceChoice.Cpu);
        return run with
        {
            Device = onDevice?.Device ?? DeviceChoice.Cpu,
            DeviceName = onDevice is null ? null : session?.Device.Name ?? planned.DeviceName,
            DeviceChoices = made.Length > 0 ? made : null,
            Notes = Fallbacks is { Length: > 0 } notes ? notes : null,
        };
    }

    /// <param name="createOptimizer">Makes the run's optimizer for the problem, wherever that is at the time.</param>
    public void Place(Problem problem, Func<IOptimizer> createOptimizer)
    {
        if (Request == DeviceRequest.Cpu)
        {
            return;
        }

        var (index, workload) = (Placed++, Workloads.Of(problem));
        var choice = choices.ElementAtOrDefault(index);
        if (choice?.Device != DeviceChoice.Cpu)
        {
            choice = workload is null ? StayOnCpu("This problem has no GPU kernels.")
                : Request == DeviceRequest.Auto && choice is null && workload.Operations < access.LeastOperations ? StayOnCpu("This problem is too small to gain from a GPU.")
                : Request != DeviceRequest.Emulated && access.Devices.Absence is { } absence ? (choice is null ? StayOnCpu(absence) : GiveWay(absence))
                : ChooseOffTheClock(workload, choice, index, createOptimizer);
        }

        Record(index, choice);
        if (choice.Device != DeviceChoice.Cpu)
        {
            Move(workload!, session!, index);
        }
    }

    /// <summary>The run's share of a device, for a checkpoint that was taken on one.</summary>
    public DeviceSession Reopen() => session ??= Candidates().FirstOrDefault(device => device.Obstacle is null)?.Open(access.Sharers)
        ?? throw new DeviceException("This machine has no GPU that works.");

    public void Dispose() => session?.Dispose();

    private static DeviceChoice GiveWay(string reason) => new(DeviceChoice.Cpu, $"{reason} {OnCpu}") { IsFallback = true };

    private IReadOnlyList<ComputeDevice> Candidates() => session is not null ? [session.Device] : Request == DeviceRequest.Emulated ? [access.Devices.Emulator] : access.Devices.Gpus;

    private DeviceChoice StayOnCpu(string reason) => Request == DeviceRequest.Auto ? new(DeviceChoice.Cpu, reason) : GiveWay(reason);

    private DeviceChoice ChooseOffTheClock(DeviceWorkload workload, DeviceChoice? earlier, int index, Func<IOptimizer> createOptimizer)
    {
        // Finding these is the run's own work, and the timing would otherwise do it for free.
        _ = workload.Problem.StartingPoints;
        Clock?.Stop();
        try
        {
            var devices = Candidates();
            string? Objection(ComputeDevice device) => device.Obstacle ?? device.Test(workload.Kernels).Verdict(device.Name);
            if (devices.FirstOrDefault(device => Objection(device) is null) is not { } sound)
            {
                return GiveWay(Objection(devices[0]) ?? $"{devices[0].Name} lacked the memory for its self-test.");
            }

            session ??= sound.Open(access.Sharers);
            return earlier ?? (Request == DeviceRequest.Auto
                ? access.Remember($"{sound.Name}|{threads}|{index}|{planned.Problem}|{planned.Algorithm}", () => PathTiming.Choose(workload, sound, access.Sharers, createOptimizer))
                : new(DeviceKind, "The experiment asked for it."));
        }
        catch (DeviceException fault)
        {
            return GiveWay(fault.Message);
        }
        finally
        {
            Clock?.Start();
        }
    }

    private void Move(DeviceWorkload workload, DeviceSession target, int index)
    {
        workload.MoveTo(target);
        var (create, hasFitted) = (workload.Problem.DevicePopulations!, false);
        workload.Problem.DevicePopulations = (size, workers) =>
        {
            var population = create(size, workers);
            if (population is null)
            {
                Record(index, hasFitted ? new(DeviceKind, $"{target.Shortage} The populations that started from then on are on the CPU.") { IsFallback = true } : GiveWay(target.Shortage!));
            }

            hasFitted |= population is not null;
            return population;
        };
    }

    private void Record(int index, DeviceChoice choice) => choices = [.. choices.Take(index), choice, .. choices.Skip(index + 1)];
}
