using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Analysis.Comparing;

namespace Gomea.Analysis.Formats;

/// <summary>
/// Writes a comparison in IOHprofiler's JSON form, with a folder for each group. For several objectives the common indicator
/// is the value. Counts are rounded up to whole evaluations, and a further column keeps the exact ones.
/// </summary>
internal static class IohExport
{
    private const int MostNameLetters = 60;

    /// <param name="create">Opens a new file, given its path.</param>
    public static void Write(Comparison comparison, Func<string, Stream> create)
    {
        var functions = comparison.Cases.GroupBy(problem => (problem.Family, problem.Measure)).ToList();
        var targets = comparison.Cases.SelectMany(problem => problem.Trials, (problem, trial) => (trial, problem.HasGivenTarget ? problem.Target : (double?)null)).ToDictionary();
        foreach (var (place, group) in comparison.Groups.Index())
        {
            // Readers go through folders by name, and so keep the groups' order.
            var folder = $"{place + 1:D3}_{FileName(group)}";
            foreach (var (index, function) in functions.Index())
            {
                var samples = function.Select(problem => problem[group]).OfType<Sample>().ToList();
                if (samples.Count > 0)
                {
                    WriteFunction(index + 1, function.Key.Family, samples, targets, path => create($"{folder}/{path}"));
                }
            }
        }
    }

    private static void WriteFunction(int id, string name, List<Sample> samples, Dictionary<Trial, double?> targets, Func<string, Stream> create)
    {
        var trials = samples.SelectMany(sample => sample.Trials).ToList();
        var (timed, aimed) = (trials.TrueForAll(trial => trial.Run.Seconds is not null), trials.TrueForAll(trial => targets[trial] is not null));
        string[] extras = timed ? [IohIndex.ExactEvaluations, IohIndex.Seconds] : [IohIndex.ExactEvaluations];
        JsonArray scenarios = [], attributes = [new JsonObject { [IohIndex.Measure] = trials[0].Measure.Name }];
        if (timed)
        {
            attributes.Add(new JsonObject { [IohIndex.Machine] = string.Join("; ", trials.Select(trial => trial.Run.Machine).Distinct()) });
        }

        foreach (var same in trials.GroupBy(trial => trial.Run.Dimension))
        {
            var path = $"data_f{id}_{FileName(name)}/IOHprofiler_f{id}_DIM{same.Key}.dat";
            using (var data = new StreamWriter(create(path), new UTF8Encoding(false)))
            {
                foreach (var trial in same)
                {
                    data.Write($"evaluations raw_y {string.Join(' ', extras)}\n");
                    RowsOf(trial).ForEach(row => data.Write($"{Whole(row)} {Text(row.Value)} {Text(row.Evaluations)}{(timed ? " " + Text(row.Seconds) : "")}\n"));
                }
            }

            scenarios.Add(new JsonObject
            {
                ["dimension"] = same.Key,
                ["path"] = path,
                ["runs"] = new JsonArray([.. same.Select(trial => Describe(trial, timed, aimed ? targets[trial] : null))]),
            });
        }

        using var file = create($"IOHprofiler_f{id}_{FileName(name)}.json");
        using var writer = new Utf8JsonWriter(file, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        new JsonObject
        {
            ["version"] = "0.3.17",
            ["suite"] = "gomea",
            ["function_id"] = id,
            ["function_name"] = name,
            ["maximization"] = trials[0].Measure.Maximize,
            ["algorithm"] = new JsonObject { ["name"] = samples[0].Group, ["info"] = "" },
            ["experiment_attributes"] = attributes,
            ["run_attributes"] = ListOf(aimed ? [.. extras, IohIndex.Target] : extras),
            ["attributes"] = ListOf(["evaluations", "raw_y", .. extras]),
            ["scenarios"] = scenarios,
        }.WriteTo(writer);
    }

    private static JsonObject Describe(Trial trial, bool timed, double? target)
    {
        var rows = RowsOf(trial);
        var best = rows.MinBy(row => trial.Measure.Flip(row.Value));
        var run = new JsonObject
        {
            ["instance"] = trial.Run.Seed,
            ["evals"] = Whole(rows[^1]),
            ["best"] = new JsonObject { ["evals"] = Whole(best), ["y"] = Math.Clamp(best.Value, double.MinValue, double.MaxValue), ["x"] = new JsonArray() },
            [IohIndex.ExactEvaluations] = trial.Run.Evaluations,
        };
        if (timed)
        {
            run[IohIndex.Seconds] = trial.Run.Seconds;
        }

        if (target is not null)
        {
            run[IohIndex.Target] = target;
        }

        return run;
    }

    // Readers find a run's start by a row at evaluation 1. Nothing was measured there yet, so it holds the worst value.
    private static List<CurvePoint> RowsOf(Trial trial)
    {
        var start = new CurvePoint(0, 0, trial.Measure.Flip(double.PositiveInfinity));
        var end = new CurvePoint(trial.Run.Evaluations, trial.Run.Seconds ?? 0, trial.Final);
        List<CurvePoint> rows = [.. trial.Curve.Where(point => !double.IsNaN(point.Value)).Prepend(start).GroupBy(Whole).Select(same => same.Last())];
        return Whole(end) > Whole(rows[^1]) ? [.. rows, end] : rows;
    }

    private static long Whole(CurvePoint point) => Math.Max(1, (long)Math.Ceiling(point.Evaluations));

    private static string Text(double value) => double.IsInfinity(value) ? value > 0 ? "inf" : "-inf" : value.ToString(CultureInfo.InvariantCulture);

    private static JsonArray ListOf(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    private static string FileName(string name) => string.Concat(name.Take(MostNameLetters).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-'));
}
