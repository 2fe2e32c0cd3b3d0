namespace Gomea.Analysis.Comparing;

/// <summary>
/// Names each run's problem and group by the settings that set it apart. Runs with equal names belong together.
/// Unless keys are chosen, a group is an algorithm's label, split by whatever else differs under that label on one problem.
/// </summary>
internal sealed class Grouping
{
    private readonly Dictionary<string, (string Name, List<string> Keys)> problems = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, List<string>> splits = [];
    private readonly List<string> chosen;

    public Grouping(IReadOnlyList<RunRecord> runs, IReadOnlyList<string>? keys)
    {
        Differing = [.. Setting.KeysOf(runs).Where(key => Differs(runs, key))];
        chosen = [.. (keys ?? []).Intersect(Differing.Append(Setting.Algorithm))];
        foreach (var problem in runs.GroupBy(run => run.Problem, StringComparer.OrdinalIgnoreCase))
        {
            problems[problem.Key] = (problem.Key, [.. Differing.Where(key => Setting.IsProblemOption(key) && Differs(problem, key))]);
        }

        foreach (var labelled in runs.GroupBy(run => run.Algorithm).Where(_ => chosen.Count == 0))
        {
            splits[labelled.Key] = SplitsOf(labelled);
        }

        var sized = runs.GroupBy(run => (problems[run.Problem].Name, run.Dimension)).ToList();
        Choices = [.. Differing.Where(key => key is Setting.Problem or Setting.Dimension or Setting.Experiment || sized.Exists(same => Differs(same, key)))];
        Keys = chosen.Count > 0 ? chosen : [Setting.Algorithm, .. splits.Values.SelectMany(split => split).Distinct()];
    }

    /// <summary>The keys of the settings that have more than one value among the runs.</summary>
    public IReadOnlyList<string> Differing { get; }

    /// <summary>Those of them that do not just follow from the problem and its dimension.</summary>
    public IReadOnlyList<string> Choices { get; }

    /// <summary>The keys that make the groups.</summary>
    public IReadOnlyList<string> Keys { get; }

    /// <summary>Such as "sphere 1000 (blackBox true)".</summary>
    /// <param name="except">Keys to leave out.</param>
    public string ProblemOf(RunRecord run, params IReadOnlyList<string> except)
    {
        bool Shows(string key) => !chosen.Contains(key) && !except.Contains(key);
        var (name, keys) = problems[run.Problem];
        if (!Shows(Setting.Problem))
        {
            return Shows(Setting.Dimension) ? $"Dimension {run.ValueOf(Setting.Dimension)}" : "All problems";
        }

        return WithRemarks(Shows(Setting.Dimension) ? $"{name} {run.ValueOf(Setting.Dimension)}" : name, run, keys.Where(Shows));
    }

    public string GroupOf(RunRecord run, params IReadOnlyList<string> except)
    {
        var label = except.Aggregate(run.Algorithm, (text, key) => Without(text, Remark(run, key)));
        if (chosen.Count == 0)
        {
            return WithRemarks(label, run, splits[run.Algorithm].Except(except));
        }

        var parts = chosen.Except(except).Select(key => key switch
        {
            Setting.Algorithm => label,
            Setting.Problem => WithRemarks(problems[run.Problem].Name, run, problems[run.Problem].Keys.Except(chosen).Except(except)),
            Setting.Experiment or Setting.OfAlgorithm + "name" => run.ValueOf(key) ?? "none",
            _ => Remark(run, key),
        });
        return string.Join(", ", parts.DefaultIfEmpty("All runs"));
    }

    private static bool Differs(IEnumerable<RunRecord> runs, string key) =>
        runs.Select(run => run.ValueOf(key)).OfType<string>().Distinct().Skip(1).Any();

    private static string Remark(RunRecord run, string key) => $"{Setting.Title(key)} {run.ValueOf(key) ?? "unset"}";

    private static string WithRemarks(string name, RunRecord run, IEnumerable<string> keys) =>
        string.Join(", ", keys.Select(key => Remark(run, key))) is { Length: > 0 } remarks ? $"{name} ({remarks})" : name;

    // The label of a sweep lists its values: "rv-gomea (linkage full, populationSize 40)".
    private static string Without(string label, string remark) => label
        .Replace($" ({remark})", "", StringComparison.Ordinal)
        .Replace($"({remark}, ", "(", StringComparison.Ordinal)
        .Replace($", {remark},", ",", StringComparison.Ordinal)
        .Replace($", {remark})", ")", StringComparison.Ordinal);

    // A key is taken only if it splits runs that the keys before it left together, so that defaults that follow from another option stay out.
    private List<string> SplitsOf(IEnumerable<RunRecord> labelled)
    {
        List<string> keys = [];
        var cells = labelled.GroupBy(run => ProblemOf(run)).Select(cell => cell.ToList()).ToList();
        foreach (var key in Setting.KeysOf(labelled).Where(key => Setting.IsAlgorithmOption(key) || key.StartsWith(Setting.OfStop, StringComparison.Ordinal) || key == Setting.Device))
        {
            var split = cells.SelectMany(cell => cell.GroupBy(run => run.ValueOf(key)).Select(part => part.ToList())).ToList();
            if (split.Count > cells.Count)
            {
                keys.Add(key);
                cells = split;
            }
        }

        return keys;
    }
}
