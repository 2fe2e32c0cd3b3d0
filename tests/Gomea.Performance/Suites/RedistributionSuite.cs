using System.Globalization;
using System.Text.Json.Nodes;
using Gomea.Analysis.Statistics;

namespace Gomea.Performance.Suites;

/// <summary>Front redistribution of 100 points with its default budget, where the dissertation allowed an hour.</summary>
internal static class RedistributionSuite
{
    public static IEnumerable<PerformanceCase> Cases() =>
    [
        new("irregular", bench => Redistribute(bench, "\"front\": \"irregular\"")),
        new("clustered", bench => Redistribute(bench, "\"front\": \"clustered\"")),
        new("dissertation-settings", bench => Redistribute(bench, "\"warmStart\": false, \"maxCrowding\": 0")),
    ];

    private static void Redistribute(Bench bench, string options)
    {
        var result = bench.Gomea($$"""{ "problems": [{ "name": "front-redistribution", {{options}} }], "seeds": [1, 2, 3] }""");
        double Suggested(JsonNode run, string column)
        {
            var rows = File.ReadAllLines(result.FileOf(run, "front.csv")).Select(line => line.Split(',')).ToArray();
            return double.Parse(rows[1 + (int)run["suggested"]!][Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture);
        }

        bench.AtMost("100 points, the slowest of three seeds", result.Runs.Max(run => (double)run["seconds"]!) / bench.Slowdown, 10, "ref. s");
        bench.AtMost("suggested layout: spread against an even lattice's", result.Runs.Max(run => Suggested(run, "crowding")), 2);
        foreach (var column in (string[])["stress", "closest pair", "neighbours kept", "order kept"])
        {
            bench.Note($"suggested layout: {column}, median", Quantiles.Median(result.Runs.Select(run => Suggested(run, column))));
        }
    }
}
