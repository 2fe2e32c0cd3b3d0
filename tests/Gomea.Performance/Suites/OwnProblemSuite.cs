using System.Text.Json.Nodes;
using Gomea.Analysis.Statistics;

using static Gomea.Performance.BenchmarkRuns;

namespace Gomea.Performance.Suites;

/// <summary>Formulas beside a built-in problem, and the surrogate algorithms beside figure 4.16 of Hoogenboom's thesis.</summary>
internal static class OwnProblemSuite
{
    public const string ThesisMamalgam = """{ "name": "mamalgam", "linkage": "univariate", "clusters": 4, "populationSize": 63, "followEachObjective": false }""";

    private const int Seeds = 10;

    private static readonly (string Name, string Problem, double Igd)[] Figure416 =
    [
        ("ZDT1", Ten("zdt1"), 0.030),
        ("ZDT2", Ten("zdt2"), 0.065),
        ("ZDT3", Ten("zdt3"), 0.109),
        ("genMED from [-10, 10]", Ten("genmed", """, "initialRange": [-10, 10]"""), 0.015),
        ("genMED from [5, 10]", Ten("genmed", """, "initialRange": [5, 10]"""), 0.041),
    ];

    public static IEnumerable<PerformanceCase> Cases() =>
    [
        new("formula", Formula),
        new("idw-saea-time", bench => bench.AtMost("ZDT1, 1,000 evaluations, one thread", Median(Runs(bench, Ten("zdt1"), "\"idw-saea\"", 1), "seconds") / bench.Slowdown, 120, "ref. s")),
        new("idw-saea", Quality, IsLong: true),
        new("idw-saea-predictors", Predictors, IsLong: true),
        new("k-rvea", bench => bench.AtMost($"ZDT1, median IGD of {Seeds} seeds", Median(Runs(bench, Ten("zdt1"), "\"k-rvea\"", Seeds), "igd"), 0.01), IsLong: true),
    ];

    private static string Ten(string name, string more = "") => $$"""{ "name": "{{name}}", "dimension": 10, "blackBox": true{{more}} }""";

    private static IReadOnlyList<JsonNode> Runs(Bench bench, string problem, string algorithm, int seeds) => bench.Gomea(
        $$"""{ "problems": [{{problem}}], "algorithms": [{{algorithm}}], "seeds": [{{string.Join(", ", Enumerable.Range(1, seeds))}}], "stop": { "evaluations": 1000 } }""").Runs;

    private static double Median(IEnumerable<JsonNode> runs, string key) => Quantiles.Median(runs.Select(run => (double)run[key]!));

    private static void Formula(Bench bench)
    {
        const string Typed = """
            "name": "formula", "dimension": 1000, "initialRange": [-115, -100], "objectives": ["sum(i, 0, n-2, 100*(x[i+1]-x[i]^2)^2 + (1-x[i])^2)"]
            """;
        CommandRun Solve(string problem) => bench.Solve(problem, Algorithm("rv-gomea"), seeds: 9, target: 1e-10, cap: 20);
        var (builtIn, formula) = (Solve(Problem("rosenbrock", 1000)), Solve(Typed));
        bench.AtMost("Rosenbrock 1,000: evaluations against the built-in's", formula.MedianEvaluations / builtIn.MedianEvaluations, 1.5);
        bench.AtMost("time against the built-in's", formula.MedianSeconds / builtIn.MedianSeconds, 3);
    }

    private static void Quality(Bench bench)
    {
        foreach (var (name, problem, thesis) in Figure416)
        {
            var igd = Median(Runs(bench, problem, "\"idw-saea\"", Seeds), "igd");
            bench.AtMost($"{name}, median IGD of {Seeds} seeds", igd, thesis);
            bench.AtLeast($"{name}, plain MAMaLGaM's", Median(Runs(bench, problem, ThesisMamalgam, Seeds), "igd"), igd);
        }
    }

    private static void Predictors(Bench bench)
    {
        foreach (var (name, problem, _) in Figure416)
        {
            foreach (var (predictor, neighbours) in new[] { ("mean", 2), ("regression", 5) })
            {
                var runs = Runs(bench, problem, $$"""{ "name": "idw-saea", "predictor": "{{predictor}}", "neighbours": {{neighbours}} }""", 3);
                bench.Note($"{name}, {predictor} of {neighbours} neighbours: median IGD of 3 seeds", Median(runs, "igd"));
            }
        }
    }
}
