using System.IO.Compression;
using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Samples;
using Gomea.Experiments.Catalog.Brachytherapy;
using Gomea.Imaging.Dicom;

namespace Gomea.Dashboard.Tests;

public sealed class BrachytherapyCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public BrachytherapyCommandTests()
    {
        foreach (var file in SampleCases.Files(hard: false, seed: 3))
        {
            folder.Write("case/" + file.FileName, DicomWriter.Write(file.Set(Tags.PatientId, "Secret123")));
        }

        ZipFile.CreateFromDirectory(folder["case"], folder["case.zip"]);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_zipped_case_gives_a_front_that_evaluate_confirms_and_a_plan_that_can_be_imported()
    {
        const string Criteria = """ "criteria": [{ "organ": "prostate", "aim": "V100 > 90%" }, { "organ": "urethra", "aim": "D0.1cc < 14.3Gy" }, { "organ": "liver", "aim": "D1cc < 9%" }] """;
        folder.Write("run.json", $$"""
            { "problems": [{ "name": "brachytherapy", "case": "case.zip", "dosePoints": 4000, {{Criteria}} }],
              "algorithms": [{ "name": "mo-rv-gomea", "populationSize": 16, "archiveSize": 20 }], "stop": { "generations": 2 } }
            """);
        folder.Write("exported.json", $$"""{ "name": "brachytherapy", "case": "case", "plan": "new.dcm", {{Criteria}} }""");

        await GomeaAsync("run @run.json --out @out --threads 2");
        var run = JsonNode.Parse(await File.ReadAllTextAsync(folder["out/runs.json"]))![0]!;
        var evaluated = await GomeaAsync($"evaluate @run.json --points @out/{run["folder"]}/solutions.csv");
        await GomeaAsync($"export @out/{run["folder"]} --solution suggested --what rtplan --out @case/new.dcm");
        var stored = JsonNode.Parse(await GomeaAsync("evaluate @exported.json"))!;

        var front = await File.ReadAllLinesAsync(folder[$"out/{run["folder"]}/front.csv"]);
        Assert.Equal("lci,lsi,prostate_V100_pct,urethra_D0.1cc_Gy", front[0]);
        Assert.Equal(front.Skip(1).Select(line => string.Join(',', line.Split(',')[..2])), evaluated.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        var suggested = JsonNode.Parse($"[{front[1 + (int)run["suggested"]!]}]")!;
        Assert.InRange((double)suggested[1]!, 0, 5);
        Assert.Equal((double)suggested[2]!, (double)stored["indices"]!["Prostate"]!["V100"]!, 1e-3);
        Assert.Equal((double)suggested[1]!, (double)stored["lsi"]!, 1e-3);
        Assert.Contains("liver D1cc", run["notes"]!.ToString(), StringComparison.Ordinal);
        Assert.All(Directory.GetFiles(folder["out"], "*", SearchOption.AllDirectories), path => Assert.DoesNotContain("Secret", File.ReadAllText(path), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("case")]
    [InlineData("case.zip")]
    [InlineData("case/RTPLAN.dcm")]
    public async Task Inspect_reviews_a_case(string path)
    {
        var output = await GomeaAsync("inspect @" + path);

        var review = JsonNode.Parse(output)!;
        Assert.Equal(("mhdr-v2", 13, 18, 5), ((string?)review["source"], (int)review["prescriptionGy"]!, review["catheters"]!.AsArray().Count, review["organs"]!.AsArray().Count));
        Assert.DoesNotContain("Secret", output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_catalog_offers_every_built_in_source() =>
        Assert.Equal(SourceLibrary.All.Select(source => source.Name), new BrachytherapyEntry().Options.Single(option => option.Key == "source").Choices);

    private async Task<string> GomeaAsync(string line)
    {
        var (code, output, error) = await folder.GomeaAsync(line);
        Assert.True(code == 0, error);
        return output;
    }
}
