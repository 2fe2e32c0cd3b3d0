using Gomea.Experiments.Devices;
using Gomea.Experiments.Running;
using Gomea.Experiments.Store;

namespace Gomea.Experiments.Work;

/// <summary>What a run asks of its worker.</summary>
internal sealed record RunNeeds(string Device, string? Program, long MemoryBytes)
{
    public static RunNeeds Of(RunRow run) => new(run.Device, run.Program, run.MemoryBytes);

    /// <summary>Whether the worker could take the run if it had no other.</summary>
    public bool AreMetBy(WorkerRow worker) => HasMeans(worker) && MemoryBytes <= worker.MemoryBytes;

    /// <summary>Why none of these workers can ever take the run, or null if one can.</summary>
    public string? Obstacle(IReadOnlyList<WorkerRow> workers)
    {
        var device = Device switch { DeviceChoice.Cpu => "the CPU", "gpu" => "a GPU", _ => "the emulated device" };
        return workers.Any(AreMetBy) ? null
            : workers.Count == 0 ? "No worker is running. Start one with 'gomea worker'."
            : !workers.Any(worker => worker.Devices.Contains(Device)) ? $"No worker offers {device}."
            : !workers.Any(HasMeans) ? $"No worker that offers {device} has the program '{Program}'."
            : $"It needs about {MemoryBudget.Text(MemoryBytes)} of memory, and the largest worker that could take it allows {MemoryBudget.Text(workers.Where(HasMeans).Max(worker => worker.MemoryBytes))}.";
    }

    public bool HasMeans(WorkerRow worker) => worker.Devices.Contains(Device) && (Program is null || worker.Programs.Contains(Program));
}
