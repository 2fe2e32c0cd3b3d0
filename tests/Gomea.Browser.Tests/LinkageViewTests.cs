using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class LinkageViewTests(DashboardFixture dashboard)
{
    private const string Cells = "chart.data[0].z.flat().filter(value => value !== null).length";

    [Fact]
    public async Task The_replay_shows_how_the_blocks_were_learned()
    {
        var (_, runs) = await dashboard.RunAsync("""
            { "problems": [{ "name": "soreb", "dimension": 30, "blackBox": true }], "algorithms": [{ "name": "rv-gomea", "linkage": "fitness-marginal" }] }
            """);
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}");

        await visit.Button("Show the model").ClickAsync();
        await visit.WaitForChartAsync("dependencies", $"{Cells} === 6 * 20");
        await visit.WaitForChartAsync("linkage-sets", "chart.data[0].z.length === 6");
        await visit.AssertAccessibleAsync();

        await Slider(visit, "Moment").PressAsync("Home");
        await visit.WaitForChartAsync("dependencies", $"{Cells} < 60");
    }

    [Fact]
    public async Task Thousands_of_variables_are_pooled_until_the_user_zooms_in()
    {
        var (_, runs) = await dashboard.RunAsync("""{ "problems": [{ "name": "soreb", "dimension": 4000 }], "stop": { "generations": 2 } }""");
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}?linkage=open", ColorScheme.Dark);

        await Expect(visit.Text("form separate groups of at most 5 variables")).ToBeVisibleAsync();
        await Expect(visit.Text("A cell pools 32 variables")).ToBeVisibleAsync();
        await Slider(visit, "Zoom").PressAsync("End");
        await Slider(visit, "Position").PressAsync("End");
        await visit.WaitForChartAsync("dependencies", $"chart.data[0].x[0] === 3960 && {Cells} === 8 * 20");
    }

    private static ILocator Slider(Visit visit, string name) => visit.Page.GetByRole(AriaRole.Slider, new() { Name = name });
}
