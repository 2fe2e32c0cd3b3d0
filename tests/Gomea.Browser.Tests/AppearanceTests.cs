using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class AppearanceTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task No_page_has_a_serious_accessibility_violation_at_either_width_or_in_either_theme()
    {
        var (spheres, _) = await dashboard.RunAsync(Samples.Spheres);
        var (_, fronts) = await dashboard.RunAsync(Samples.TwoObjectives);
        (string Path, string Ready)[] pages =
        [
            ("", "tbody"),
            ("new?draft=" + Uri.EscapeDataString("""{"problems":[{"name":"sphere","dimension":0}]}"""), "aside [role=alert]"),
            ($"history?search=sample&picked={fronts[0]}", "tbody"),
            ("history?list=experiments", "tbody"),
            ($"experiments/{spheres}", ".js-plotly-plot"),
            ($"runs/{fronts[0]}", ".js-plotly-plot"),
            ($"compare?experiments={spheres}&group=dimension&tab=tests", "td.prose"),
            ("no-such-page", ".empty-state"),
        ];
        await using var visit = await dashboard.VisitAsync("");
        foreach (var (place, (path, ready)) in pages.Index())
        {
            await visit.GoAsync(path);
            await visit.Page.Locator(ready).First.WaitForAsync();
            await visit.AssertAccessibleAsync();

            var (system, theme) = place % 2 == 0 ? (ColorScheme.Dark, "dark") : (ColorScheme.Light, "light");
            await visit.Page.EmulateMediaAsync(new() { ColorScheme = system });
            await Expect(visit.Page.Locator("html")).ToHaveAttributeAsync("data-theme", theme);
            await visit.AssertContrastAsync();
        }
    }

    [Fact]
    public async Task A_chart_keeps_true_axes_when_it_is_drawn_again_unchanged()
    {
        var (_, runs) = await dashboard.RunAsync(Samples.TwoObjectives);
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}");
        const string Ticks = "[...chart.querySelectorAll('.xtick')].map(tick => tick.textContent).join()";
        var ticks = await visit.ReadChartAsync<string>("convergence", Ticks);

        await visit.Page.EvaluateAsync("dispatchEvent(new Event('themechange'))");
        await visit.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await visit.WaitForChartAsync("convergence", "chart.layout.paper_bgcolor === 'rgba(24,33,36,1)'");

        Assert.Equal(ticks, await visit.ReadChartAsync<string>("convergence", Ticks));
    }

    [Fact]
    public async Task The_theme_follows_the_system_until_it_is_chosen_and_charts_follow_the_theme()
    {
        var (_, runs) = await dashboard.RunAsync(Samples.Spheres);
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}", ColorScheme.Dark);
        await visit.WaitForChartAsync("convergence", "chart.layout.paper_bgcolor === 'rgba(24,33,36,1)'");

        await visit.Button("Use the light theme").ClickAsync();
        await visit.WaitForChartAsync("convergence", "chart.layout.paper_bgcolor === 'rgba(255,255,255,1)'");

        await visit.Page.ReloadAsync();
        await Expect(visit.Button("Use the dark theme")).ToBeVisibleAsync();
    }
}
