using System.Diagnostics;
using System.Text.Json.Nodes;
using Gomea.Analysis.Statistics;
using Gomea.Browser.Tests.Harness;

namespace Gomea.Performance.Suites;

/// <summary>The queue, with real processes on loopback: faults, the gain from a second worker, and the cost of a run in the default set-up.</summary>
internal static class ClusterSuite
{
    private static readonly TimeSpan Freeze = TimeSpan.FromSeconds(14);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    private static readonly string[] Compared = ["seed", "status", "stopReason", "evaluations", "generations", "best", "igd", "hypervolume"];

    public static IEnumerable<PerformanceCase> Cases() =>
    [
        new("faults", bench => FaultsAsync(bench).GetAwaiter().GetResult()),
        new("two-workers", bench => TwoWorkersAsync(bench).GetAwaiter().GetResult()),
        new("tiny-runs", bench => TinyRunsAsync(bench).GetAwaiter().GetResult()),
    ];

    private static string Experiment(string problem, int dimension, int seeds, string stop) =>
        $$"""{ "problems": [{ "name": "{{problem}}", "dimension": {{dimension}} }], "seeds": [{{string.Join(", ", Enumerable.Range(1, seeds))}}], "stop": { {{stop}} } }""";

    private static async Task FaultsAsync(Bench bench)
    {
        // Faults in the long runs meet checkpoints, and those in the short ones meet claims and results.
        string[] experiments =
            [Experiment("rosenbrock", 2000, 60, "\"generations\": 2500"), Experiment("zdt3", 30, 100, "\"generations\": 30"), Experiment("zdt1", 100, 40, "\"generations\": 600")];
        var undisturbed = await Task.WhenAll(experiments.Select(json => (Json: json, Folder: bench.NewFolder())).ToList().Select(each => Task.Run(() => CommandRun.Of(each.Json, 1, each.Folder))));
        await using var cluster = await LoopbackCluster.StartAsync(bench, checkpointSeconds: "0.3");
        await cluster.AddWorkerAsync();
        await cluster.AddWorkerAsync();
        foreach (var experiment in experiments)
        {
            await cluster.Server.SubmitAsync(experiment);
        }

        var faults = await DisturbAsync(cluster);
        var (same, resumed) = (0, 0);
        foreach (var (index, expected) in undisturbed.Index())
        {
            foreach (var (run, twin) in (await cluster.Server.GetAsync($"api/experiments/{index + 1}"))["runs"]!.AsArray().Zip(expected.Runs))
            {
                var isSame = Compared.All(key => JsonNode.DeepEquals(run![key], twin[key]))
                    && (await cluster.Server.DownloadAsync($"api/runs/{run!["id"]}/files/solutions.csv")).SequenceEqual(File.ReadAllBytes(expected.FileOf(twin, "solutions.csv")));
                same += isSame ? 1 : 0;
                resumed += run!["resumedFrom"] is null ? 0 : 1;
            }
        }

        var changes = cluster.ReadChanges();
        bench.AtLeast("runs that completed exactly once", changes.Where(change => change.Status == "Completed").CountBy(change => change.RunId).Count(run => run.Value == 1), 200);
        bench.AtLeast("runs with the undisturbed numbers and solutions", same, 200);
        bench.Note("runs that went on from a checkpoint", resumed);
        foreach (var kind in faults.GroupBy(fault => fault.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal))
        {
            var delays = kind.Select(fault => SecondsToResume(fault, changes)).OfType<double>().DefaultIfEmpty(double.NaN).ToList();
            bench.Note($"workers {kind.Key}", kind.Count());
            bench.Note($"until the run of a {kind.Key} worker resumes, median", Quantiles.Median(delays), "s");
            bench.AtMost("the same, longest", delays.Max(), 15, "s");
        }
    }

