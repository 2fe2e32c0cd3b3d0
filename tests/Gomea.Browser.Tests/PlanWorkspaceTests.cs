using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Gomea.Brachytherapy.Cases;
using Gomea.Imaging.Dicom;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed partial class PlanWorkspaceTests(DashboardFixture dashboard)
{
    private const string SmallFront = """
        { "name": "Planned sample", "problems": [{ "name": "brachytherapy", "dosePoints": 4000, "structures": { "bladder": "none" } }],
          "algorithms": [{ "name": "mo-rv-gomea", "populationSize": 16, "archiveSize": 20 }], "stop": { "generations": 1 } }
        """;

    [Fact]
    public async Task Every_view_and_export_follows_the_picked_plan()
    {
        var (_, runs) = await dashboard.RunAsync(SmallFront);
        var front = await dashboard.Server.GetAsync($"api/runs/{runs[0]}/front");
        var (rows, suggested) = (front["rows"]!.AsArray(), (int)front["suggested"]!);
        var last = rows.Count - 1;
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}");
        await ExpectPlanAsync(visit, rows, suggested);
        await Expect(visit.Page.Locator("td", new() { HasText = "Dropped: no structure is matched to the bladder" })).ToHaveCountAsync(2);
        await Expect(visit.Page.Locator("canvas[data-plan='Stored plan']")).ToBeVisibleAsync();
        await visit.WaitForChartAsync("plans", "chart.layout.shapes.some(shape => shape.label?.text === 'Meets the protocol') && chart.data.some(trace => trace.name === 'Stored plan')");

        await visit.Page.GetByRole(AriaRole.Slider, new() { Name = "Coverage to sparing" }).PressAsync("End");

        await ExpectPlanAsync(visit, rows, last);
        await Expect(visit.Page).ToHaveURLAsync(new Regex($@"solution={last}\b"));
        await visit.Button("Export").ClickAsync();
        var exported = CaseReader.From([DicomReader.Read(await visit.DownloadAsync(visit.MenuItem("Plan (RTPLAN)")))], "export").Plan;
        var total = visit.Page.GetByRole(AriaRole.Region, new() { Name = "Dwell times" }).Locator("tfoot b").First;
        await Eventually.ReadAsync(() => total.TextContentAsync(), text => Math.Abs(double.Parse(text!, CultureInfo.InvariantCulture) - exported.Seconds.Sum()) < 0.051);
        await visit.Button("Export").ClickAsync();
        Assert.Contains($"report: Plan {last}<", await File.ReadAllTextAsync(await visit.DownloadAsync(visit.MenuItem("Printable report (HTML)"))));

        await visit.Chart("sparing").Locator(".scatterlayer .trace .point").First.ClickAsync(new() { Force = true });
        await Expect(visit.Page.Locator("canvas").First).Not.ToHaveAttributeAsync("data-plan", $"Plan {last}");
        await visit.Page.Locator("[data-chart='implant']").ScrollIntoViewIfNeededAsync();
        await visit.WaitForChartAsync("implant", $"chart.data.filter(trace => trace.type === 'mesh3d').length === 4 && chart.data.at(-1).x.length === {exported.Dwells.Count}");
        await visit.AssertAccessibleAsync();
    }

    [Fact]
    public async Task Two_plans_stand_side_by_side_on_a_slice_that_survives_a_reload()
    {
        var (_, runs) = await dashboard.RunAsync(SmallFront);
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}?solution=2&against=nonsense&slice=-4", ColorScheme.Dark);
        var (canvases, slice) = (visit.Page.Locator("canvas[data-plan]"), visit.Page.GetByRole(AriaRole.Slider, new() { Name = "Slice" }));
        await Expect(canvases).ToHaveCountAsync(1);

        await visit.Button("Pin").ClickAsync();
        await visit.Page.GetByRole(AriaRole.Slider, new() { Name = "Coverage to sparing" }).PressAsync("Home");
        await visit.Button("Sagittal").ClickAsync();
        await Expect(slice).ToHaveAttributeAsync("aria-valuetext", Sagittal());
        var middle = int.Parse(await slice.InputValueAsync(), CultureInfo.InvariantCulture);
        await slice.PressAsync("ArrowRight");
        await Expect(visit.Page).ToHaveURLAsync(new Regex($@"slice={middle + 1}\b"));
        await visit.Page.ReloadAsync();

        await Expect(canvases.Nth(0)).ToHaveAttributeAsync("data-plan", "Plan 0");
        await Expect(canvases.Nth(1)).ToHaveAttributeAsync("data-plan", "Plan 2");
        await Expect(slice).ToHaveAttributeAsync("aria-valuetext", Sagittal());
        await Expect(slice).ToHaveValueAsync($"{middle + 1}");
        await visit.WaitForChartAsync("dvh", "chart.data.filter(trace => trace.line.dash === 'dash' && trace.name.endsWith('plan 2')).length === 4");
        await canvases.First.DispatchEventAsync("wheel", new { deltaY = 100 });
        await Expect(slice).ToHaveValueAsync($"{middle}");
        await visit.AssertAccessibleAsync();
    }

    /// <summary>The page scores the plan again, and must come to what the run stored: LCI, LSI, and then V100 of the prostate.</summary>
    private static async Task ExpectPlanAsync(Visit visit, JsonArray rows, int row)
    {
        var (lsi, v100) = ((double)rows[row]![1]!, (double)rows[row]![2]!);
        var table = visit.Page.GetByRole(AriaRole.Group, new() { Name = $"Indices of Plan {row}", Exact = true });
        await Expect(table.Locator("tbody .mark").First).ToHaveTextAsync(FormattableString.Invariant($"{v100:F2}%, {(v100 >= 95 ? "met" : "failed")}"));
        await Expect(table.Locator("tfoot tr").Last.Locator(".plan").First).ToContainTextAsync(FormattableString.Invariant($"{Math.Abs(lsi):F2}"));
        await Expect(visit.Page.Locator("canvas").First).ToHaveAttributeAsync("data-plan", $"Plan {row}");
        await visit.WaitForChartAsync("dvh", FormattableString.Invariant($"Math.abs(chart.data[0].y[100] - {v100}) < 0.02"));
        await visit.WaitForChartAsync("plans", FormattableString.Invariant($"Math.abs(chart.data.at(-1).y[0] - {lsi}) < 0.001"));
        await visit.WaitForChartAsync("coverage", FormattableString.Invariant($"Math.abs(chart.data.at(-1).y[0] - {v100}) < 0.001"));
    }

    [GeneratedRegex("^x = ")]
    private static partial Regex Sagittal();
}
