using Gomea.Experiments.Options;
using Gomea.Experiments.Results;
using Gomea.Optimization.Problems;

namespace Gomea.Experiments.Catalog;

/// <summary>What the problems that users define have in common.</summary>
internal static class OwnProblem
{
    public const string Category = "Your own problem";
    public const string BoundsHelp = "[low, high] for all variables, or a list of such pairs whose last one also holds for the rest.";
    public const string InitialHelp = "Where the first solutions are drawn, written like the bounds.";
    public const string InitialWhenAbsent = "the bounds, or [-10, 10]";

    public static Objective[] Objectives(int count) => [.. Enumerable.Range(0, count).Select(index => new Objective(count == 1 ? "f" : $"f{index}"))];

    public static SearchRanges Ranges(int dimension, IReadOnlyList<Interval>? bounds, IReadOnlyList<Interval>? initial, IReadOnlyDictionary<int, (double, double)>? narrower = null) =>
        SearchRanges.Of(dimension, Pairs(bounds), Pairs(initial), narrower);

    private static (double, double)[]? Pairs(IReadOnlyList<Interval>? ranges) => ranges?.Select(range => (range.Low, range.High)).ToArray();
}
