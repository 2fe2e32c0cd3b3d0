using System.Text.Json.Nodes;
using Gomea.Experiments.Results;
using Gomea.Experiments.Tests.Doubles;

namespace Gomea.Experiments.Tests;

public sealed class ResultFolderTests
{
    [Fact]
    public void Values_that_are_not_finite_pass_through_json_and_csv_and_back()
    {
        double[][] front = [[0, double.PositiveInfinity], [1, 1], [double.NaN, 0]];
        using var bench = new Bench(new ScriptedEntry(() => new ScriptedOptimizer(_ => front), new Objective("a"), new Objective("=b")).Catalog);
        var outcome = bench.Run("{ 'problems': 'scripted' }");
        var writer = new ResultWriter(bench.Folder.Root, bench.Folder.Root, [outcome.Summary]);
        writer.Add(outcome with { Summary = outcome.Summary with { Igd = double.PositiveInfinity } }, bench.Planner);
        writer.Close();
        var stored = ResultFolder.ReadSolution(bench.Folder["run-1"], ResultFolder.ReadRun(bench.Folder["run-1"]), null);

        Assert.Equal("a,'=b\n0,Infinity\n1,1\nNaN,0\n", File.ReadAllText(bench.Folder["run-1/front.csv"]));
        Assert.Equal("Infinity", (string?)JsonNode.Parse(File.ReadAllText(bench.Folder["runs.json"]))![0]!["igd"]);
        Assert.Equal(front, stored.Front.Rows);
        Assert.Equal([1, 0.1], stored.Variables);
        Assert.Equal(10, (int?)stored.Front.Details!["generations"]);
    }

    [Fact]
    public void Earlier_results_are_set_aside_and_still_find_their_data()
    {
        using var bench = new Bench();
        var outcome = bench.Run("{ 'problems': 'sphere', 'stop': { 'generations': 1 } }");
        var writer = new ResultWriter(bench.Folder["out"], bench.Folder["cases"], [outcome.Summary]);
        writer.Add(outcome, bench.Planner);
        var aside = writer.SetAsideEarlierResults()!;
        var run = Path.Combine(aside, "run-1");

        Assert.Equal([aside], Directory.GetFileSystemEntries(bench.Folder["out"]));
        Assert.Equal(bench.Folder["cases"], Path.GetFullPath(ResultFolder.ReadRun(run).DataFolder!, run));
    }

    [Fact]
    public void A_row_of_a_million_variables_is_written_without_holding_it_as_text()
    {
        var row = new double[1_000_000];
        Array.Fill(row, Math.PI);
        var tables = new RunTables([], null, ["x"], [row]);
        var before = GC.GetAllocatedBytesForCurrentThread();
        tables.Write(RunTables.SolutionsFile, Stream.Null);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }
}
