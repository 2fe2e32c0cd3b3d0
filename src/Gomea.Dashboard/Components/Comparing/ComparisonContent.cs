using Gomea.Analysis;
using Gomea.Analysis.Comparing;
using Gomea.Analysis.Tables;
using Gomea.Dashboard.Components.Runs;
using Gomea.Experiments.Comparing;
using Gomea.Experiments.Files;

namespace Gomea.Dashboard.Components.Comparing;

/// <summary>All that the page shows of a comparison under one address. It takes some computing, so it is made off the page's thread.</summary>
internal sealed class ComparisonContent
{
    public const string RunsTab = "runs";

    private readonly IReadOnlyDictionary<string, string?> address;
    private readonly InputErrors errors = new();

    /// <param name="address">The values of <see cref="Keys"/>.</param>
    /// <param name="earlier">Content for the same runs, whose comparison is kept if its options are the same.</param>
    public ComparisonContent(IReadOnlyList<RunRecord> runs, IReadOnlyDictionary<string, string?> address, bool isLive, ComparisonContent? earlier)
    {
        this.address = address;
        var options = ComparisonQuery.Read(key => address[key], errors);
        Comparison = ComparisonQuery.CheckNames(earlier is not null && ComparisonQuery.Keys.All(key => earlier[key.Key] == this[key.Key]) ? earlier.Comparison : new Comparison(runs, options), errors);
        HasFronts = Comparison.Cases.Any(problem => problem.Reference is not null);
        Tab = Tabs.FirstOrDefault(tab => tab.Value == address["tab"], Tabs[0]).Value;
        Scale = CurveAxes.ScaleChoices.FirstOrDefault(scale => scale.Value == address["scale"], CurveAxes.ScaleChoices[0]).Value;
        (ScalingKeys, Scaling) = Tab == "scaling" ? (Scaling.KeysOf(Comparison), Scaling.Of(Comparison)) : ([], null);
        var sheet = Comparison.Cases.Count == 0 ? new Sheet("") { Empty = "None of these runs has times. Count in evaluations." } : Draw();
        Sheet = sheet with { Plots = [.. sheet.Plots.Select(plot => plot with { Figure = plot.Figure is null ? null : plot.Figure with { IsLive = isLive } })] };
    }

    /// <summary>The keys of the address that decide the content.</summary>
    public static IEnumerable<string> Keys => ComparisonQuery.Keys.Select(key => key.Key).Concat(["tab", "scale", "first", "second"]);

    public Comparison Comparison { get; }

    public bool HasFronts { get; }

    public IReadOnlyList<(string Value, string Text)> Tabs =>
    [
        ("convergence", "Convergence"), ("boxes", "Box plots"), ("ecdf", "ECDF"), ("scaling", "Scaling"), .. HasFronts ? [("fronts", "Fronts")] : Array.Empty<(string, string)>(),
        ("tests", "Tests"), ("settings", "Settings"), (RunsTab, "Runs"),
    ];

    public string Tab { get; }

    public string Scale { get; }

    public IReadOnlyList<string> ScalingKeys { get; }

    public Scaling? Scaling { get; }

    public Sheet Sheet { get; }

    /// <summary>The options that are in effect, for the address of a download.</summary>
    public string Query => string.Concat(ComparisonQuery.Keys.Select(key => key.Key).Where(key => this[key] is not null && (key == "group" || ErrorOf(key) is null))
        .Select(key => key == "group" && ErrorOf(key) is not null ? (Key: key, Value: string.Join(',', Comparison.Options.GroupBy!.Intersect(Comparison.Grouping.Differing.Append(Setting.Algorithm)))) : (Key: key, Value: this[key]!))
        .Select(option => $"&{option.Key}={Uri.EscapeDataString(option.Value)}"));

    public string? this[string key] => address[key];

    public string? ErrorOf(string key) => errors.All.FirstOrDefault(error => error.Path == key)?.Message;

    private Sheet Draw() => Tab switch
    {
        "convergence" => CurveSheets.Convergence(Comparison, Scale),
        "boxes" => CurveSheets.Boxes(Comparison),
        "ecdf" => CurveSheets.Distributions(Comparison),
        "scaling" => ScalingSheet.Of(Comparison, Scaling),
        "fronts" => FrontSheet.Of(Comparison, this["first"], this["second"]),
        "tests" => Tests(),
        "settings" => new Sheet("What sets the groups apart. Any of these settings can make the groups, above.") { Tables = [ResultTables.Settings(Comparison)] },
        _ => new Sheet("Each run by itself, also while it runs."),
    };

    private Sheet Tests()
    {
        var tests = new Significance(Comparison);
        var verdicts = tests.OnEachProblem();
        Table[] tables = [TestTables.Ranks(tests.Ranking()), TestTables.OverProblems(Comparison, tests.OverProblems()), TestTables.OnEachProblem(Comparison, verdicts)];
        return new Sheet("Rank tests assume no distribution. That no difference is shown does not mean that there is none.")
        {
            Tables = [.. tables.Where(table => table.Rows.Count > 0)],
            Warnings = [.. tests.Warnings(verdicts)],
            Empty = verdicts.Count > 0 ? null : $"A test needs two groups on one problem{(Comparison.Options.Paired ? ", with seeds in common" : "")}.",
        };
    }
}
