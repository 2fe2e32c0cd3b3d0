using System.Text.Json.Nodes;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Running;

namespace Gomea.Experiments.Results;

public enum RunStatus
{
    Queued,
    Running,
    Paused,
    Completed,
    Cancelled,
    Failed,
}

public enum StopReason
{
    Target,
    Evaluations,
    Seconds,
    Generations,
    Converged,
}

/// <summary>A run as <c>runs.json</c>, the API and lists give it. What does not apply is null.</summary>
public sealed record RunSummary
{
    internal const string OwnOrigin = "gomea";

    public long Id { get; init; }

    /// <summary>The problem as run, with every default filled in.</summary>
    public required JsonObject Problem { get; init; }

    public required JsonObject Algorithm { get; init; }

    public long Seed { get; init; }

    public required StopRules Stop { get; init; }

    public RunStatus Status { get; init; }

    public StopReason? StopReason { get; init; }

    /// <summary>Why the run failed.</summary>
    public string? Error { get; init; }

    public double Evaluations { get; init; }

    public long Generations { get; init; }

    public double Seconds { get; init; }

    public DeviceRequest RequestedDevice { get; init; }

    /// <summary>Where it really ran: <c>cpu</c>, <c>gpu</c> or <c>emulated</c>.</summary>
    public string? Device { get; init; }

    /// <summary>The device's own name, unless it is the CPU.</summary>
    public string? DeviceName { get; init; }

    public IReadOnlyList<DeviceChoice>? DeviceChoices { get; init; }

    public int? Threads { get; init; }

    /// <summary>An estimate of the memory that the run needs.</summary>
    public long? MemoryBytes { get; init; }

    /// <summary>The generation of the checkpoint from which the run last went on.</summary>
    public long? ResumedFrom { get; init; }

    public double? Best { get; init; }

    public double? Igd { get; init; }

    /// <summary>Of the final front only.</summary>
    public double? IgdPlus { get; init; }

    public double? Hypervolume { get; init; }

    public double[]? ReferencePoint { get; init; }

    public int? Suggested { get; init; }

    /// <summary>The run's folder within a result folder.</summary>
    public string? Folder { get; init; }

    /// <summary>The problem with what sets it apart: "sphere 1000".</summary>
    public required string ProblemLabel { get; init; }

    public required string AlgorithmLabel { get; init; }

    /// <summary>The number of stored variables.</summary>
    public int Dimension { get; init; }

    public required IReadOnlyList<Objective> Objectives { get; init; }

    /// <summary>The linkage model that was used, also where the experiment said <c>auto</c>.</summary>
    public string? LinkageModel { get; init; }

    /// <summary>Why <c>auto</c> chose that model.</summary>
    public string? LinkageReason { get; init; }

    public IReadOnlyList<string>? Notes { get; init; }

    /// <summary>From 0 to 1: the way to the nearest stop rule.</summary>
    public double Progress { get; init; }

    public long? ExperimentId { get; init; }

    public string? ExperimentName { get; init; }

    /// <summary>In UTC.</summary>
    public DateTime? StartedAt { get; init; }

    public DateTime? FinishedAt { get; init; }

    /// <summary>In a study, the pair of a problem and an algorithm that the run continues, counted from 0.</summary>
    public int? StudyLine { get; init; }

    /// <summary>For an imported run: "gomea", "IOHprofiler" or "COCO".</summary>
    public string? Origin { get; init; }

    /// <summary>Whether another program made the run, so that the catalog does not know its problem.</summary>
    internal bool IsForeign => Origin is not (null or OwnOrigin);

    internal string ProblemName => (string)Problem["name"]!;

    internal string AlgorithmName => (string)Algorithm["name"]!;

    internal bool IsFinished => Status is RunStatus.Completed or RunStatus.Cancelled or RunStatus.Failed;

    /// <summary>The same configuration with another seed, not yet begun.</summary>
    internal RunSummary Again(long seed) => new()
    {
        Problem = Problem,
        Algorithm = Algorithm,
        Seed = seed,
        Stop = Stop,
        RequestedDevice = RequestedDevice,
        ProblemLabel = ProblemLabel,
        AlgorithmLabel = AlgorithmLabel,
        Dimension = Dimension,
        MemoryBytes = MemoryBytes,
        Objectives = Objectives,
        StudyLine = StudyLine,
    };
}
