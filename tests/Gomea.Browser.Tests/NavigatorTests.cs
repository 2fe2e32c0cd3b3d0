using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed partial class NavigatorTests(DashboardFixture dashboard)
{
    private const string ThreeObjectives = """
        { "name": "Navigated front", "problems": [{ "name": "dtlz2" }], "algorithms": [{ "name": "mo-rv-gomea", "archiveSize": 120 }], "stop": { "generations": 80 } }
        """;

    private const string Picked = "chart.data.find(trace => trace.name === 'Picked')";

    [Fact]
    public async Task The_triangle_the_sliders_and_the_front_chart_pick_together()
    {
        var (_, runs) = await dashboard.RunAsync(ThreeObjectives);
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}");
        var navigator = visit.Page.GetByRole(AriaRole.Region, new() { Name = "Navigator" });
        var sliders = navigator.GetByRole(AriaRole.Slider);
        await Expect(navigator.GetByRole(AriaRole.Status)).ToContainTextAsync("suggested");

        await sliders.Nth(0).PressAsync("End");
        await Expect(sliders.Nth(1)).ToHaveValueAsync("0");
        await visit.WaitForChartAsync("front", $"{Picked}?.x[0] < 0.15");

        var dot = navigator.Locator("g circle").Nth(17);
        await dot.ClickAsync();
        await Expect(visit.Page).ToHaveURLAsync(Solution17());
        await Expect(navigator.Locator(".picked")).ToHaveAttributeAsync("cx", (await dot.GetAttributeAsync("cx"))!);

        var box = (await navigator.Locator("svg").BoundingBoxAsync())!;
        await visit.Page.Mouse.DownAsync();
        await visit.Page.Mouse.MoveAsync(box.X + box.Width / 2, box.Y, new() { Steps = 8 });
        await visit.Page.Mouse.UpAsync();
        await Expect(sliders.Nth(2)).ToHaveValueAsync("100");
        await visit.WaitForChartAsync("front", $"{Picked}?.z[0] < 0.15");

        await visit.Button("Back to the suggested one").ClickAsync();
        await Expect(navigator.GetByRole(AriaRole.Status)).ToContainTextAsync("suggested");
        Assert.InRange(int.Parse(await sliders.Nth(2).InputValueAsync(), CultureInfo.InvariantCulture), 0, 99);
        await visit.AssertAccessibleAsync();
    }

    [Fact]
    public async Task A_redistribution_shows_and_exports_the_picked_layout()
    {
        var (_, runs) = await dashboard.RunAsync("""{ "name": "Redistributed", "problems": [{ "name": "front-redistribution" }], "stop": { "generations": 30 } }""");
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}", ColorScheme.Dark);

        await Expect(visit.Page.GetByRole(AriaRole.Img, new() { Name = "redistributed" }).Locator("circle")).ToHaveCountAsync(100);
        await visit.Button("Export").ClickAsync();
        var layout = await File.ReadAllLinesAsync(await visit.DownloadAsync(visit.MenuItem("Layout")));

        Assert.Equal(101, layout.Length);
        Assert.Equal(1, layout[1].Split(',')[^3..].Sum(weight => double.Parse(weight, CultureInfo.InvariantCulture)), 1e-9);
        await visit.AssertAccessibleAsync();
    }

    [GeneratedRegex(@"solution=17\b")]
    private static partial Regex Solution17();
}
