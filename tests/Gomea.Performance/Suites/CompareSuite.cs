using System.Diagnostics;
using Gomea.Analysis.Statistics;
using Gomea.Browser.Tests.Harness;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Running;
using Gomea.Optimization.Threading;
using Microsoft.Playwright;

namespace Gomea.Performance.Suites;

/// <summary>How pages hold up under many runs and long runs. Each time is that of a whole page load in a browser, until the content shows.</summary>
internal static class CompareSuite
{
    private const int Rounds = 11;
    private const int RunsInExperiment = 100;
    private const double VisibleShare = 0.01;
    private const string Drawn = "document.querySelector('[data-chart] .scatterlayer .trace')";

    public static IEnumerable<PerformanceCase> Cases() =>
    [
        new("stored-runs", bench => InBrowserAsync(page => MeasureStoredRunsAsync(bench, page)).GetAwaiter().GetResult()),
        new("long-run", bench => InBrowserAsync(page => MeasureLongRunAsync(bench, page)).GetAwaiter().GetResult()),
    ];

    private static async Task InBrowserAsync(Func<IPage, Task> measure)
    {
        var path = Chromium.Find() ?? throw new FileNotFoundException("'chromium' is not on PATH.");
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Chromium.LaunchAsync(playwright, path);
        await measure(await browser.NewPageAsync());
    }

    // Both stores are filled with copies of one real experiment.
    private static async Task MeasureStoredRunsAsync(Bench bench, IPage page)
    {
        await using DashboardServer small = new(), large = new();
        await Task.WhenAll(small.StartAsync(), large.StartAsync());
        var (id, _) = await small.RunAsync($$"""
            { "name": "Sizes", "problems": [{ "name": "rosenbrock", "dimension": 10 }], "algorithms": [{ "name": "rv-gomea", "basePopulationSize": [10, 20, 40, 80] }],
              "seeds": [{{string.Join(',', Enumerable.Range(1, RunsInExperiment / 4))}}] }
            """);
        var bundle = await small.DownloadAsync($"api/experiments/{id}/bundle");
        foreach (var server in Enumerable.Repeat(small, 1000 / RunsInExperiment - 1).Concat(Enumerable.Repeat(large, 10_000 / RunsInExperiment)))
        {
            await server.ImportAsync("bundle.zip", bundle);
        }

        const string Listed = "document.querySelectorAll('tbody tr').length === 25";
        (string Name, string Path, string Ready)[] pages =
        [
            ("the history", "history", Listed),
            ("a search sorted by result", "history?search=rosenbrock+40&sort=result", Listed),
            ("a comparison of 100 runs", "compare?experiments=5", $"{Drawn} && document.querySelector('[data-table]')"),
        ];
        foreach (var (name, path, ready) in pages)
        {
            var (few, many) = await TimeAsync(page, new Uri(small.Address, path), new Uri(large.Address, path), ready);
            bench.AtMost($"{name}: 10,000 stored runs against 1,000", many / few, 2);
            bench.AtMost($"{name}: time with 10,000", many, 1, "s");
        }
    }

    private static async Task MeasureLongRunAsync(Bench bench, IPage page)
    {
        static string Experiment(int generations) => $$"""
            { "problems": [{ "name": "rastrigin", "dimension": 10, "initialRange": [-5, 5] }], "algorithms": ["l-bfgs"], "stop": { "generations": {{generations}} } }
            """;

        await using var server = new DashboardServer();
        await server.StartAsync();
        var (brief, lasting) = ((await server.RunAsync(Experiment(1000))).Runs[0], (await server.RunAsync(Experiment(1_000_000))).Runs[0]);
        bench.AtLeast("generations of the long run", (double)(await server.GetAsync($"api/runs/{lasting}"))["generations"]!, 1_000_000);
        var steps = StepsOf(Experiment(1_000_000));
        bench.Note("its steps of more than 1% of its progress", steps.Count);
        foreach (var (name, path) in new[] { ("its page", "runs/"), ("its comparison", "compare?runs=") })
        {
            var (few, many) = await TimeAsync(page, new Uri(server.Address, path + brief), new Uri(server.Address, path + lasting), Drawn);
            var values = await page.EvaluateAsync<double[]>("[...document.querySelector('[data-chart]').data.at(-1).y]");
            bench.AtMost($"{name}: a million generations against a thousand", many / few, 1.2);
            bench.AtMost($"{name}: steps that are not drawn", steps.Count(step => !values.Any(value => Math.Abs(value - step.After) < step.Height / 2)), 0);
        }
    }

    /// <summary>Runs the same search again, and looks at every generation.</summary>
    private static List<(double After, double Height)> StepsOf(string experiment)
    {
        using var locator = new FolderLocator(Environment.CurrentDirectory);
        var planner = new RunPlanner(ExperimentCatalog.Default, locator);
        var run = planner.Plan(experiment).Runs[0];
        var (algorithm, options) = planner.OpenAlgorithm(run.Algorithm);
        var optimizer = planner.OpenProblem(run.Problem).CreateOptimizer(new RunContext(algorithm, options, (ulong)run.Seed, run.Stop, WorkerTeam.Single));
        List<double> values = [];
        while (optimizer.Generations < run.Stop.Generations && optimizer.Step())
        {
            values.Add(optimizer.Observe().Front[0][0]);
        }

        return [.. values.Zip(values.Skip(1), (before, after) => (After: after, Height: before - after)).Where(step => step.Height > VisibleShare * (values[0] - values[^1]))];
    }

    /// <summary>The median seconds for two addresses in turn, after a first visit to each.</summary>
    private static async Task<(double, double)> TimeAsync(IPage page, Uri first, Uri second, string ready)
    {
        List<double>[] times = [[], []];
        for (var visit = 0; visit < 2 * (Rounds + 1); visit++)
        {
            await page.GotoAsync("about:blank");
            var began = Stopwatch.GetTimestamp();
            await page.GotoAsync((visit % 2 == 0 ? first : second).AbsoluteUri, new() { WaitUntil = WaitUntilState.Commit });
            await page.WaitForFunctionAsync($"() => Boolean({ready})", null, new() { PollingInterval = 10 });
            times[visit % 2].Add(Stopwatch.GetElapsedTime(began).TotalSeconds);
        }

        return (Quantiles.Median(times[0].Skip(1)), Quantiles.Median(times[1].Skip(1)));
    }
}
