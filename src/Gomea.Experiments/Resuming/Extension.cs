using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using static System.FormattableString;

namespace Gomea.Experiments.Resuming;

/// <summary>Whether a run that has ended can go on under other stop rules.</summary>
internal static class Extension
{
    /// <summary>Why no rules would let it, or null.</summary>
    public static string? Obstacle(RunSummary run) =>
        !run.IsFinished ? "It has not ended."
        : run.Status == RunStatus.Failed ? "It failed."
        : run.Origin is not null ? "It was imported."
        : run.StudyLine is not null && run.Status == RunStatus.Completed ? "Its study's later rounds were chosen from its result."
        : run.StopReason == StopReason.Converged ? "It has converged."
        : null;

    /// <summary>Why these rules would not let it, or null.</summary>
    public static string? Refusal(RunSummary run, StopRules rules) => Obstacle(run)
        ?? Spent("evaluations", rules.Evaluations, run.StopReason == StopReason.Evaluations ? run.Stop.Evaluations : run.Evaluations)
        ?? Spent("seconds", rules.Seconds, run.StopReason == StopReason.Seconds ? run.Stop.Seconds : run.Seconds)
        ?? Spent("generations", rules.Generations, run.Generations)
        ?? Reached(run, rules.Target);

    private static string? Spent(string key, double? limit, double? used) => limit <= used ? Invariant($"'{key}' must be more than {used:0.###}.") : null;

    private static string? Reached(RunSummary run, double? target) => (target, run.Best ?? run.Igd) switch
    {
        (not null, null) when run.Objectives.Count > 1 && run.Stop.Target is null => "It has no IGD, so it cannot take a 'target'.",
        ({ } aim, { } value) when (run.Objectives is [{ Maximize: true }] ? value >= aim : value <= aim) && (run.StopReason == StopReason.Target || aim != run.Stop.Target) =>
            Invariant($"It has reached {value:g6}, so 'target' must lie beyond that."),
        _ => null,
    };
}
