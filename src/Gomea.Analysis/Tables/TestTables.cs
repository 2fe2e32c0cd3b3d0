using Gomea.Analysis.Comparing;

namespace Gomea.Analysis.Tables;

/// <summary>The tables of a comparison's significance tests.</summary>
internal static class TestTables
{
    public static Table OnEachProblem(Comparison comparison, IReadOnlyList<PairVerdict> verdicts) => comparison.Options.Paired
        ? Pairs("tests", "On each problem", $"Two-sided Wilcoxon signed-rank tests, paired by seed, on {Subject(comparison)}", "Pairs", "W", verdicts)
        : Pairs("tests", "On each problem", $"Two-sided Mann-Whitney tests on {Subject(comparison)}", "Runs", "U", verdicts);

    public static Table OverProblems(Comparison comparison, IReadOnlyList<PairVerdict> verdicts) =>
        Pairs("overall", "Over all problems", $"Two-sided Wilcoxon signed-rank tests, paired by problem, on the medians of {Subject(comparison)}", "Pairs", "W", verdicts);

    public static Table Ranks(RankVerdict? verdict) => new(
        "ranks",
        "Mean ranks",
        verdict is null ? "Friedman's test needs three groups, and two problems or seeds that they share." : $"Friedman's test. {verdict.Sentence}",
        [new("algorithm", "Algorithm", ColumnKind.Text), new("meanRank", "Mean rank")],
        verdict is null ? [] : [.. verdict.Groups.Zip(verdict.Test.MeanRanks).OrderBy(group => group.Second)
            .Select(group => (Cell[])[group.First, Cell.Marked(group.Second, group.Second == verdict.Test.MeanRanks.Min())])]);

    private static string Subject(Comparison comparison) =>
        comparison.Basis == Basis.Target ? $"the {comparison.Cost.Unit()} to reach the target, with unsuccessful runs ranked last" : "the values at the budget";

    private static Table Pairs(string name, string title, string method, string counted, string statistic, IReadOnlyList<PairVerdict> verdicts) => new(
        name,
        title,
        $"{method}. Holm's correction is over {Wording.Count(verdicts.Count, "test")}, and is bold below 0.05. The effect is the rank-biserial correlation, positive where the first is better.",
        [
            new("problem", "Problem", ColumnKind.Text), new("first", "First", ColumnKind.Text), new("second", "Second", ColumnKind.Text), new("count", counted, ColumnKind.Whole),
            new("statistic", statistic), new("p", "p"), new("pHolm", "p (Holm)"), new("effect", "Effect"), new("conclusion", "Conclusion", ColumnKind.Prose),
        ],
        [
            .. verdicts.Select(verdict => (Cell[])[verdict.Where, verdict.First, verdict.Second, verdict.Count, verdict.Test.Statistic, verdict.Test.P,
                Cell.Marked(verdict.AdjustedP, verdict.IsSignificant), verdict.Test.Effect, verdict.Sentence]),
        ])
    { SectionColumns = 1 };
}
