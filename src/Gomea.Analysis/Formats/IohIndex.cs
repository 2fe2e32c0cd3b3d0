namespace Gomea.Analysis.Formats;

/// <summary>Reads an index file of IOHprofiler's JSON form, and the data files that it names.</summary>
internal static class IohIndex
{
    // What our own exports add, as attributes and columns. IOHprofiler has no place for them.
    public const string ExactEvaluations = "exact_evaluations";
    public const string Seconds = "seconds";
    public const string Target = "target";
    public const string Measure = "measure";
    public const string Machine = "machine";

    public static IEnumerable<RunRecord> Read(DataFile file)
    {
        var index = PlacedJson.Read(file);
        var attributes = (index.Find("experiment_attributes")?.Items ?? []).SelectMany(item => item.Members).DistinctBy(member => member.Key)
            .ToDictionary(member => member.Key, member => member.Value.Text);
        attributes.Remove(Measure, out var measure);
        attributes.Remove(Machine, out var machine);
        var settings = attributes.ToDictionary(attribute => Setting.OfAlgorithm + attribute.Key, attribute => attribute.Value);
        settings[BenchmarkFolder.FormatKey] = "IOHprofiler";
        if (index["algorithm"].Find("info")?.Text is { Length: > 0 } info and not "algorithm_info")
        {
            settings[Setting.OfAlgorithm + "info"] = info;
        }

        var goal = new Goal(measure ?? "f", index.Find("maximization")?.Flag ?? false);
        var problem = index.Find("function_name")?.Text is { Length: > 0 } name ? name : $"f{index["function_id"].Text}";
        foreach (var scenario in index["scenarios"].Items)
        {
            var data = file.Beside(scenario["path"].Text, scenario["path"].Line);
            var (runs, blocks) = (scenario["runs"].Items, IohBlock.ReadAll(data, goal, isBestSoFar: measure is not null));
            BenchmarkFolder.CheckBlocks(file, scenario["runs"].Line, data, runs.Count, blocks.Count);
            foreach (var (run, block) in runs.Zip(blocks))
            {
                var total = run.Find(ExactEvaluations) ?? run["evals"];
                yield return new RunRecord
                {
                    Problem = problem,
                    Dimension = (int)scenario["dimension"].Whole(1, int.MaxValue),
                    Algorithm = index["algorithm"]["name"].Text,
                    Seed = run.Find("instance")?.Whole(0, 1L << 53) ?? 0,
                    Settings = settings,
                    Objectives = block.Objectives,
                    Evaluations = Math.Max(file.Count(total.Text, total.Line), block.Last.Evaluations),
                    Seconds = block.HasSeconds ? Math.Max(run.Find(Seconds)?.Number ?? 0, block.Last.Seconds) : null,
                    Machine = block.HasSeconds ? machine ?? "an unknown machine" : null,
                    Target = run.Find(Target)?.Number,
                    Values = block.Values,
                    Front = new(block.Front()),
                    EarlierFronts = new(block.EarlierFronts),
                };
            }
        }
    }
}
