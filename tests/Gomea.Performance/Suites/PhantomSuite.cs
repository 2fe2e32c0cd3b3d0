using System.Globalization;
using System.Text.Json.Nodes;
using Gomea.Analysis.Statistics;

namespace Gomea.Performance.Suites;

/// <summary>The generated phantom: what an evaluation costs, and how well three algorithms fit it in 1,000.</summary>
internal static class PhantomSuite
{
    public static IEnumerable<PerformanceCase> Cases() =>
    [
        new("evaluation", Evaluation),
        new("idw-saea", bench => Fit(bench, "\"idw-saea\"", target: 0.9), IsLong: true),
        new("k-rvea", bench => Fit(bench, "\"k-rvea\""), IsLong: true),
        new("mamalgam", bench => Fit(bench, OwnProblemSuite.ThesisMamalgam), IsLong: true),
    ];

    private static CommandRun Run(Bench bench, int resolutionMm, string algorithm, int evaluations, string seeds) => bench.Gomea($$"""
        {
          "problems": [{ "name": "virtual-phantom", "resolutionMm": {{resolutionMm}}, "reuse": false }],
          "algorithms": [{{algorithm}}], "seeds": [{{seeds}}], "stop": { "evaluations": {{evaluations}} }
        }
        """);

    private static void Evaluation(Bench bench)
    {
        double Seconds(int resolutionMm, int evaluations) => (double)Run(bench, resolutionMm, "\"idw-saea\"", evaluations, "1").Runs[0]["seconds"]! / evaluations / bench.Slowdown;
        bench.AtMost("one evaluation at 12 mm, the default", Seconds(12, 40), 1, "ref. s");
        bench.Note("one evaluation at 6 mm", Seconds(6, 5), "ref. s");
    }

    private static void Fit(Bench bench, string algorithm, double? target = null)
    {
        var result = Run(bench, 12, algorithm, 1000, "1, 2, 3");
        double Dice(JsonNode run, int organ) =>
            1 - double.Parse(File.ReadLines(result.FileOf(run, "front.csv")).ElementAt(1 + (int)run["suggested"]!).Split(',')[organ], CultureInfo.InvariantCulture);
        bench.Note("suggested solution: Dice of the bladder, median of 3 seeds", Quantiles.Median(result.Runs.Select(run => Dice(run, 0))));
        bench.Note("Dice of the vagina-uterus", Quantiles.Median(result.Runs.Select(run => Dice(run, 1))));
        bench.Note("hypervolume from (1, 1)", Quantiles.Median(result.Runs.Select(run => (double)run["hypervolume"]!)));
        if (target is { } least)
        {
            bench.AtLeast("Dice of the worse organ in the worst seed", result.Runs.Min(run => Math.Min(Dice(run, 0), Dice(run, 1))), least);
        }
    }
}
