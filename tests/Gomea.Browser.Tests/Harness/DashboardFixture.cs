using Microsoft.Playwright;

namespace Gomea.Browser.Tests.Harness;

/// <summary>
/// One server and one browser for all tests of the collection, which run one after another. The history is shared, so
/// a test looks only for what it made itself, and leaves nothing running.
/// </summary>
[CollectionDefinition(Collection)]
public sealed class DashboardFixture : ICollectionFixture<DashboardFixture>, IAsyncDisposable
{
    public const string Collection = "Dashboard";

    private readonly DashboardServer server = new();
    private readonly Dictionary<string, (long Id, long[] Runs)> finished = [];
    private IPlaywright? playwright;
    private IBrowser? browser;

    /// <summary>It is running once a page has been opened or an experiment has been run.</summary>
    internal DashboardServer Server => server;

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
        await server.DisposeAsync();
    }

    /// <summary>Runs an experiment to its end, once however many tests ask for it.</summary>
    internal async Task<(long Id, long[] Runs)> RunAsync(string json)
    {
        await StartAsync();
        return finished.TryGetValue(json, out var ids) ? ids : finished[json] = await server.RunAsync(json);
    }

    /// <summary>Opens a page in a browser profile of its own.</summary>
    /// <param name="other">A server of the test's own.</param>
    internal async Task<Visit> VisitAsync(string path, ColorScheme system = ColorScheme.Light, DashboardServer? other = null)
    {
        // Without transitions, so that no colour is caught halfway and no click waits for a menu to come to rest.
        var context = await (await StartAsync()).NewContextAsync(new() { ColorScheme = system, ReducedMotion = ReducedMotion.Reduce, ViewportSize = new() { Width = 1366, Height = 900 } });
        await context.AddInitScriptAsync(Visit.ReportViolations);
        var visit = new Visit(other ?? server, await context.NewPageAsync());
        await visit.GoAsync(path);
        return visit;
    }

    // On first use, so that a missing browser skips the test that asked and does not fail the fixture.
    private async Task<IBrowser> StartAsync()
    {
        if (browser is null)
        {
            var path = Chromium.Find() ?? Prerequisite.Program("chromium");
            SetDefaultExpectTimeout(Visit.PatienceMs);
            var serving = server.StartAsync();
            playwright = await Playwright.CreateAsync();
            browser = await Chromium.LaunchAsync(playwright, path);
            await serving;
        }

        return browser;
    }
}
