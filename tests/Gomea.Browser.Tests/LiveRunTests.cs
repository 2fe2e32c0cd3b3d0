using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class LiveRunTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task An_experiment_is_created_watched_and_found_again_after_a_restart()
    {
        await using var visit = await dashboard.VisitAsync("new");
        await visit.Select("Problem").SelectOptionAsync("rosenbrock");
        await visit.TextBox("Dimension").FillAsync("200000");
        await visit.TextBox("Time (s)").FillAsync("600");
        await visit.TextBox("Name").FillAsync("The long valley");
        await visit.Button("Start").ClickAsync();

        await visit.WaitForChartToChangeAsync("convergence");
        await Expect(visit.Page.Locator(".badge")).ToHaveTextAsync("Running");
        Assert.Equal("log", await visit.ReadChartAsync<string>("convergence", "chart.layout.yaxis.type"));

        var zoom = await ZoomAsync(visit, "convergence");
        await visit.WaitForChartToChangeAsync("convergence");
        Assert.Equal(zoom, await RangeAsync(visit, "convergence"));

        await visit.Button("Cancel run").ClickAsync();
        await Expect(visit.Page.Locator(".badge")).ToHaveTextAsync("Cancelled");
        var best = await visit.Page.Locator(".figures dd").First.InnerTextAsync();
        var address = new Uri(visit.Page.Url).PathAndQuery;

        await visit.Page.GotoAsync("about:blank");
        await dashboard.Server.RestartAsync();
        await visit.GoAsync("history?search=long+valley");
        await Expect(visit.Page.Locator("tbody tr")).ToContainTextAsync(["The long valley"]);
        await Expect(visit.Page.Locator("tbody tr")).ToContainTextAsync([best]);

        await visit.GoAsync(address);
        Assert.Equal(zoom, await RangeAsync(visit, "convergence"));
        await visit.Button("Reset zoom").ClickAsync();
        await Expect(visit.Page).Not.ToHaveURLAsync(new Regex("zoom"));
        await visit.WaitForChartAsync("convergence", "chart.layout.xaxis.autorange");
    }

    [Fact]
    public async Task A_front_is_replayed_and_a_solution_is_picked_and_both_survive_a_reload()
    {
        var (_, runs) = await dashboard.RunAsync(Samples.TwoObjectives);
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}");
        Assert.Equal("Reference front,Front,Suggested,Picked", await visit.ReadChartAsync<string>("front", "chart.data.map(trace => trace.name).join()"));

        await visit.Page.GetByRole(AriaRole.Slider, new() { Name = "Solution" }).PressAsync("End");
        await Expect(visit.Page).ToHaveURLAsync(new Regex("solution="));
        await visit.Page.ReloadAsync();
        await visit.WaitForChartAsync("front", "chart.data[3].x[0] === Math.max(...chart.data[1].x)");

        // The first front of ZDT1 lies far above the optimal one, on which f2 is at most 1.
        await visit.Page.GetByRole(AriaRole.Slider, new() { Name = "Replay" }).PressAsync("Home");
        await Expect(visit.Page).ToHaveURLAsync(new Regex("generation="));
        await visit.Page.ReloadAsync();
        await visit.WaitForChartAsync("front", "chart.data.length === 2 && Math.max(...chart.data[1].y) > 1.5");
    }

    [Fact]
    public async Task A_chart_and_the_results_are_downloaded()
    {
        var (_, runs) = await dashboard.RunAsync(Samples.Spheres);
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}");
        await visit.Chart("convergence").WaitForAsync();

        await visit.Button("Download the chart Convergence").ClickAsync();
        Assert.Contains(">Best value<", await File.ReadAllTextAsync(await visit.DownloadAsync(visit.Text("SVG"))));

        await visit.Button("Download").ClickAsync();
        var lines = await File.ReadAllLinesAsync(await visit.DownloadAsync(visit.Text("Variables (CSV)")));
        Assert.Equal([10, 10], lines.Select(line => line.Split(',').Length));
    }

    [Fact]
    public async Task Negative_values_get_a_linear_axis_and_a_note()
    {
        var (_, runs) = await dashboard.RunAsync("""{ "problems": [{ "name": "michalewicz", "dimension": 5 }], "stop": { "generations": 20 } }""");
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}");

        await visit.WaitForChartAsync("convergence", "chart.layout.yaxis.type === 'linear' && chart.data[0].y.at(-1) < 0");
        await Expect(visit.Text("Best value: the axis is linear")).ToBeVisibleAsync();
    }

    private static async Task<string> ZoomAsync(Visit visit, string chart)
    {
        var box = (await visit.Chart(chart).BoundingBoxAsync())!;
        await visit.Page.Mouse.MoveAsync(box.X + 200, box.Y + 60);
        await visit.Page.Mouse.DownAsync();
        await visit.Page.Mouse.MoveAsync(box.X + 500, box.Y + 220, new() { Steps = 3 });
        await visit.Page.Mouse.UpAsync();
        await Expect(visit.Page).ToHaveURLAsync(new Regex($"zoom.{chart}="));
        return await RangeAsync(visit, chart);
    }

    private static Task<string> RangeAsync(Visit visit, string chart) =>
        visit.ReadChartAsync<string>(chart, "[...chart.layout.xaxis.range, ...chart.layout.yaxis.range].map(end => end.toFixed(4)).join()");
}
