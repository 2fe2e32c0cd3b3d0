using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class ResumingTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task A_finished_run_is_extended_paused_and_resumed_on_its_page()
    {
        var (id, _) = await dashboard.RunAsync("""{ "problems": { "name": "rosenbrock", "dimension": 50000 }, "stop": { "generations": 5 } }""");
        var run = (await dashboard.Server.GetAsync($"api/experiments/{id}"))["runs"]![0]!["id"];
        await using var visit = await dashboard.VisitAsync($"runs/{run}");
        var (badge, dialog) = (visit.Page.Locator(".page-header .badge"), visit.Page.GetByRole(AriaRole.Dialog));

        await visit.Button("Extend").ClickAsync();
        await Expect(visit.TextBox("Generations")).ToHaveValueAsync("10");
        await visit.TextBox("Generations").FillAsync("4");
        await visit.Page.Keyboard.PressAsync("Enter");
        await Expect(dialog).ToContainTextAsync("'generations' must be more than 5");
        await visit.AssertAccessibleAsync();
        await visit.TextBox("Generations").FillAsync("1e7");
        await visit.Page.Keyboard.PressAsync("Enter");

        await Expect(badge).ToHaveTextAsync("Running");
        await visit.WaitForChartToChangeAsync("convergence");
        await visit.Button("Pause").ClickAsync();
        await Expect(badge).ToHaveTextAsync("Paused");
        var paused = (long)(await dashboard.Server.GetAsync($"api/runs/{run}"))["generations"]!;
        await visit.Button("Resume").ClickAsync();
        await Expect(badge).ToHaveTextAsync("Running");
        await visit.Button("Cancel run").ClickAsync();
        await Expect(badge).ToHaveTextAsync("Cancelled");

        Assert.Equal(paused, (long)(await dashboard.Server.GetAsync($"api/runs/{run}"))["resumedFrom"]!);
    }
}
