using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class CompareTests(DashboardFixture dashboard)
{
    private const string Odd = "=<b>5%_";

    private const string Sizes = $$"""
        { "name": "Sizes to compare", "problems": [{ "name": "sphere", "dimension": [4, 8] }], "seeds": [1, 2, 3, 4, 5, 6], "stop": { "target": 1e-10 },
          "algorithms": [{ "name": "rv-gomea", "basePopulationSize": 20, "label": "{{Odd}}" }, { "name": "rv-gomea", "basePopulationSize": 200, "label": "Large" }] }
        """;

    [Fact]
    public async Task A_comparison_is_picked_adjusted_downloaded_saved_and_opened_again()
    {
        await dashboard.RunAsync(Sizes);
        await using var visit = await dashboard.VisitAsync("compare");
        await visit.Page.GetByLabel("Pick Sizes to compare").CheckAsync();
        await visit.AssertAccessibleAsync();
        await visit.Link("Compare experiments").ClickAsync();
        await Expect(visit.Chart("convergence-sphere-8").Locator(".legendtext")).ToHaveTextAsync([Odd, "Large"]);
        await Expect(visit.Page.Locator("main b")).ToHaveCountAsync(0);
        await visit.AssertAccessibleAsync();

        await visit.TextBox("Target").FillAsync("0,5");
        await visit.TextBox("Target").PressAsync("Enter");
        await Expect(visit.Text("Expected a number")).ToBeVisibleAsync();
        await visit.TextBox("Target").FillAsync("1e-3");
        await visit.TextBox("Target").PressAsync("Enter");
        await Expect(visit.Page.Locator("[data-table=summary] td").Nth(2)).ToHaveTextAsync("0.001");
        Assert.Contains($"sphere,4,0.001,'{Odd},6,6,1,", await File.ReadAllTextAsync(await visit.DownloadAsync(visit.Link("Reaching the target as CSV"))), StringComparison.Ordinal);
        Assert.Contains(@"=\textless{}b\textgreater{}5\%\_", await File.ReadAllTextAsync(await visit.DownloadAsync(visit.Link("Reaching the target as LaTeX"))), StringComparison.Ordinal);
        await visit.Button("Download the chart sphere 4").ClickAsync();
        Assert.Contains("Large</text>", await File.ReadAllTextAsync(await visit.DownloadAsync(visit.MenuItem("SVG"))), StringComparison.Ordinal);

        foreach (var (tab, chart) in new[] { ("Box plots", "boxes-sphere-4"), ("ECDF", "ecdf-2-problems-together"), ("Scaling", "scaling-sphere") })
        {
            await visit.Button(tab).ClickAsync();
            await visit.WaitForChartAsync(chart, "chart.data.length >= 2");
        }

        await visit.Button("Tests").ClickAsync();
        await Expect(visit.Text($"On sphere 8, {Odd} reaches the target in fewer evaluations than Large")).ToBeVisibleAsync();
        await Expect(visit.Text("Few runs: with only 6")).ToBeVisibleAsync();
        await visit.Button("Save").ClickAsync();
        await visit.TextBox("Name").FillAsync(Odd);
        await visit.TextBox("Name").PressAsync("Enter");
        await Expect(visit.Page.Locator("h1")).ToHaveTextAsync(Odd);

        await visit.Page.GetByLabel("Main").GetByRole(AriaRole.Link, new() { Name = "Compare" }).ClickAsync();
        await visit.Page.GetByLabel("Saved comparisons").GetByText(Odd).ClickAsync();
        await Expect(visit.Page.Locator("[data-table=tests] tbody tr")).ToHaveCountAsync(2);
        await Expect(visit.TextBox("Target")).ToHaveValueAsync("1e-3");
    }

    [Fact]
    public async Task Fronts_are_compared_against_a_stated_reference_and_fill_in_as_seeds_are_added()
    {
        var (id, _) = await dashboard.RunAsync("""
            { "name": "Two fronts", "problems": [{ "name": "zdt1", "dimension": 8 }], "algorithms": [{ "name": "mo-rv-gomea", "populationSize": [20, 60] }], "stop": { "evaluations": 600 } }
            """);
        await using var visit = await dashboard.VisitAsync($"compare?experiments={id}&indicator=hypervolume", ColorScheme.Dark);
        await Expect(visit.Text("reference point is (1.1, 1.1) for all runs").First).ToBeVisibleAsync();
        await visit.Button("Fronts").ClickAsync();
        await visit.WaitForChartAsync("difference-on-zdt1-8", "chart.data.some(trace => trace.x.length > 0)");
        await visit.AssertAccessibleAsync();

        await using var other = await dashboard.VisitAsync($"experiments/{id}");
        await other.Button("Actions for Two fronts").ClickAsync();
        await other.MenuItem("Add seeds").ClickAsync();
        await Expect(other.TextBox("Seeds")).ToHaveValueAsync("2-3");
        await Expect(other.MenuItem("Add seeds")).ToBeHiddenAsync();
        await other.Button("Add").ClickAsync();
        await Expect(visit.Text("6 runs · 2 groups")).ToBeVisibleAsync();

        await other.Button("Actions for Two fronts").ClickAsync();
        await other.MenuItem("Tags and notes").ClickAsync();
        await other.TextBox("Tags").FillAsync($"draft, {Odd}");
        await other.TextBox("Tags").PressAsync("Enter");
        await other.Link(Odd).ClickAsync();
        await Expect(other.Page.Locator("tbody td.name")).ToHaveTextAsync([new Regex("^Two fronts")]);
    }

    [Fact]
    public async Task A_published_folder_is_imported_and_a_malformed_one_is_refused_by_file_and_line()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("broken/IOHprofiler_f1.json", "{\n  \"algorithm\": oops }");
        var published = Prerequisite.ReferenceData("benchmarks/ioh/json-single-objective");
        await using var visit = await dashboard.VisitAsync("compare");

        await visit.Page.GetByLabel("Import a folder").SetInputFilesAsync(scratch["broken"]);
        await Expect(visit.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("broken/IOHprofiler_f1.json, line 2: This is not valid JSON.");
        await visit.Page.GetByLabel("Import a folder").SetInputFilesAsync(published);

        await Expect(visit.Text("60 runs · 2 groups · 2 problems")).ToBeVisibleAsync();
        await visit.Button("Runs").ClickAsync();
        await visit.Page.GetByRole(AriaRole.Link, new() { NameRegex = new Regex("^Run [0-9]+$") }).First.ClickAsync();
        await visit.WaitForChartAsync("convergence", "chart.data[0].y.length > 1");
        await Expect(visit.Page.Locator("main [role=alert]")).ToHaveCountAsync(0);
    }
}
