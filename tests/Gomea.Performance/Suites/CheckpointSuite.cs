using System.Diagnostics;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Resuming;
using Gomea.Experiments.Running;

namespace Gomea.Performance.Suites;

/// <summary>What a checkpoint costs, and how near the memory estimate comes. Single quotes stand for double ones.</summary>
internal static class CheckpointSuite
{
    private static readonly (string Name, string Problem, string Algorithm, int Generations)[] Runs =
    [
        ("sphere-1000000", "'sphere', 'dimension': 1000000", "'rv-gomea'", 20),
        ("zdt1-10000", "'zdt1', 'dimension': 10000", "'mo-rv-gomea'", 40),
        ("lm-cma-es", "'sphere', 'dimension': 200000", "'lm-cma-es'", 10),
        ("brachytherapy", "'brachytherapy'", "'mo-rv-gomea'", 3),
        ("registration", "'registration', 'fixed': 'breathing-phantom', 'warmStart': false, 'generationsPerLevel': 1", "'mo-rv-gomea'", 4),
    ];

    public static IEnumerable<PerformanceCase> Cases() => Runs.Select(run => new PerformanceCase(run.Name, bench =>
    {
        var experiment = $"{{ 'problems': {{ 'name': {run.Problem} }}, 'algorithms': {{ 'name': {run.Algorithm} }}, 'stop': {{ 'generations': {run.Generations} }} }}".Replace('\'', '"');
        var (idle, whole) = (bench.Gomea("""{ "problems": { "name": "sphere", "dimension": 2 }, "stop": { "generations": 500 } }"""), bench.Gomea(experiment, threads: 2));
        bench.Note("estimated memory", (long)whole.Runs[0]["memoryBytes"]! / 1e6, "MB");
        bench.Note("peak memory beyond a tiny run's, against the estimate", (double)(whole.PeakBytes - idle.PeakBytes) / (long)whole.Runs[0]["memoryBytes"]!);
        SaveAndResume(bench, experiment, run.Generations - 1);
    }));

    private static void SaveAndResume(Bench bench, string experiment, int generations)
    {
        using var locator = new FolderLocator(bench.NewFolder());
        var (planner, blobs) = (new RunPlanner(ExperimentCatalog.Default, locator), new FileBlobStore(bench.NewFolder()));
        var run = planner.Plan(experiment).Runs[0];
        Runner Create() => new(run, planner, 2) { Checkpoints = new Checkpoints(blobs, "checkpoints/", 1) { Interval = TimeSpan.MaxValue } };
        using (var first = Create())
        {
            first.Advance(() => --generations == 0, default);
            bench.Note("a checkpoint", blobs.Keys("checkpoints/")[0].Length / 1e6, "MB");
            bench.Note("saving it", Seconds(() => first.Save()) / bench.Slowdown, "ref. s");
        }

        using var second = Create();
        bench.Note("resuming from it", Seconds(() => second.Advance(null, new CancellationToken(canceled: true))) / bench.Slowdown, "ref. s");
    }

    private static double Seconds(Action action)
    {
        var began = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }
}
