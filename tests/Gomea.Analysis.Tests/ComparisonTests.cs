using ClosedXML.Excel;
using Gomea.Analysis.Comparing;
using Gomea.Analysis.Tables;

namespace Gomea.Analysis.Tests;

public sealed class ComparisonTests
{
    [Fact]
    public void Runs_that_fail_count_with_what_they_spent()
    {
        RunRecord[] runs = [Made.Run("a", 100), Made.Run("a", 300), Made.Run("a", null), Made.Run("a", null) with { BrokeOff = true, Evaluations = 40, Values = [] }];
        var comparison = new Comparison(runs, new());

        Assert.Equal([4, 2, 0.5, (100 + 300 + 1000 + 40) / 2, double.PositiveInfinity], ResultTables.Summary(comparison).Rows[0][4..9].Select(cell => cell.Number!.Value));
        Assert.StartsWith("1 run failed or was cancelled", Assert.Single(comparison.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Groups_split_by_what_differs_under_one_label_and_not_by_what_follows_from_it()
    {
        RunRecord Run(int dimension, string size) =>
            Made.Run("a", 10, 1, dimension, ("algorithm.populationSize", size), ("algorithm.selected", $"{size}/3"), ("algorithm.blockSize", $"{dimension}"));
        RunRecord[] runs = [Run(20, "8"), Run(10, "8"), Run(10, "16"), Made.Run("b", 10)];

        var automatic = new Comparison(runs, new());
        var chosen = new Comparison(runs, new() { GroupBy = ["dimension"] });

        Assert.Equal(["a (populationSize 8)", "a (populationSize 16)", "b"], automatic.Groups);
        Assert.Equal(["sphere 10", "sphere 20"], automatic.Cases.Select(problem => problem.Name));
        Assert.Equal(["algorithm.populationSize", "dimension"], Scaling.KeysOf(automatic));
        Assert.Contains(ResultTables.Settings(automatic).Columns, column => column.Title == "populationSize");
        Assert.Equal(["dimension 20", "dimension 10"], chosen.Groups);
        Assert.Equal("sphere", Assert.Single(chosen.Cases).Name);
    }

    [Fact]
    public void Problems_with_other_options_are_never_pooled()
    {
        var comparison = new Comparison([Made.Run("a", 10, 1, 10, ("problem.blackBox", "true")), Made.Run("a", 10, 1, 10, ("problem.blackBox", "false"))], new());

        Assert.Equal(["sphere 10 (blackBox true)", "sphere 10 (blackBox false)"], comparison.Cases.Select(problem => problem.Name));
    }

    [Fact]
    public void The_exponent_is_fitted_where_every_run_succeeded()
    {
        RunRecord[] runs = [Made.Run("a", 120, 1, 10), Made.Run("a", 300, 1, 20), Made.Run("a", 560, 1, 40), Made.Run("a", 1400, 1, 80), Made.Run("a", 9, 1, 160), Made.Run("a", 9, 2, 160), Made.Run("a", null, 3, 160)];

        var fit = Assert.Single(Scaling.Of(new Comparison(runs, new()))!.Lines).Fit()!;

        // From scipy.stats.linregress on the logarithms.
        Assert.Equal(1.1533425875120518, fit.Exponent, 1e-12);
        Assert.Equal(Math.Pow(0.9973398983363696, 2), fit.RSquared, 1e-12);
    }

    [Fact]
    public void A_sweep_in_the_labels_becomes_one_line()
    {
        RunRecord Run(string size) => Made.Run($"a (linkage full, populationSize {size})", 10, 1, 10, ("algorithm.populationSize", size));

        var line = Assert.Single(Scaling.Of(new Comparison([Run("40"), Run("400")], new()))!.Lines);

        Assert.Equal(("a (linkage full)", 2), (line.Group, line.Points.Count));
    }

    [Fact]
    public void The_median_curve_holds_ended_runs_and_keeps_a_step_among_a_million_points()
    {
        var values = Enumerable.Range(1, 1_000_000).Select(count => new CurvePoint(count, 0, (count < 654_321 ? 50 : 2) - count * 1e-9));
        var problem = new Comparison([Made.Run("a", 10), Made.Run("a", null) with { Evaluations = 1e6, Values = [.. values] }], new()).Cases[0];

        var steps = problem.Samples[0].Convergence(Cost.Evaluations);

        Assert.InRange(steps.Count, 100, 402);
        Assert.InRange(steps.First(step => step.Values.Median < 2).Spent, 654_321, 654_321 * 1.04);
        Assert.Equal(1, steps[^1].Values.Median, 1e-3);
    }

    [Fact]
    public void The_ECDF_counts_pairs_of_runs_and_targets()
    {
        var comparison = new Comparison([Made.Run("a", 100), Made.Run("a", null)], new());

        // Of COCO's 51 targets from 100 to 1e-8, both runs start at the first, and the one that ends at 1 reaches 11.
        Assert.Equal(51, comparison.Cases[0].Ladder().Length);
        Assert.Equal([(2, 2), (100, 52), (500, 62), (1000, 62)], Ecdf.Of(comparison, comparison.Cases)[0].Steps.Select(step => (step.Spent, Math.Round(step.Share * 102, 6))));
    }

    [Fact]
    public void Conclusions_are_sentences_and_too_few_runs_are_called_so()
    {
        Significance Tests(int seeds, bool paired = false) => new(new Comparison(
            [.. Enumerable.Range(1, seeds).SelectMany(seed => new[] { Made.Run("slow", 200 + seed, seed), Made.Run("quick", 100 + seed, seed), Made.Run("stuck", null, seed) })],
            new() { Paired = paired }));

        Assert.Equal("On sphere 10, quick reaches the target in fewer evaluations than slow (p = 0.022, a large effect).", Tests(5).OnEachProblem()[0].Sentence);
        Assert.Equal(3 * 2.0 / 1024, Tests(10, paired: true).OnEachProblem()[0].AdjustedP, 1e-12);
        Assert.Contains("The best mean rank is that of quick.", Tests(10).Ranking()!.Sentence, StringComparison.Ordinal);
        Assert.Empty(Tests(10).Warnings(Tests(10).OnEachProblem()));
        Assert.Contains("too few runs to tell slow from quick", Tests(3).OnEachProblem()[0].Sentence, StringComparison.Ordinal);
        Assert.StartsWith("Too few runs", Assert.Single(Tests(3).Warnings(Tests(3).OnEachProblem())), StringComparison.Ordinal);
    }

    [Fact]
    public void Times_from_different_devices_get_a_warning_and_runs_without_times_are_left_out()
    {
        RunRecord[] runs = [Made.Run("a", 100), Made.Run("b", 100) with { Machine = "gpu" }, Made.Run("c", 100) with { Seconds = null, Machine = null }];

        var timed = new Comparison(runs, new() { Cost = Cost.Seconds });

        Assert.Empty(new Comparison(runs, new()).Warnings);
        Assert.Equal(["a", "b"], timed.Groups);
        Assert.Contains(timed.Warnings, warning => warning.Contains("different devices (cpu; gpu)", StringComparison.Ordinal));
    }

    [Fact]
    public void Fronts_with_their_own_reference_points_are_measured_again_against_a_common_one()
    {
        RunRecord[] runs =
        [
            Made.Front("a", [0, 10], [10, 0]) with { ReferencePoint = [99, 99], Volumes = [new CurvePoint(100, 0, 9701)] },
            Made.Front("b", [5, 5]) with { ReferencePoint = [6, 6], Volumes = [new CurvePoint(100, 0, 1)] },
        ];

        var volumes = new Comparison(runs, new()).Cases[0];
        var distances = new Comparison(runs, new() { Indicator = FrontIndicator.Igd }).Cases[0];

        Assert.Contains("(11, 11)", volumes.Reference, StringComparison.Ordinal);
        Assert.Equal([21, 36], volumes.Trials.Select(trial => trial.Final));
        Assert.Equal([Math.Sqrt(50) / 3, 2 * Math.Sqrt(50) / 3], distances.Trials.Select(trial => trial.Final));
    }

    [Theory]
    [InlineData("=SUM(A1)", "=SUM(A1)")]
    [InlineData("'a' <b> 5%_x", @"'a' \textless{}b\textgreater{} 5\%\_x")]
    [InlineData(@"[\input{x}] & $#~^ --", @"{[}\textbackslash{}input\{x\}] \& \$\#\textasciitilde{}\textasciicircum{} -{}-")]
    public void A_name_stays_text_in_a_spreadsheet_and_in_LaTeX(string name, string latex)
    {
        var table = ResultTables.Summary(new Comparison([Made.Run(name, 1234.5), Made.Run("other", null)], new()));
        using var file = new MemoryStream();
        using var text = new StringWriter();

        Workbook.Write([table], file);
        LatexTable.Write(table, text);

        using var book = new XLWorkbook(file);
        var row = book.Worksheet("summary").Row(2);
        Assert.Equal((name, false, 1234.5), (row.Cell(4).GetText(), row.Cell(4).HasFormula, row.Cell(8).GetDouble()));
        Assert.Contains($@"sphere & $10$ & $1 \cdot 10^{{-8}}$ & {latex} & $1$ & $1$ & $100\%$ & {{\boldmath$1\,23", text.ToString(), StringComparison.Ordinal);
        Assert.Contains(@"other & $1$ & $0$ & $0\%$ & $\infty$", text.ToString(), StringComparison.Ordinal);
    }
}
