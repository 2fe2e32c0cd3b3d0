using System.Globalization;
using System.Text.Json.Nodes;
using Gomea.Compute;

namespace Gomea.Dashboard.Tests;

public sealed class DeviceCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("{ 'name': 'soreb', 'dimension': 10 }", "{ 'name': 'rv-gomea' }", 12)]
    [InlineData("{ 'name': 'brachytherapy', 'case': 'sample-easy', 'dosePoints': 1000, 'warmStart': false }", "{ 'name': 'mo-rv-gomea', 'populationSize': 12, 'linkage': 'blocks', 'blockSize': 60 }", 3)]
    [InlineData("{ 'name': 'registration', 'fixed': 'square-to-star', 'gridPoints': 5, 'levels': 2, 'generationsPerLevel': 2, 'mostSamples': 1000, 'warmStart': false }", "{ 'name': 'mo-rv-gomea' }", 6)]
    [InlineData("{ 'name': 'registration', 'fixed': 'breathing-phantom', 'gridPoints': 3, 'levels': 1, 'mostSamples': 1000, 'warmStart': false, 'preAlignment': 'none' }", "{ 'name': 'mo-rv-gomea' }", 4)]
    public async Task An_emulated_run_completes_and_the_CPU_confirms_its_objectives(string problem, string algorithm, int generations)
    {
        folder.Write("run.json", $"{{ 'problems': [{problem}], 'algorithms': [{algorithm}], 'device': 'cpu', 'stop': {{ 'generations': {generations} }} }}".Replace('\'', '"'));

        var (code, output, error) = await folder.GomeaAsync("run @run.json --out @out --device emulated --data @data");
        Assert.True(code == 0, error);
        var run = JsonNode.Parse(await File.ReadAllTextAsync(folder["out/runs.json"]))![0]!;
        var evaluated = Rows((await folder.GomeaAsync($"evaluate @run.json --points @out/{run["folder"]}/solutions.csv")).Output.Split('\n'));

        Assert.Contains("on Emulator", output, StringComparison.Ordinal);
        Assert.Equal(("completed", "emulated", generations), ((string?)run["status"], (string?)run["device"], (int)run["generations"]!));
        Assert.All(run["deviceChoices"]!.AsArray(), choice => Assert.Equal("emulated", (string?)choice!["device"]));
        var reported = Rows((await File.ReadAllLinesAsync(folder[$"out/{run["folder"]}/front.csv"])).Skip(1));
        Assert.NotEmpty(reported);
        Assert.Equal(reported.Length, evaluated.Length);
        Assert.All(evaluated.Zip(reported).SelectMany(rows => rows.First.Zip(rows.Second)), pair => Assert.Equal(pair.First, pair.Second, 1e-12 * Math.Abs(pair.First)));
    }

    [Fact]
    public async Task Asking_for_a_GPU_is_bad_input_where_there_is_none()
    {
        folder.Write("run.json", """{ "problems": [{ "name": "sphere", "dimension": 5 }] }""");
        var (code, _, error) = await folder.GomeaAsync("run @run.json --out @out --device gpu --data @data");
        var hasNone = DeviceSet.OfThisMachine.Gpus.Count == 0;
        Assert.Equal((hasNone ? 2 : 0, hasNone), (code, error.StartsWith("gomea: --device: 'gpu' needs a GPU.", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Devices_lists_a_passed_self_test_for_each_kind_of_kernel()
    {
        var (code, output, _) = await folder.GomeaAsync("devices");
        Assert.Equal(0, code);
        Assert.All(
            ["Benchmarks: Sampling and acceptance", "Brachytherapy: Dose-volume indices", "Registration: Simplices in 3D"],
            check => Assert.Contains($"passed  {check}", output, StringComparison.Ordinal));
    }

    private static double[][] Rows(IEnumerable<string> lines) =>
        [.. lines.Where(line => line.Length > 0).Select(line => line.Split(',').Take(2).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
}