    // Every few seconds a worker is killed and replaced, or frozen. The database crashes once, half way.
    private static async Task<List<Fault>> DisturbAsync(LoopbackCluster cluster)
    {
        var (random, faults, hasRestarted) = (new Random(9), new List<Fault>(), false);
        var (frozen, thawing, end) = ("", Task.CompletedTask, DateTime.UtcNow + Patience);
        while (true)
        {
            await Task.Delay(TimeSpan.FromSeconds(2 + 3 * random.NextDouble()));
            var left = cluster.CountUnfinished();
            if (left == 0 || DateTime.UtcNow > end)
            {
                await thawing;
                return faults;
            }

            var awake = cluster.Workers.FindAll(worker => thawing.IsCompleted || worker.Name != frozen);
            var victim = awake[random.Next(awake.Count)];
            if (left < 100 && !hasRestarted)
            {
                await cluster.Postgres.StopAsync(abruptly: true);
                await cluster.Postgres.ResumeAsync();
                hasRestarted = true;
            }
            else if (thawing.IsCompleted && random.Next(2) == 0)
            {
                faults.Add(new Fault("frozen", frozen = victim.Name, DateTime.UtcNow));
                await victim.SignalAsync("STOP");
                thawing = Task.Delay(Freeze).ContinueWith(_ => victim.SignalAsync("CONT"), TaskScheduler.Default).Unwrap();
            }
            else
            {
                faults.Add(new Fault("killed", victim.Name, DateTime.UtcNow));
                cluster.Workers.Remove(victim);
                await victim.DisposeAsync();
                await cluster.AddWorkerAsync();
            }
        }
    }

    // Null if the worker had no run at that moment.
    private static double? SecondsToResume(Fault fault, IReadOnlyList<StatusChange> changes) =>
        changes.FirstOrDefault(change => change.Worker == fault.Worker && change.At > fault.At.AddSeconds(1)) is { Status: "Queued" } lost
            ? (changes.FirstOrDefault(change => change.RunId == lost.RunId && change.At >= lost.At && change.Status == "Running")?.At - fault.At)?.TotalSeconds ?? double.PositiveInfinity
            : null;

    private static async Task TwoWorkersAsync(Bench bench)
    {
        await using var cluster = await LoopbackCluster.StartAsync(bench);
        async Task<double> TimeAsync(int seeds, int generations)
        {
            var began = Stopwatch.GetTimestamp();
            await cluster.Server.SubmitAsync(Experiment("rosenbrock", 10_000, seeds, $"\"generations\": {generations}"));
            while (cluster.CountUnfinished() > 0)
            {
                await Task.Delay(200);
            }

            return Stopwatch.GetElapsedTime(began).TotalSeconds;
        }

        List<(double Short, double Long)> seconds = [];
        while (cluster.Workers.Count < 2)
        {
            // A new process first compiles its code.
            await cluster.AddWorkerAsync();
            await TimeAsync(16 * cluster.Workers.Count, 50);
            seconds.Add((await TimeAsync(12, 1400), await TimeAsync(20, 3000)));
        }

        bench.Note("20 runs on one worker of one thread", seconds[0].Long, "s");
        bench.AtLeast("two such workers finish them sooner by", seconds[0].Long / seconds[1].Long, 1.8, "×");
        bench.Note("a new worker's first 12 shorter runs", seconds[0].Short, "s");
        bench.Note("with a second new worker, sooner by", seconds[0].Short / seconds[1].Short, "×");
    }

    private static async Task TinyRunsAsync(Bench bench)
    {
        const int Runs = 1000;
        await using var server = new DashboardServer();
        await server.StartAsync();
        var began = Stopwatch.GetTimestamp();
        var id = await server.SubmitAsync(Experiment("sphere", 5, Runs, "\"generations\": 3"));
        while ((string?)(await server.GetAsync($"api/runs/{Runs}"))["status"] is "queued" or "running")
        {
            await Task.Delay(100);
        }

        var seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        var completed = (await server.GetAsync($"api/experiments/{id}"))["runs"]!.AsArray().Count(run => (string?)run!["status"] == "completed");
        bench.AtLeast("tiny runs through SQLite, of 1,000", completed / seconds, 20, "a second");
    }

    private sealed record Fault(string Kind, string Worker, DateTime At);
}
