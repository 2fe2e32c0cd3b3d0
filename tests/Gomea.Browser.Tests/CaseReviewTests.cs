using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Protocols;
using Gomea.Brachytherapy.Samples;
using Gomea.Brachytherapy.Tests;
using Gomea.Imaging.Dicom;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class CaseReviewTests(DashboardFixture dashboard)
{
    private static readonly string Form = "new?draft=" + Uri.EscapeDataString("""{ "problems": [{ "name": "brachytherapy" }] }""");

    [Fact]
    public async Task An_upload_is_reviewed_given_a_source_and_matched_to_an_edited_protocol()
    {
        const string Target = "<b>Ziel</b>";
        var files = SampleCases.Files(hard: false, seed: 4);
        files[0].FirstItem(RtTags.SourceSequence)!.Remove(RtTags.SourceModelId);
        files[1].Items(RtTags.StructureSetRoiSequence)[0].Set(RtTags.RoiName, Target);
        await using var visit = await dashboard.VisitAsync(Form);
        var review = visit.Page.GetByRole(AriaRole.Region, new() { Name = "Review of the case" });

        await UploadAsync(visit, [.. files, .. RampSeries.For(files[0])]);
        await Expect(review.GetByRole(AriaRole.Alert)).ToContainTextAsync("RTPLAN.dcm: the plan does not name a source");
        await Expect(review).ToContainTextAsync("21 × 21 × 11");
        await Expect(review.Locator("canvas")).ToHaveCountAsync(0);

        await visit.Text("Add a source from its published tables").ClickAsync();
        (string Label, string Text)[] source =
        [
            ("Name of the source", "Our source"), ("Dose-rate constant", "1,11"), ("Active length", "3.5"),
            ("Radial dose function", "0.5\t1\n1\t1\n5\t1"), ("Anisotropy function", "\t1\t5\n0\t0.6\t0.7\n90\t1\t1\n180\t0.6\t0.7"),
        ];
        foreach (var (label, text) in source)
        {
            await review.GetByLabel(label).FillAsync(text);
        }

        await visit.Button("Use this source").ClickAsync();
        await Expect(review).ToContainTextAsync("Our source: Λ = 1.11");
        await Expect(visit.Text("Dropped: no structure is matched to the prostate")).ToHaveCountAsync(4);
        await visit.Select("Structure of the prostate").SelectOptionAsync(Target);
        await Expect(visit.Text("Dropped:")).ToHaveCountAsync(0);

        await TypeAsync(visit.TextBox("Aim of criterion 7"), "D0.1cc < 14 cc");
        await Expect(review.Locator("td.fault")).ToContainTextAsync("mixes up its units");
        await Expect(review.GetByRole(AriaRole.Status)).ToHaveTextAsync("Not ready to plan");
        await TypeAsync(visit.TextBox("Aim of criterion 7"), "D0,5cc < 14.3 Gy");
        await visit.Button("Remove criterion 10").ClickAsync();
        await Expect(review.GetByRole(AriaRole.Group, new() { Name = "Indices of Stored plan" }).Locator("tbody tr")).ToHaveCountAsync(9);
        await Expect(review.GetByRole(AriaRole.Status)).ToHaveTextAsync("Ready to plan");

        // The image brightens towards the patient's left, and the view's upper corners have no dose to speak of.
        var greys = await review.Locator("canvas[data-plan]").EvaluateAsync<int[]>("canvas => [1, canvas.width - 2].map(x => canvas.getContext('2d').getImageData(x, 1, 1, 1).data[1])");
        Assert.True(greys is [< 30, > 225], string.Join(' ', greys));
        var saved = Protocol.Read(await visit.DownloadAsync(visit.Link("Save as a protocol file")));
        Assert.Equal((9, "urethra D0.5cc < 14.3Gy"), (saved.Criteria.Count, saved.Criteria[6].ToString()));
        var problem = JsonNode.Parse(await File.ReadAllTextAsync(await visit.DownloadAsync(visit.Link("Save as JSON"))))!["problems"]![0]!;
        Assert.Equal((Target, 9), ((string?)problem["structures"]!["prostate"], problem["criteria"]!.AsArray().Count));
        await visit.AssertAccessibleAsync();
    }

    [Fact]
    public async Task One_of_several_plans_is_chosen_and_foreign_structures_are_refused_by_name()
    {
        var (ours, theirs) = (SampleCases.Files(hard: false, seed: 4), SampleCases.Files(hard: true, seed: 5));
        await using var visit = await dashboard.VisitAsync(Form, ColorScheme.Dark);
        var review = visit.Page.GetByRole(AriaRole.Region, new() { Name = "Review of the case" });

        await UploadAsync(visit, [.. ours, DicomReader.Read(DicomWriter.Write(theirs[0]), "other.dcm")]);
        await visit.Select("Plan").SelectOptionAsync("other.dcm");

        await Expect(review.GetByRole(AriaRole.Alert)).ToHaveTextAsync("RTSTRUCT.dcm: it belongs to another patient than other.dcm.");
        await Expect(review.Locator("canvas")).ToHaveCountAsync(0);
        await visit.Select("Plan").SelectOptionAsync("RTPLAN.dcm");
        await Expect(review.Locator("canvas[data-plan='Stored plan']")).ToBeVisibleAsync();
        await Expect(review).Not.ToContainTextAsync("synthetic-easy-4");
        Assert.Equal("#1", (string?)JsonNode.Parse(await File.ReadAllTextAsync(await visit.DownloadAsync(visit.Link("Save as JSON"))))!["problems"]![0]!["plan"]);
        await visit.AssertAccessibleAsync();
    }

    private static Task UploadAsync(Visit visit, DicomDataSet[] files) => visit.Page.GetByLabel("Upload files for Case")
        .SetInputFilesAsync(files.Select(file => new FilePayload { Name = file.FileName, MimeType = "application/dicom", Buffer = DicomWriter.Write(file) }));

    private static async Task TypeAsync(ILocator field, string text)
    {
        await field.FillAsync(text);
        await field.BlurAsync();
    }
}
