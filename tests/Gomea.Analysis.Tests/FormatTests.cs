using System.Globalization;
using Gomea.Analysis.Comparing;
using Gomea.Analysis.Formats;
using Gomea.Analysis.Tables;
using Gomea.Optimization;

namespace Gomea.Analysis.Tests;

public sealed class FormatTests : IDisposable
{
    private const string Json = """
        {
          "function_id": 1, "function_name": "Sphere", "algorithm": { "name": "A" },
          "scenarios": [{ "dimension": 2, "path": "d/f.dat",
            "runs": [{ "instance": 1, "evals": 9 }, { "instance": 2, "evals": 9 }] }]
        }
        """;

    private const string Data = "evaluations raw_y\n1 5.0\n4 0.5\n9 7.0\nevaluations raw_y\n1 6.0\n";
    private const string Info = "suite = 'bbob', funcId = 1, DIM = 2, algId = 'Smith, O'Neil = 2', data_format = 'bbob-new2'\n% x\nd\\c.dat, 1:9|1e-1, 2\n";
    private const string CocoData = "% f evaluations\n1 0 5.0 5.0 5.0\n4 3 0.1 0.1 0.1\n% f evaluations\n1 0 5.0 5.0 5.0\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("ioh", "ioh/json-single-objective", 32)]
    [InlineData("coco", "coco/bbob-new2", 7)]
    public void The_ERT_is_that_of_cocopp(string source, string runs, int count)
    {
        var names = new Dictionary<string, string> { ["HC"] = "HillClimber", ["RS"] = "RandomSearch", ["ioh1"] = "Sphere", ["ioh2"] = "Ellipsoid", ["coco1"] = "bbob f1" };
        var read = Made.Published(runs);
        var rows = File.ReadLines(Prerequisite.ReferenceData($"benchmarks/{source}/expected-ert.csv")).Skip(1).Select(line => line.Split(',')).ToList();

        Assert.Equal(count, rows.Count);
        foreach (var row in rows)
        {
            double Number(Index column) => row[column] == "inf" ? double.PositiveInfinity : double.Parse(row[column], CultureInfo.InvariantCulture);
            var found = ResultTables.Summary(new Comparison(read, new() { Target = Number(3) })).Rows
                .Single(cells => cells[0].Text == names[source + row[1]] && cells[3].Text == names.GetValueOrDefault(row[0], row[0]));
            Assert.Equal((15, source == "ioh" ? Number(5) : 15, Number(^1)), (found[4].Number, found[5].Number, found[7].Number));
        }
    }

