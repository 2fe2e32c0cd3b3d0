using System.Globalization;
using System.Text.Json.Nodes;
using Gomea.Dashboard.Commands;

namespace Gomea.Dashboard.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_study_runs_without_a_server_and_its_folder_compares_as_its_export_does()
    {
        var file = folder.Write("study.json", """
            { "problems": [{ "name": "sphere", "dimension": 4 }], "algorithms": [{ "name": "rv-gomea", "label": "=A1, \"b\"" }], "seeds": [1, 2],
              "study": { "kind": "double-dimension", "limit": 16 } }
            """);

        var ran = await GomeaAsync("run", file, "--out", folder["out"], "--threads", "1");
        var compared = await GomeaAsync("compare", folder["out"], "--iohprofiler", folder["ioh"]);

        var runs = JsonNode.Parse(await File.ReadAllTextAsync(folder["out/runs.json"]))!.AsArray();
        var ert = runs.TakeLast(2).Average(run => (double)run!["evaluations"]!);
        Assert.EndsWith("Every run succeeded up to 16 variables.", ran.Output.TrimEnd(), StringComparison.Ordinal);
        Assert.StartsWith("problem,dimension,target,algorithm,runs,successes,successRate,ert,", compared.Output, StringComparison.Ordinal);
        Assert.Contains(string.Create(CultureInfo.InvariantCulture, $"\nsphere,16,1E-10,\"'=A1, \"\"b\"\"\",2,2,1,{ert},"), compared.Output, StringComparison.Ordinal);
        Assert.Equal(compared, await GomeaAsync("compare", folder["ioh"]));
        Assert.Equal(0, (await GomeaAsync("compare", folder["out"], "--table", "all", "--out", folder["all.xlsx"])).Code);
        Assert.Equal("PK"u8.ToArray(), (await File.ReadAllBytesAsync(folder["all.xlsx"]))[..2]);
    }

    [Fact]
    public async Task Published_folders_stand_side_by_side_at_several_targets()
    {
        var (code, output, _) = await GomeaAsync(
            "compare", Prerequisite.ReferenceData("benchmarks/ioh/json-single-objective"), Prerequisite.ReferenceData("benchmarks/coco/bbob-new2"), "--target", "0.001", "--target", "0.1");

        Assert.Equal(0, code);
        Assert.Contains("\nSphere,2,0.001,HillClimber,15,5,0.3333333333333333,2696,", output, StringComparison.Ordinal);
        Assert.Contains("\nSphere,2,0.001,RandomSearch,15,0,0,Infinity,", output, StringComparison.Ordinal);
        Assert.Contains("\nbbob f1,2,0.1,BFGS-scipy-2019,15,15,1,12.4,", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--target", "0,5", "--target: Expected a number")]
    [InlineData("--table", "sumary", "Did you mean 'summary'?")]
    [InlineData("--group", "linkage", "--group: There is no differing setting 'linkage'")]
    [InlineData("--format", "xlsx", "needs --out")]
    public async Task A_wrong_option_is_bad_input(string option, string value, string message)
    {
        folder.Write("a.info", "funcId = 1, DIM = 2, algId = 'A'\n%\na.dat, 1:2|1\n");
        folder.Write("a.dat", "% f evaluations\n1 1 1\n");

        var (code, output, error) = await GomeaAsync("compare", folder.Root, option, value);

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    private static async Task<(int Code, string Output, string Error)> GomeaAsync(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        return (await CommandLine.RunAsync(arguments, new Terminal(output, error)), output.ToString(), error.ToString());
    }
}
