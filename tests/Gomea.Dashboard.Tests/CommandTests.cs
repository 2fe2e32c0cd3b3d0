using System.Text.Json.Nodes;

namespace Gomea.Dashboard.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public CommandTests()
    {
        folder.Write("zdt.json", """{ "problems": [{ "name": "zdt1", "dimension": 8 }], "seeds": [1, 2] }""");
        folder.Write("sphere.json", """{ "name": "sphere", "dimension": 2 }""");
        folder.Write("wrong.json", """{ "problems": [{ "name": "sphere", "dimensoin": 8 }] }""");
        folder.Write("points.txt", "3 4\n0.5,0\n");
        folder.Write("long.txt", "1 2\n1 2 3\n");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task What_run_stores_evaluate_confirms_and_export_finds()
    {
        Assert.Equal(0, (await folder.GomeaAsync("run @zdt.json --out @out --threads 1 --device cpu")).Code);
        var run = JsonNode.Parse(await File.ReadAllTextAsync(folder["out/runs.json"]))![1]!;
        var files = $"out/{run["folder"]}";
        var evaluated = await folder.GomeaAsync($"evaluate @zdt.json --points @{files}/solutions.csv");
        await folder.GomeaAsync($"export @{files} --solution suggested --what variables --out @new/one.csv");

        Assert.Equal(("completed", "target", 2), ((string?)run["status"], (string?)run["stopReason"], (int?)run["seed"]));
        Assert.InRange((double)run["igd"]!, 0, 5e-3);
        Assert.InRange((double)run["hypervolume"]!, 0.86, 1.21 - 1.0 / 3);
        Assert.Equal(await File.ReadAllTextAsync(folder[$"{files}/front.csv"]), "f0,f1\n" + evaluated.Output);
        Assert.Equal(File.ReadLines(folder[$"{files}/solutions.csv"]).ElementAt(1 + (int)run["suggested"]!), File.ReadLines(folder["new/one.csv"]).Last());
        Assert.Contains("There is no solution 9999", (await folder.GomeaAsync($"export @{files} --solution 9999 --what variables --out @x")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Evaluate_prints_a_row_for_each_point_and_nothing_else() =>
        Assert.Equal((0, "25\n0.25\n", ""), await folder.GomeaAsync("evaluate @sphere.json --points @points.txt"));

    [Fact]
    public async Task An_interrupted_experiment_leaves_no_run_waiting()
    {
        var result = await folder.GomeaAsync("run @zdt.json --out @out", new CancellationToken(canceled: true));

        Assert.Equal(1, result.Code);
        Assert.Equal(["cancelled", "cancelled"], JsonNode.Parse(await File.ReadAllTextAsync(folder["out/runs.json"]))!.AsArray().Select(run => (string?)run!["status"]));
    }

    [Theory]
    [InlineData("run @wrong.json --out @out", "wrong.json: problems[0]: Unknown key 'dimensoin'. Did you mean 'dimension'?")]
    [InlineData("run @absent.json --out @out", "absent.json: There is no such file.")]
    [InlineData("run @zdt.json", "'--out' is required")]
    [InlineData("run @zdt.json --out @points.txt", "points.txt: The folder cannot be made.")]
    [InlineData("run @zdt.json --out @out --threads 0", "--threads takes a whole number from 1")]
    [InlineData("run @zdt.json --out @out --thread 1", "Did you mean '--threads'?")]
    [InlineData("run @zdt.json --out @out --device tpu", "Unknown device 'tpu'")]
    [InlineData("evaluate @sphere.json", "Give rows of variables with --points.")]
    [InlineData("evaluate @sphere.json --points @long.txt", "long.txt, line 2: The row has 3 values, but the problem has 2 variables.")]
    [InlineData("inspect @absent", "There is no file or folder")]
    [InlineData("inspect @sphere.json", "sphere.json")]
    [InlineData("export @ --what variables --out @out", "This is not a run's folder")]
    [InlineData("serve --urls http://127.0.0.1:0 --require-sign-in --data @out", "Make one with: gomea token add NAME --data")]
    [InlineData("--data @out token list", "Put '--data' after 'list'.")]
    [InlineData("token revoke ann --data @out", "There are no tokens")]
    [InlineData("token add --data @out", "See 'gomea token add --help'.")]
    [InlineData("list spere", "Did you mean 'sphere'?")]
    [InlineData("evalute", "Unknown command 'evalute'. Did you mean 'evaluate'?")]
    public async Task Bad_input_gives_one_message_and_exit_code_2_and_writes_nothing(string line, string message)
    {
        var (code, output, error) = await folder.GomeaAsync(line);

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(message, Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries)), StringComparison.Ordinal);
        Assert.False(Path.Exists(folder["out"]));
    }

    [Theory]
    [InlineData("list", "mo-rv-gomea")]
    [InlineData("list rv-gomea", "populationSize")]
    [InlineData("list --format schema", "json-schema.org")]
    [InlineData("--help", "evaluate")]
    public async Task The_catalog_and_the_help_go_to_standard_output(string line, string expected) =>
        Assert.Contains(expected, (await folder.GomeaAsync(line)).Output, StringComparison.Ordinal);

    [Fact]
    public async Task A_token_is_shown_once_listed_by_name_and_revoked()
    {
        var token = (await folder.GomeaAsync("token add Zoë/../<lab> --data @data")).Output.Trim();
        var stored = Assert.Single(Directory.GetFiles(folder["data"], "*", SearchOption.AllDirectories));

        Assert.Matches("^gomea_[0-9a-f]{48}$", token);
        Assert.DoesNotContain(token[6..], stored + await File.ReadAllTextAsync(stored), StringComparison.Ordinal);
        Assert.EndsWith("Z  Zoë/../<lab>", (await folder.GomeaAsync("token list --data @data")).Output.Trim(), StringComparison.Ordinal);
        Assert.Contains("There is already a token", (await folder.GomeaAsync("token add ZOË/../<lab> --data @data")).Error, StringComparison.Ordinal);
        Assert.Contains("Did you mean 'Zoë/../<lab>'?", (await folder.GomeaAsync("token revoke Zoe/../<lab> --data @data")).Error, StringComparison.Ordinal);
        Assert.Equal(0, (await folder.GomeaAsync("token revoke zoë/../<lab> --data @data")).Code);
        Assert.Equal("", (await folder.GomeaAsync("token list --data @data")).Output);
    }
}
