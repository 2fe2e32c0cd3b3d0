using System.Diagnostics;
using Gomea.Analysis.Statistics;
using Gomea.Browser.Tests.Harness;
using Microsoft.Playwright;

namespace Gomea.Performance.Suites;

/// <summary>
/// How soon the workspace follows its slider, in a browser on the same machine. The front is that of the default run of
/// a sample, and the stored plan stands beside the picked one.
/// </summary>
internal static class PlanPicking
{
    private const int Picks = 21;

    /// <summary>Moves the slider and lets go. Resolves once a frame with the new table, isodose lines and DVH has been painted.</summary>
    private const string TimePick = """
        async (slider, share) => {
          const frame = () => new Promise(requestAnimationFrame);
          const curves = () => [...document.querySelectorAll("[data-chart='dvh'] .js-line")].map(line => line.getAttribute("d")).join();
          const [row, before, start] = [Math.round(share * slider.max), curves(), performance.now()];
          slider.value = row;
          ["input", "change"].forEach(type => slider.dispatchEvent(new Event(type, { bubbles: true })));
          do {
            await frame();
          } while (!document.querySelector(`[aria-label='Indices of Plan ${row}']`) || !document.querySelector(`canvas[data-plan='Plan ${row}']`) || curves() === before);
          await new Promise(resolve => setTimeout(resolve));
          return performance.now() - start;
        }
        """;

    public static async Task MeasureAsync(Bench bench)
    {
        var path = Chromium.Find() ?? throw new FileNotFoundException("'chromium' is not on PATH.");
        await using var server = new DashboardServer();
        await server.StartAsync();
        var (_, runs) = await server.RunAsync("""{ "problems": [{ "name": "brachytherapy", "case": "sample-easy" }] }""");
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Chromium.LaunchAsync(playwright, path);
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1366, Height = 1200 } });
        page.SetDefaultTimeout(120_000);
        var slider = page.GetByRole(AriaRole.Slider, new() { Name = "Coverage to sparing" });

        var opened = Stopwatch.GetTimestamp();
        await page.GotoAsync(new Uri(server.Address, $"runs/{runs[0]}").AbsoluteUri);
        await page.Locator("[data-chart='dvh'] .js-line").First.WaitForAsync();
        await page.Locator("[data-prepared]").EvaluateAsync("workspace => workspace.scrollIntoView()");
        var earlyMs = await slider.EvaluateAsync<double>(TimePick, 1.0);
        await page.Locator("[data-prepared='true']").WaitForAsync();
        var preparedSeconds = Stopwatch.GetElapsedTime(opened).TotalSeconds;
        List<double> picksMs = [];
        for (var pick = 0; pick < Picks; pick++)
        {
            await Task.Delay(TimeSpan.FromSeconds(0.7));
            picksMs.Add(await slider.EvaluateAsync<double>(TimePick, pick * 8 % Picks / (double)Picks));
        }

        bench.AtMost("from a pick until its table, DVH and isodose lines are painted, median", Quantiles.Median(picksMs) / bench.Slowdown, 100, "ref. ms");
        bench.Note("the same on this machine's clock", Quantiles.Median(picksMs), "ms");
        bench.Note($"the slowest of {Picks} picks", picksMs.Max(), "ms");
        bench.Note("a pick while the page is still opening", earlyMs, "ms");
        bench.Note($"from opening the page until all {1 + await slider.EvaluateAsync<int>("slider => +slider.max")} plans are prepared", preparedSeconds, "s");
    }
}
