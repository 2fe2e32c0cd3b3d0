using Gomea.Analysis;
using Gomea.Analysis.Comparing;
using Gomea.Dashboard.Components.Common;

namespace Gomea.Dashboard.Components.Comparing;

/// <summary>The choices that hold for every tab of a comparison.</summary>
public sealed partial class ComparisonControls
{
    private IReadOnlyList<string> GroupKeys => [.. Comparison.Grouping.Choices.Prepend(Setting.Algorithm).Union(Comparison.Grouping.Keys)];

    private IReadOnlyList<Choice> Problems =>
    [
        .. Comparison.Problems.GroupBy(problem => problem.Family).SelectMany(family => family.Select(problem => new Choice(problem.Name, problem.Name))
            .Prepend(new Choice(family.Key, $"{family.Key}, all dimensions")).Skip(family.Count() > 1 ? 0 : 1)).DistinctBy(choice => choice.Value),
    ];

    private (string Key, string Label, string Usual)[] Numbers =>
        [("target", "Target", Usual(problem => problem.Target)), ("budget", $"Budget ({Comparison.Cost.Unit()})", Usual(problem => problem.Budget))];

    private string Usual(Func<ProblemCase, double> read) => Comparison.Cases.Select(read).Distinct().ToList() is [var shared] ? Display.Number(shared) : "for each problem";

    private Task ToggleAsync(string key)
    {
        var keys = Comparison.Grouping.Keys;
        return ChangeAsync("group", string.Join(',', keys.Contains(key) ? keys.Except([key]) : keys.Append(key)));
    }
}
