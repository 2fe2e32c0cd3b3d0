using Gomea.Experiments.Results;

namespace Gomea.Experiments.Services;

/// <param name="CreatedAt">In UTC.</param>
/// <param name="RunCounts">The number of runs in each status that occurs.</param>
public sealed record ExperimentSummary(long Id, string Name, DateTime CreatedAt, IReadOnlyDictionary<RunStatus, int> RunCounts)
{
    private static readonly RunStatus[] Precedence = [RunStatus.Running, RunStatus.Queued, RunStatus.Paused, RunStatus.Failed, RunStatus.Cancelled];

    public string? Description { get; init; }

    public IReadOnlyList<string> Tags { get; init; } = [];

    public string? Notes { get; init; }

    /// <summary>Whether its study may still add runs.</summary>
    public bool IsGrowing { get; init; }

    /// <summary>Whether it has an experiment file, which imported results may lack.</summary>
    public bool HasFile { get; init; }

    public int RunCount => RunCounts.Values.Sum();

    public int FinishedCount => Count(RunStatus.Completed) + Count(RunStatus.Cancelled) + Count(RunStatus.Failed);

    /// <summary>An experiment that has begun stays running between its runs, and between the rounds of its study.</summary>
    public RunStatus Status => Precedence.FirstOrDefault(RunCounts.ContainsKey, RunStatus.Completed) switch
    {
        RunStatus.Queued when Count(RunStatus.Completed) > 0 => RunStatus.Running,
        RunStatus.Completed or RunStatus.Failed or RunStatus.Cancelled when IsGrowing => RunStatus.Running,
        var status => status,
    };

    public int Count(RunStatus status) => RunCounts.GetValueOrDefault(status);
}
