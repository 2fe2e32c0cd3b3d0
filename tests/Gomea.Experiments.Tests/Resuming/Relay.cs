using System.Text.Json;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Resuming;
using Gomea.Experiments.Running;
using Gomea.Experiments.Tests.Doubles;

namespace Gomea.Experiments.Tests.Resuming;

/// <summary>Runs a run in legs. Each has a runner of its own, and the legs take turns at two planners that share no input.</summary>
internal sealed class Relay : IDisposable
{
    private readonly Bench[] benches = [new(), new()];
    private int legs;

    public Relay(string experiment)
    {
        Run = benches[0].Plan(experiment)[0];
        Blobs = new FileBlobStore(benches[0].Folder.Root);
    }

    public RunSummary Run { get; set; }

    public IBlobStore Blobs { get; set; }

    /// <summary>The paths of the checkpoints, oldest first.</summary>
    public string[] Files => [.. Directory.GetFiles(benches[0].Folder["checkpoints"], "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];

    /// <summary>All that a run reports, but for times and how it got there.</summary>
    public static string Numbers(RunOutcome outcome) => JsonSerializer.Serialize(
        new
        {
            Summary = outcome.Summary with { Seconds = 0, StartedAt = null, FinishedAt = null, Threads = null, ResumedFrom = null, Notes = null },
            Points = outcome.History.Points.Select(point => point with { Seconds = 0 }),
            Fronts = outcome.History.Fronts.Select(frame => frame with { Seconds = 0 }),
            outcome.History.Linkage,
            outcome.History.Trail,
            outcome.Result?.Rows,
        },
        ResultJson.Compact);

    public RunOutcome Undisturbed()
    {
        using var runner = new Runner(Run, benches[0].Planner, 1);
        runner.Advance(null, default);
        return runner.Finish();
    }

    public Runner NextRunner(TimeSpan? interval = null, int? attempt = null) =>
        new(Run, benches[++legs % 2].Planner, 2 - legs % 2) { Checkpoints = new Checkpoints(Blobs, "checkpoints/", attempt ?? legs) { Interval = interval ?? TimeSpan.MaxValue } };

    /// <summary>Pauses after some generations. Gives the outcome if the run ends before that.</summary>
    public RunOutcome? Leg(int generations, TimeSpan? interval = null, int? attempt = null)
    {
        using var runner = NextRunner(interval, attempt);
        return runner.Advance(() => --generations == 0, default) ? runner.Finish() : null;
    }

    public RunOutcome LastLeg() => Leg(int.MaxValue)!;

    public void Dispose() => Array.ForEach(benches, bench => bench.Dispose());
}
