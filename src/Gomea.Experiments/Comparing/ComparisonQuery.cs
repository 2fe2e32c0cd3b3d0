using System.Globalization;
using Gomea.Analysis.Comparing;
using Gomea.Experiments.Files;
using Gomea.Optimization;

namespace Gomea.Experiments.Comparing;

/// <summary>The runs of whole experiments, and single ones.</summary>
public sealed record RunSelection(IReadOnlyList<long> Experiments, IReadOnlyList<long> Runs)
{
    public bool IsEmpty => Experiments.Count + Runs.Count == 0;
}

/// <summary>A comparison's options as text, under the same keys in a page's address, the API and the command line.</summary>
internal static class ComparisonQuery
{
    /// <summary>Each key with what it means.</summary>
    public static IReadOnlyList<(string Key, string Values, string Help)> Keys { get; } =
    [
        ("target", "T", "The value to reach; for several objectives, of the indicator. By default the runs' own."),
        ("budget", "B", "The cost at which values are compared. By default the median of the quickest group."),
        ("cost", "evaluations|seconds", "What effort is counted in."),
        ("indicator", "igd|hypervolume", "The measure for several objectives. By default IGD where the optimal front is known."),
        ("group", "KEY,...", "The settings that make a group, such as algorithm,dimension or algorithm.linkage."),
        ("only", "PROBLEM", "One problem, with or without its dimension."),
        ("basis", "target|budget", "What tests compare: the cost to the target, or the value at the budget."),
        ("test", "mann-whitney|signed-rank", "The test on each problem; the second pairs runs by their seeds."),
        ("baseline", "GROUP", "The group against which the others are tested, in place of all pairs."),
        ("along", "KEY", "The setting along which scaling is shown."),
        ("across", "KEY|none", "A second such setting."),
    ];

    private enum Test
    {
        MannWhitney,
        SignedRank,
    }

    /// <summary>The options. One that cannot be read is noted under its key, and left at its default.</summary>
    public static ComparisonOptions Read(Func<string, string?> find, InputErrors errors)
    {
        string? Text(string key) => find(key)?.Trim() is { Length: > 0 } text ? text : null;
        T? Choice<T>(string key)
            where T : struct, Enum => Text(key) is { } text ? (T?)errors.Try<object>(key, () => KnownNames.ChoiceOf<T>(key, text)) : null;
        double? Number(string key, double above) => Text(key) is { } text ? (double?)errors.Try<object>(key, () => NumberOf(text, above)) : null;

        return new ComparisonOptions
        {
            Target = Number("target", double.NegativeInfinity),
            Budget = Number("budget", 0),
            Cost = Choice<Analysis.Cost>("cost") ?? default,
            Indicator = Choice<FrontIndicator>("indicator"),
            GroupBy = Text("group")?.Split(',', StringSplitOptions.TrimEntries),
            Only = find("only"),
            Basis = Choice<Basis>("basis"),
            Paired = Choice<Test>("test") == Test.SignedRank,
            Baseline = find("baseline"),
            Along = Text("along"),
            Across = Text("across"),
        };
    }

    /// <summary>Refuses the names that a comparison has passed over, as it has no such setting, problem or group.</summary>
    public static Comparison CheckNames(Comparison comparison, InputErrors errors)
    {
        void Check(string key, string kind, string? name, IEnumerable<string> known)
        {
            if (name is not null && known.Distinct().ToList() is var names && !names.Contains(name))
            {
                errors.Add(key, $"There is no {kind} '{InputErrors.Excerpt(name)}' here. Known: {string.Join("; ", names.Take(30).DefaultIfEmpty("none"))}.");
            }
        }

        var options = comparison.Options;
        foreach (var key in options.GroupBy ?? [])
        {
            Check("group", "differing setting", key, comparison.Grouping.Differing.Prepend(Analysis.Setting.Algorithm));
        }

        Check("only", "problem", options.Only, comparison.Problems.SelectMany(problem => new[] { problem.Family, problem.Name }));
        Check("baseline", "group", options.Baseline, comparison.Groups);
        Check("along", "varying number", options.Along, options.Along is null ? [] : Scaling.KeysOf(comparison));
        Check("across", "varying number", options.Across, options.Across is null ? [] : Scaling.KeysOf(comparison).Append(Scaling.NoMap));
        return comparison;
    }

    private static double NumberOf(string text, double above) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) && number > above ? number
        : throw new InputException($"Expected a number{(above == 0 ? " above 0, such as 5000 or 1e6" : ", such as 0.5 or 1e-8")}, not '{InputErrors.Excerpt(text)}'.");
}
