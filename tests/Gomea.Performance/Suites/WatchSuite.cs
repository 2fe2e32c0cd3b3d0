using System.Text.Json.Nodes;
using Gomea.Analysis.Statistics;
using Gomea.Browser.Tests.Harness;
using Microsoft.Playwright;

namespace Gomea.Performance.Suites;

/// <summary>
/// What watching costs. A run of ten seconds on the command line is repeated, generation for generation, from the
/// dashboard's Start button. The browser is on the same machine, so a run on every core also has to share them with it.
/// </summary>
internal static class WatchSuite
{
    private const int Rounds = 3;

    /// <summary>Resolves when the run has ended, with how often its main chart was seen to change.</summary>
    private const string CountChanges = """
        () => new Promise(resolve => {
          let [changes, last] = [0, undefined];
          const timer = setInterval(() => {
            const data = document.querySelector("[data-chart]")?.data?.at(-1)?.x;
            changes += data === last ? 0 : 1;
            last = data;
            if (document.querySelector(".page-header .badge:is(.completed, .failed)")) {
              clearInterval(timer);
              resolve(changes);
            }
          }, 250);
        })
        """;

    public static IEnumerable<PerformanceCase> Cases() =>
        from setting in new[] { (Name: "one-thread", Threads: 1), (Name: "every-core", Threads: Environment.ProcessorCount) }
        from problem in new[] { (Name: "rosenbrock", Dimension: 100_000), (Name: "zdt3", Dimension: 5000), (Name: "dtlz7", Dimension: 1000) }
        select new PerformanceCase($"{setting.Name}/{problem.Name}", bench => MeasureAsync(bench, problem.Name, problem.Dimension, setting.Threads).GetAwaiter().GetResult());

    private static async Task MeasureAsync(Bench bench, string problem, int dimension, int threads)
    {
        string Experiment(string stop) => $$"""{ "problems": [{ "name": "{{problem}}", "dimension": {{dimension}} }], "stop": { {{stop}} } }""";

        var path = Chromium.Find() ?? throw new FileNotFoundException("'chromium' is not on PATH.");
        await using var server = new DashboardServer();
        await server.StartAsync("--threads", $"{threads}");
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Chromium.LaunchAsync(playwright, path);
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1366, Height = 900 } });
        var (ratios, rates) = (new List<double>(), new List<double>());
        for (var round = 1; round <= Rounds; round++)
        {
            var alone = bench.Gomea(Experiment("\"seconds\": 10"), threads).Runs[0];
            await OpenFormAsync(page, server, Experiment($"\"generations\": {alone["generations"]}"));
            await page.GetByRole(AriaRole.Button, new() { Name = "Start" }).ClickAsync();
            var changes = await page.EvaluateAsync<int>(CountChanges);
            var watched = (await server.GetAsync($"api/experiments/{round}"))["runs"]![0]!;
            ratios.Add(SecondsPerEvaluation(watched) / SecondsPerEvaluation(alone));
            rates.Add(changes / (double)watched["seconds"]!);
            await OpenFormAsync(page, server, Experiment(""));
        }

        bench.AtMost("time when watched, against the command line's", Quantiles.Median(ratios), 1.1);
        bench.Note("the same for the first run of a new server and browser", ratios[0]);
        bench.Note("redraws of the main chart", Quantiles.Median(rates), "a second");
    }

    private static double SecondsPerEvaluation(JsonNode run) => (double)run["seconds"]! / (double)run["evaluations"]!;

    /// <summary>Leaves the page for a moment, as a user would, so that its loading is not counted toward a run.</summary>
    private static async Task OpenFormAsync(IPage page, DashboardServer server, string experiment)
    {
        await page.GotoAsync(new Uri(server.Address, $"new?draft={Uri.EscapeDataString(experiment)}").AbsoluteUri);
        await page.GetByText("1 run", new() { Exact = true }).WaitForAsync();
        await Task.Delay(TimeSpan.FromSeconds(1.5));
    }
}
