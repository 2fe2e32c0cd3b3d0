using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;

namespace Gomea.Dashboard.Tests;

public sealed class ResumeCommandTests : IDisposable
{
    private const string Run = "run @run.json --threads 1 --data @data --out ";
    private const string OneSolved = "'sphere', 'dimension': 2 }, { 'name': 'rosenbrock', 'dimension': 20";
    private const string Interval = "Gomea__CheckpointSeconds";

    private readonly ScratchFolder folder = new();

    public static TheoryData<string, string, int> Cases()
    {
        TheoryData<string, string, int> cases = new()
        {
            { "'brachytherapy', 'dosePoints': 1000, 'warmStart': false", "'mo-rv-gomea', 'populationSize': 12", 20 },
            { "'registration', 'gridPoints': 5, 'levels': 2, 'generationsPerLevel': 2, 'mostSamples': 1000, 'warmStart': false", "'mo-rv-gomea'", 16 },
        };
        foreach (var entry in ExperimentCatalog.Default.Algorithms)
        {
            cases.Add(entry.IsMultiObjective ? "'zdt3', 'dimension': 3" : "'rastrigin', 'dimension': 20", $"'{entry.Name}'", entry.Name is "idw-saea" or "k-rvea" ? 8 : 60);
        }

        return cases;
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_run_that_is_killed_ends_with_the_numbers_of_an_undisturbed_one(string problem, string algorithm, int generations)
    {
        Describe(problem, algorithm, $"'generations': {generations}");
        await SucceedAsync(Run + "@calm");
        await KillAfterAsync("run-1/000001-000000003");
        Assert.Contains("0 of 1 runs have ended", await SucceedAsync(Run + "@out"));

        Assert.InRange((int)RunsOf("out")[0]!["resumedFrom"]!, 3, generations);
        Assert.Equal(Numbers("calm"), Numbers("out"));
    }

    [Fact]
    public async Task Resume_gives_a_raised_budget_to_the_runs_that_it_helps_and_refuses_another_experiment()
    {
        Describe(OneSolved, "'rv-gomea'", "'target': 1e-3, 'generations': 40");
        using (var first = folder.StartGomea(Run + "@out", Interval, "0"))
        {
            await first.WaitForExitAsync();
        }

        var solved = RunsOf("out")[0]!.ToJsonString();
        Describe(OneSolved, "'rv-gomea'", "'target': 1e-3, 'generations': 45");
        await SucceedAsync(Run + "@out --resume");
        await SucceedAsync(Run + "@calm");

        Assert.Equal((solved, 39, 45), (RunsOf("out")[0]!.ToJsonString(), (int)RunsOf("out")[1]!["resumedFrom"]!, (int)RunsOf("out")[1]!["generations"]!));
        Assert.Equal(Numbers("calm", run: 2), Numbers("out", run: 2));
        Assert.Single(Directory.GetFiles(folder["out/checkpoints/run-2"]));

        Describe("'sphere', 'dimension': [2, 300]", "'rv-gomea'", "'generations': 50");
        var (code, _, error) = await folder.GomeaAsync(Run + "@out --resume");
        Assert.Equal(2, code);
        Assert.Contains("only 'stop' may differ", error);
    }

    [Fact]
    public async Task A_run_does_not_resume_on_data_that_has_changed()
    {
        string Front(int power) => string.Join('\n', Enumerable.Range(0, 12).Select(row => FormattableString.Invariant($"{row},{Math.Pow(12 - row, power)},{row * 5 % 12}")));
        folder.Write("front.csv", Front(1));
        Describe("'front-redistribution', 'front': 'front.csv', 'warmStart': false", "'mo-rv-gomea'", "'generations': 60");
        await KillAfterAsync("run-1/000001-000000002");
        folder.Write("front.csv", Front(2));

        Assert.Contains("The input data has changed", (await folder.GomeaAsync(Run + "@out --resume")).Error);
        Assert.Contains("earlier-1", await SucceedAsync(Run + "@out"));
        Assert.Null(RunsOf("out")[0]!["resumedFrom"]);
    }

    [Theory]
    [InlineData("'dimension': 2000000", 2, "needs about")]
    [InlineData("'dimension': [10000, 2]", 1, "not enough memory")]
    public async Task A_run_too_large_for_the_memory_is_refused_or_fails_alone(string dimension, int exit, string message)
    {
        Describe($"'rastrigin', {dimension}", "'amalgam', 'interleaving': 2, 'linkage': 'univariate', 'basePopulationSize': 32", "'generations': 300");
        using var process = folder.StartGomea(Run + "@out", "DOTNET_GCHeapHardLimit", "0x8000000");
        var error = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();

        Assert.Contains(message, error);
        Assert.Equal(exit, process.ExitCode);
        Assert.True(exit == 2 || RunsOf("out").AsArray().Select(run => (string?)run!["status"]).SequenceEqual(["failed", "completed"]));
    }

    private void Describe(string problem, string algorithm, string stop) =>
        folder.Write("run.json", $"{{ 'problems': [{{ 'name': {problem} }}], 'algorithms': {{ 'name': {algorithm} }}, 'stop': {{ {stop} }} }}".Replace('\'', '"'));

    private async Task<string> SucceedAsync(string line)
    {
        var (code, _, error) = await folder.GomeaAsync(line);
        Assert.True(code == 0, error);
        return error;
    }

    // A busy machine may let the run end before the kill arrives, and then it is started anew.
    private async Task KillAfterAsync(string checkpoint)
    {
        var path = folder[$"out/checkpoints/{checkpoint}"];
        bool IsReached() => Path.GetDirectoryName(path) is var run && Directory.Exists(run) && Directory.EnumerateFiles(run, "0*").Any(file => file.Length == path.Length && string.CompareOrdinal(file, path) >= 0);
        for (var tries = 0; tries < 10; tries++)
        {
            using var process = folder.StartGomea(Run + "@out", Interval, "0");
            while (!IsReached() && !process.WaitForExit(2))
            {
            }

            process.Kill();
            await process.WaitForExitAsync();
            if (IsReached() && (string?)RunsOf("out")[0]!["status"] == "queued")
            {
                return;
            }

            Directory.Delete(folder["out"], recursive: true);
        }

        Assert.Fail("The run was never killed between a checkpoint and its end.");
    }

    private JsonNode RunsOf(string results) => JsonNode.Parse(File.ReadAllText(folder[$"{results}/runs.json"]))!;

    private string[] Numbers(string results, int run = 1)
    {
        var summary = RunsOf(results)[run - 1]!.AsObject();
        Array.ForEach(["seconds", "startedAt", "finishedAt", "resumedFrom"], key => summary.Remove(key));
        string[] Lines(string name) => File.ReadAllLines(folder[$"{results}/run-{run}/{name}.csv"]);
        var seconds = Array.IndexOf(Lines("history")[0].Split(','), "seconds");
        return [summary.ToJsonString(), .. Lines("front"), .. Lines("solutions"), .. Lines("history").Select(row => string.Join(',', row.Split(',').Where((_, column) => column != seconds)))];
    }
}