    [Fact]
    public void The_older_and_the_two_objective_forms_are_read()
    {
        var (older, fronts, composite) = (Made.Published("ioh/legacy-info"), Made.Published("ioh/json-multi-objective"), Assert.Single(Made.Published("coco/bbob-biobj-best2016")));

        Assert.Equal((10, "PBO f1", 100, true), (older.Count, older[0].Problem, older[0].Dimension, older[0].Objectives[0].Maximize));
        Assert.Equal((5000, new CurvePoint(686, 0, 100)), (older[^1].Evaluations, older[^1].Values[^1]));
        Assert.Equal((5, 2, 2010), (fronts.Count, fronts[0].Objectives.Count, fronts[0].Evaluations));
        Assert.Contains(fronts[0].Front.Value, point => point[0] < 0.01);
        Assert.Equal(new CurvePoint(9852332, 0, 3.981071705534969e-07), composite.Values[^1]);
        Assert.Contains("composite", composite.Caveat, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ioh/json-single-objective")]
    [InlineData("ioh/legacy-info")]
    [InlineData("coco/bbob-new2")]
    [InlineData("")]
    public void Export_then_import_gives_the_same_comparison(string published)
    {
        var runs = published.Length > 0 ? Made.Published(published) :
        [
            Made.Run("z/<first>", 100.25), Made.Run("z/<first>", null, 2), Made.Run("z/<first>", 7.5, 1, 20, ("problem.blackBox", "true")),
            Made.Run("=b", 30, 1, 10, ("problem.blackBox", "false")), Made.Run("z/<first>", null, 3) with { Evaluations = 0, Seconds = 0, Values = [] },
        ];
        IohExport.Write(new Comparison(runs, new()), path => File.Create(folder.Write(path, "")));
        var back = Made.Read(folder.Root);

        foreach (var (name, cost) in new[] { "summary", "values", "tests", "convergence", "ecdf" }.SelectMany(name => Enum.GetValues<Cost>().Select(cost => (name, cost))))
        {
            string[] Rows(IReadOnlyList<RunRecord> some) => [.. ResultTables.All[name](new Comparison(some, new() { Cost = cost })).Rows.Select(row => string.Join(' ', row)).Order()];
            Assert.Equal(Rows(runs), Rows(back));
        }

        Assert.All(Directory.GetFiles(folder.Root, "*.dat", SearchOption.AllDirectories), file => Assert.StartsWith("1 ", File.ReadLines(file).ElementAt(1), StringComparison.Ordinal));
    }

    [Fact]
    public void The_running_best_is_taken_and_a_run_that_never_ended_is_passed_over()
    {
        WriteAll();

        var runs = Made.Read(folder.Root);

        Assert.Equal(["A", "A", "Smith, O'Neil = 2"], runs.Select(run => run.Algorithm));
        Assert.Equal([new CurvePoint(1, 0, 5), new CurvePoint(4, 0, 0.5)], runs[0].Values);
        Assert.Equal(new CurvePoint(4 + 3, 0, 0.1), runs[2].Values[^1]);
    }

    [Theory]
    [InlineData("d/f.dat", "4 0.5", "4 0,5", "d/f.dat, line 3: Expected a number with a decimal point, not '0,5'.")]
    [InlineData("d/f.dat", "4 0.5", "4", "d/f.dat, line 3: Expected 2 values")]
    [InlineData("d/f.dat", "7.0\nevaluations raw_y", "7.0", "d/f.dat, line 5: The evaluations fall from 9 to 1")]
    [InlineData("d/f.dat", "\nevaluations raw_y\n1 6.0", "", "IOHprofiler_f1.json, line 4: This lists 2 runs, but d/f.dat holds 1.")]
    [InlineData("IOHprofiler_f1.json", "\"dimension\": 2", "\"dimension\": 0", "IOHprofiler_f1.json, line 3: Expected a whole number from 1")]
    [InlineData("IOHprofiler_f1.json", "\"name\": \"A\"", "", "IOHprofiler_f1.json, line 2: The key 'name' is missing.")]
    [InlineData("IOHprofiler_f1.json", "}] }]", "}] ]", "IOHprofiler_f1.json, line 4: This is not valid JSON.")]
    [InlineData("IOHprofiler_f1.json", "d/f.dat", "../f.dat", "IOHprofiler_f1.json, line 3: The path '../f.dat' leads out of the folder.")]
    [InlineData("IOHprofiler_f1.json", "Sphere", "Sph\uFFFDre", "IOHprofiler_f1.json, line 2: This is not Unicode text.")]
    [InlineData("c.info", "Smith", "Sm\uFFFDth", "c.info, line 1: This is not Unicode text.")]
    [InlineData("c.info", "c.dat", "e.dat", "c.info, line 3: The data file 'd\\e.dat' is missing.")]
    [InlineData("c.info", "1:9|", "1;9|", "c.info, line 3: Expected a run such as")]
    [InlineData("c.info", "DIM = 2, ", "", "c.info, line 3: The header before this line has no 'DIM'.")]
    [InlineData("d/c.dat", "4 3 0.1 0.1 0.1", "4 3 0.1", "d/c.dat, line 3: Expected 5 values")]
    public void A_fault_names_its_file_and_line(string file, string right, string wrong, string message)
    {
        WriteAll();
        folder.Write(file, File.ReadAllText(folder[file]).Replace(right, wrong, StringComparison.Ordinal));

        Assert.StartsWith(message, Assert.Throws<InputException>(() => Made.Read(folder.Root)).Message, StringComparison.Ordinal);
    }

    private void WriteAll()
    {
        foreach (var (name, text) in new[] { ("IOHprofiler_f1.json", Json), ("d/f.dat", Data), ("c.info", Info), ("d/c.dat", CocoData) })
        {
            folder.Write(name, text);
        }
    }
}
