using System.IO.Compression;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class HistoryTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task Runs_are_searched_sorted_picked_exported_and_overlaid()
    {
        var (_, runs) = await dashboard.RunAsync(Samples.Spheres);
        await using var visit = await dashboard.VisitAsync("history");
        var seeds = visit.Page.Locator("tbody td:nth-child(6)");

        await visit.Page.GetByLabel("Search").FillAsync("sample SPHERES");
        await Expect(visit.Page).ToHaveURLAsync(new Regex("search="));
        await Expect(seeds).ToHaveTextAsync(["2", "1", "2", "1"]);
        await visit.Button("Seed").ClickAsync();
        await Expect(visit.Page).ToHaveURLAsync(new Regex("sort=seed"));
        await visit.Page.GetByLabel("Pick all runs on this page").CheckAsync();
        await Expect(visit.Page).ToHaveURLAsync(new Regex("picked="));

        await visit.Page.ReloadAsync();
        await Expect(seeds).ToHaveTextAsync(["1", "1", "2", "2"]);
        await visit.Page.GetByLabel($"Pick run {runs[3]}", new() { Exact = true }).UncheckAsync();
        await Expect(visit.Text("3 picked")).ToBeVisibleAsync();
        await using (var zip = await ZipFile.OpenReadAsync(await visit.DownloadAsync(visit.Link("Export"))))
        {
            Assert.Equal(3, zip.Entries.Count(entry => entry.Name == "history.csv"));
        }

        await visit.Link("Compare runs").ClickAsync();
        await visit.Button("Box plots").WaitForAsync();
        await visit.Button("Runs").ClickAsync();
        await Expect(visit.Chart("best").Locator(".legendtext")).ToHaveTextAsync(["sphere 10, seed 1", "sphere 10, seed 2", "sphere 20, seed 1"]);

        await visit.Page.GoBackAsync();
        await Expect(visit.Page.GetByLabel("Search")).ToHaveValueAsync("sample SPHERES");
        await visit.Link("History").ClickAsync();
        await Expect(visit.Page.GetByLabel("Search")).ToHaveValueAsync("");
    }

    [Fact]
    public async Task A_long_list_is_paged_and_deleting_asks_first()
    {
        var seeds = string.Join(',', Enumerable.Range(1, 27));
        var (id, _) = await dashboard.RunAsync($$"""{ "problems": [{ "name": "sphere", "dimension": 2 }], "seeds": [{{seeds}}], "stop": { "generations": 2 } }""");
        await using var visit = await dashboard.VisitAsync($"experiments/{id}?page=2");
        await Expect(visit.Page.Locator("tbody tr")).ToHaveCountAsync(2);

        await visit.Page.GetByLabel("Pick all runs on this page").CheckAsync();
        await visit.Button("Delete").ClickAsync();
        await visit.Button("Keep").ClickAsync();
        await Expect(visit.Page.GetByRole(AriaRole.Dialog)).ToBeHiddenAsync();
        Assert.Equal(27, (await dashboard.Server.GetAsync($"api/experiments/{id}"))["runs"]!.AsArray().Count);

        await visit.Button("Delete").ClickAsync();
        await visit.Page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Button, new() { Name = "Delete" }).ClickAsync();
        await Expect(visit.Text("25 of 25 runs completed")).ToBeVisibleAsync();
        await Expect(visit.Page.Locator("tbody tr")).ToHaveCountAsync(25);
    }

    [Fact]
    public async Task Hostile_names_stay_text_through_charts_renaming_and_deleting()
    {
        const string Name = "<img src=x onerror=alert(1)> \"é\" &amp; 5%_";
        string[] labels = ["<a href='/x'><b>=1+1</b></a>", "%{x} &lt;"];
        var (id, runs) = await dashboard.RunAsync(JsonSerializer.Serialize(new
        {
            name = Name,
            problems = new[] { new { name = "sphere", dimension = 3 } },
            algorithms = labels.Select(label => new { name = "rv-gomea", label }),
        }));
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}");
        await Expect(visit.Page.Locator("h1")).ToHaveTextAsync($"sphere 3 · {labels[0]}");

        await visit.Link(Name).ClickAsync();
        await Expect(visit.Chart("best").Locator(".legendtext")).ToHaveTextAsync(labels);
        await Expect(visit.Page).ToHaveTitleAsync($"{Name} · Gomea");
        await Expect(visit.Page.Locator("main img, main b, main svg a")).ToHaveCountAsync(0);

        await visit.Button($"Actions for {Name}").ClickAsync();
        await visit.MenuItem("Rename").ClickAsync();
        await visit.TextBox("Name").FillAsync("</h1><script>alert(2)</script>");
        await visit.TextBox("Name").PressAsync("Enter");
        await Expect(visit.Page.Locator("h1")).ToHaveTextAsync("</h1><script>alert(2)</script>");

        await visit.Page.GetByRole(AriaRole.Button, new() { Name = "Actions for" }).ClickAsync();
        await visit.MenuItem("Delete").ClickAsync();
        await Expect(visit.Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("“</h1><script>alert(2)</script>” and its 2 runs");
        await visit.Button("Delete").ClickAsync();
        await Expect(visit.Page.Locator("h1")).ToHaveTextAsync("History");
        await visit.GoAsync($"experiments/{id}");
        await Expect(visit.Text("There is no such experiment.")).ToBeVisibleAsync();
    }
}
