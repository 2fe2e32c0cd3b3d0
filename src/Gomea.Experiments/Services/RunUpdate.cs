using Gomea.Experiments.Results;
using Gomea.Experiments.Running;

namespace Gomea.Experiments.Services;

/// <summary>News of a run: its progress, or a change of its status.</summary>
public sealed record RunUpdate(long RunId, long ExperimentId, RunStatus Status)
{
    /// <summary>From 0 to 1.</summary>
    public double Progress { get; init; }

    /// <summary>Null where only the status changed.</summary>
    public HistoryPoint? Latest { get; init; }

    /// <summary>The current front, for several objectives.</summary>
    public IReadOnlyList<double[]>? Front { get; init; }

    /// <summary>The front as it was last measured, for a problem with validation data.</summary>
    public ValidatedFront? Validation { get; init; }

    public double EvaluationsPerSecond { get; init; }

    public bool IsDeleted { get; init; }
}
