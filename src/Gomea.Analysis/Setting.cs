using System.Globalization;

namespace Gomea.Analysis;

/// <summary>The keys of a run's settings. Options go under the prefix of what they belong to: <c>problem.blackBox</c>.</summary>
internal static class Setting
{
    public const string Problem = "problem";
    public const string Dimension = "dimension";
    public const string Algorithm = "algorithm";
    public const string Device = "device";
    public const string Threads = "threads";
    public const string Experiment = "experiment";
    public const string OfProblem = "problem.";
    public const string OfAlgorithm = "algorithm.";
    public const string OfStop = "stop.";

    public static IEnumerable<string> KeysOf(IEnumerable<RunRecord> runs) =>
        runs.SelectMany(run => run.Settings.Keys).Prepend(Dimension).Prepend(Problem).Prepend(Algorithm).Distinct();

    public static string? ValueOf(this RunRecord run, string key) => key switch
    {
        Problem => run.Problem,
        Dimension => run.Dimension.ToString(CultureInfo.InvariantCulture),
        Algorithm => run.Algorithm,
        _ => run.Settings.GetValueOrDefault(key),
    };

    public static double? NumberOf(this RunRecord run, string key) =>
        double.TryParse(run.ValueOf(key), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    public static bool IsProblemOption(string key) => key.StartsWith(OfProblem, StringComparison.Ordinal);

    public static bool IsAlgorithmOption(string key) => key.StartsWith(OfAlgorithm, StringComparison.Ordinal);

    /// <summary>The key as users write it in an experiment file.</summary>
    public static string Title(string key) => key switch
    {
        OfAlgorithm + "name" => "method",
        _ when IsProblemOption(key) => key[OfProblem.Length..],
        _ when IsAlgorithmOption(key) => key[OfAlgorithm.Length..],
        _ => key.Replace('.', ' '),
    };
}
