using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class NewExperimentTests(DashboardFixture dashboard)
{
    [Fact]
    public async Task A_wrong_experiment_names_its_key_and_queues_nothing()
    {
        await using var visit = await dashboard.VisitAsync("new");
        var alert = visit.Page.Locator("aside [role=alert]");
        await visit.TextBox("Name").FillAsync("Never queued");

        await visit.TextBox("Dimension").FillAsync("many");
        await Expect(alert).ToContainTextAsync("problems[0].dimension");
        await Expect(visit.TextBox("Dimension")).ToHaveAttributeAsync("aria-invalid", "true");
        await visit.Button("Start").ClickAsync();

        await visit.Button("JSON").ClickAsync();
        await visit.TextBox("Experiment file").FillAsync("""{ "name": "Never queued", "problems": [{ "name": "sphere", "dimensoin": 5 }] }""");
        await Expect(alert).ToContainTextAsync(new Regex("dimensoin.*'dimension'"));
        await visit.Button("Start").ClickAsync();

        // Only the check at submission finds this one.
        await visit.TextBox("Experiment file").FillAsync("""{ "name": "Never queued", "problems": ["sphere"], "algorithms": [{ "name": "rv-gomea", "linkage": "custom" }] }""");
        await Expect(alert).ToBeHiddenAsync();
        await visit.Button("Start").ClickAsync();
        await Expect(alert).ToContainTextAsync("linkageSets");

        await visit.GoAsync("history?search=never+queued");
        await Expect(visit.Text("Nothing matches.")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task The_form_counts_its_runs_survives_a_reload_and_is_saved_as_json()
    {
        await using var visit = await dashboard.VisitAsync("new");
        await visit.Select("Problem").SelectOptionAsync("zdt1");
        await Expect(visit.Select("Algorithm")).ToHaveValueAsync("mo-rv-gomea");
        await visit.TextBox("Dimension").FillAsync("10, 1,000");
        await visit.TextBox("Seeds").FillAsync("1-3");
        await visit.Button("Add algorithm").ClickAsync();
        await visit.Select("Linkage").Nth(1).SelectOptionAsync("full");
        await Expect(visit.Page).ToHaveURLAsync(new Regex("full"));

        await visit.Page.ReloadAsync();
        await Expect(visit.Page.Locator(".count")).ToHaveTextAsync("12 runs");
        var saved = JsonNode.Parse(await File.ReadAllTextAsync(await visit.DownloadAsync(visit.Link("Save as JSON"))));
        var expected = JsonNode.Parse("""
            {
              "problems": [{ "name": "zdt1", "dimension": [10, 1000] }],
              "algorithms": [{ "name": "mo-rv-gomea" }, { "name": "mo-rv-gomea", "linkage": "full" }],
              "seeds": [1, 2, 3]
            }
            """);
        Assert.True(JsonNode.DeepEquals(expected, saved), saved?.ToString());
    }

    [Fact]
    public async Task A_broken_upload_is_refused_and_a_real_case_is_taken()
    {
        var folder = Prerequisite.ReferenceData("brachytherapy/prostate-phantom-6cc");
        await using var visit = await dashboard.VisitAsync("new");
        await visit.Select("Problem").SelectOptionAsync("brachytherapy");
        var upload = visit.Page.GetByLabel("Upload files for Case");

        await upload.SetInputFilesAsync(new FilePayload { Name = "broken.zip", MimeType = "application/zip", Buffer = [.. "no archive"u8] });
        await Expect(visit.Select("Case")).ToHaveAccessibleDescriptionAsync(new Regex("broken.zip"));

        await upload.SetInputFilesAsync([Path.Combine(folder, "PL001.dcm"), Path.Combine(folder, "SS001.dcm")]);
        await Expect(visit.Select("Case").Locator("option:checked")).ToHaveTextAsync("2 files, 171 kB");

        // This export's source is anonymised, and no dose is given on a guess.
        await Expect(visit.Text("PL001.dcm: the plan does not name a source").First).ToBeVisibleAsync();
        await visit.Select("Source").SelectOptionAsync("gammamed-plus");
        await Expect(visit.Page.GetByText("Ready to plan", new() { Exact = true })).ToBeVisibleAsync();
        await visit.AssertAccessibleAsync();
        await visit.Button("Start").ClickAsync();
        await visit.Button("Cancel run").ClickAsync();
        await Expect(visit.Page.Locator(".page-header .badge")).ToHaveTextAsync("Cancelled");
        await Expect(visit.Page.Locator("h1")).ToContainTextAsync("brachytherapy");
    }

    [Fact]
    public async Task A_clone_and_a_messy_file_fill_the_form()
    {
        var (id, _) = await dashboard.RunAsync(Samples.Spheres);
        await using var visit = await dashboard.VisitAsync($"experiments/{id}");
        await visit.Link("Clone").ClickAsync();
        await Expect(visit.TextBox("Dimension")).ToHaveValueAsync("10, 20");
        await Expect(visit.TextBox("Seeds")).ToHaveValueAsync("1-2");

        const string Messy = """{ "Name": "Größe", /* one */ "Problems": [{ "name": "Rastrigin", "Dimension": 7, }], }""";
        byte[] file = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Messy)];
        await visit.Page.GetByLabel("Open a JSON file").SetInputFilesAsync(new FilePayload { Name = "messy.json", MimeType = "application/json", Buffer = file });
        await Expect(visit.TextBox("Name")).ToHaveValueAsync("Größe");
        await Expect(visit.Select("Problem")).ToHaveValueAsync("rastrigin");
        await Expect(visit.TextBox("Dimension")).ToHaveValueAsync("7");
    }
}
