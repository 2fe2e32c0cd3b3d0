using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class PhantomViewerTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task A_phantom_run_shows_its_points_and_its_outlines_in_three_planes()
    {
        var (_, runs) = await dashboard.RunAsync("""
            { "name": "Phantom", "problems": [{ "name": "virtual-phantom", "resolutionMm": 18 }], "algorithms": [{ "name": "idw-saea", "initialSamples": 10 }], "stop": { "evaluations": 20 } }
            """);
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}", ColorScheme.Dark);
        var bladder = visit.Page.GetByRole(AriaRole.Img, new() { Name = "Axial plane" }).Locator(".organ-0");

        await Expect(visit.Text("Simulated bladder, Dice 0.")).ToBeVisibleAsync();
        await visit.WaitForChartAsync("points", "['Evaluated', 'Predicted'].every(name => chart.data.some(trace => trace.name === name && trace.x.length >= 10))");
        await visit.AssertAccessibleAsync();

        var simulated = (await bladder.GetAttributeAsync("d"))!;
        Assert.StartsWith("M", simulated);
        await visit.Button("Before").ClickAsync();
        await Expect(bladder).Not.ToHaveAttributeAsync("d", simulated);
        await visit.Page.GetByRole(AriaRole.Slider, new() { Name = "Axial" }).PressAsync("Home");
        await Expect(bladder).ToHaveAttributeAsync("d", "");
    }
}
