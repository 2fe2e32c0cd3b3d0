using Gomea.Analysis.Comparing;
using Gomea.Analysis.Statistics;

namespace Gomea.Analysis.Tables;

/// <summary>The tables that describe a comparison, and those that hold the points of its charts.</summary>
internal static class ResultTables
{
    private const int MostValuesListed = 6;

    private static readonly Column Problem = new("problem", "Problem", ColumnKind.Text);
    private static readonly Column Dimension = new("dimension", "Dimension", ColumnKind.Whole);
    private static readonly Column Algorithm = new("algorithm", "Algorithm", ColumnKind.Text);
    private static readonly Column Runs = new("runs", "Runs", ColumnKind.Whole);
    private static readonly Column Successes = new("successes", "Successes", ColumnKind.Whole);
    private static readonly Column Ert = new("ert", "ERT");
    private static readonly Column[] Spread = [new("median", "Median"), new("p10", "10th pct."), new("p90", "90th pct.")];

    /// <summary>Every table by its name. The first is the default.</summary>
    public static IReadOnlyDictionary<string, Func<Comparison, Table>> All { get; } = new OrderedDictionary<string, Func<Comparison, Table>>
    {
        ["summary"] = Summary,
        ["values"] = Values,
        ["settings"] = Settings,
        ["tests"] = comparison => TestTables.OnEachProblem(comparison, new Significance(comparison).OnEachProblem()),
        ["overall"] = comparison => TestTables.OverProblems(comparison, new Significance(comparison).OverProblems()),
        ["ranks"] = comparison => TestTables.Ranks(new Significance(comparison).Ranking()),
        ["scaling"] = comparison => ScalingPoints(comparison, Scaling.Of(comparison)),
        ["exponents"] = comparison => Exponents(comparison, Scaling.Of(comparison)),
        ["convergence"] = Convergence,
        ["ecdf"] = Distribution,
        ["attainment"] = Surfaces,
    };

    public static Table Summary(Comparison comparison) => new(
        "summary",
        "Reaching the target",
        $"Success rate, expected running time (ERT) and percentiles of the {comparison.Cost.Unit()} to reach the target. ERT counts all that unsuccessful runs spent, "
            + $"and the percentiles count those runs as infinite. The lowest ERT on each problem is bold.{References(comparison)}",
        [Problem, Dimension, new("target", "Target"), Algorithm, Runs, Successes, new("successRate", "Rate", ColumnKind.Share), Ert, .. Spread],
        [
            .. from problem in comparison.Cases
               let least = problem.Samples.Min(sample => sample.Ert(problem.Target, comparison.Cost))
               from sample in problem.Samples
               let costs = sample.CostsTo(problem.Target, comparison.Cost)
               let successes = costs.Count(double.IsFinite)
               let ert = sample.Ert(problem.Target, comparison.Cost)
               select (Cell[])[problem.Family, problem.Dimension, problem.Target, sample.Group, costs.Length, successes, (double)successes / costs.Length,
                   Cell.Marked(ert, ert == least && successes > 0 && problem.Samples.Count > 1), .. CellsOf(Quantiles.SpreadOf(costs))],
        ])
    { SectionColumns = 3 };

    public static Table Values(Comparison comparison) => new(
        "values",
        "Values at the budget",
        $"What runs had reached at a budget in {comparison.Cost.Unit()}. A run that ended earlier keeps its last value. The best median on each problem is bold.{References(comparison)}",
        [Problem, Dimension, new("budget", "Budget"), new("measure", "Measure", ColumnKind.Text), Algorithm, Runs, .. Spread, new("best", "Best"), new("worst", "Worst")],
        [
            .. from problem in comparison.Cases
               let least = problem.Samples.Min(sample => Quantiles.Median(sample.Trials.Select(trial => problem.Score(trial, Basis.Budget))))
               from sample in problem.Samples
               let scores = sample.Trials.Select(trial => problem.Score(trial, Basis.Budget)).ToList()
               let spread = Quantiles.SpreadOf(scores.Select(problem.Measure.Flip))
               select (Cell[])[problem.Family, problem.Dimension, problem.Budget, problem.Measure.Name, sample.Group, scores.Count,
                   Cell.Marked(spread.Median, Quantiles.Median(scores) == least && double.IsFinite(least) && problem.Samples.Count > 1), spread.Low, spread.High,
                   problem.Measure.Flip(scores.Min()), problem.Measure.Flip(scores.Max())],
        ])
    { SectionColumns = 4 };

    public static Table Settings(Comparison comparison)
    {
        var groups = comparison.Runs.GroupBy(run => comparison.Grouping.GroupOf(run)).ToList();
        static string? Listed(IEnumerable<RunRecord> runs, string key) => runs.Select(run => run.ValueOf(key)).OfType<string>().Distinct().ToList() switch
        {
            [] => null,
            { Count: > MostValuesListed } many => $"{many[0]}, {many[1]} and {many.Count - 2} more",
            var few => string.Join(", ", few),
        };

        // Algorithms have different options; one that an algorithm lacks is a difference only among runs of that same algorithm.
        var keys = Setting.KeysOf(comparison.Runs).Where(key => key != Setting.Algorithm && (comparison.Grouping.Differing.Contains(key)
            || comparison.Runs.GroupBy(run => (run.Problem, run.ValueOf(Setting.OfAlgorithm + "name"))).Any(same => same.DistinctBy(run => run.ValueOf(key)).Skip(1).Any()))).ToList();
        return new Table(
            "settings",
            "Settings that differ",
            "The settings that are not the same in all runs, with every default filled in.",
            [Algorithm, Runs, .. keys.Select(key => new Column(key, Setting.Title(key), ColumnKind.Text))],
            [.. groups.Select(group => (Cell[])[group.Key, group.Count(), .. keys.Select(key => (Cell)Listed(group, key))])]);
    }

    public static Table ScalingPoints(Comparison comparison, Scaling? scaling) => new(
        "scaling",
        "Points",
        $"The {comparison.Cost.Unit()} to reach the target. The percentiles count unsuccessful runs as infinite.",
        [Problem, Algorithm, .. new[] { scaling?.Along, scaling?.Across }.OfType<string>().Select(key => key == Setting.Dimension ? Dimension : new Column(Setting.Title(key), Setting.Title(key))), Runs, Successes, Ert, .. Spread],
        [
            .. from line in scaling?.Lines ?? []
               from point in line.Points
               select (Cell[])[line.Problem, line.Group, point.Along, .. new Cell[] { point.Across }.Where(cell => cell.Number is not null),
                   point.Runs, point.Successes, point.Ert, .. CellsOf(point.Cost)],
        ])
    { SectionColumns = 2 };

    public static Table Exponents(Comparison comparison, Scaling? scaling) => new(
        "exponents",
        "Fitted exponents",
        $"The median {comparison.Cost.Unit()} to reach the target as a factor times a power of {Setting.Title(scaling?.Along ?? Setting.Dimension)}, "
            + "by least squares on logarithmic axes over the points at which every run succeeded.",
        [Problem, Algorithm, new("exponent", "Exponent"), new("factor", "Factor"), new("rSquared", "R²"), new("points", "Points", ColumnKind.Whole), new("from", "From"), new("to", "To")],
        [
            .. from line in scaling?.Lines ?? []
               let fit = line.Fit()
               select (Cell[])[line.Problem, line.Group, fit?.Exponent, fit?.Factor, fit?.Points > 2 ? fit?.RSquared : null, fit?.Points, fit?.From, fit?.To],
        ])
    { SectionColumns = 1 };

    /// <summary>The runs that must attain a point for it to lie on the best, the median and the worst surface.</summary>
    public static int[] SurfaceLevels(int runs) => [1, (runs + 1) / 2, runs];

    private static Table Convergence(Comparison comparison) => new(
        "convergence",
        "Convergence",
        $"The percentiles of the runs' values, each holding until the next row.{References(comparison)}",
        [Problem, Dimension, Algorithm, SpentColumn(comparison), .. Spread],
        [
            .. from problem in comparison.Cases
               from sample in problem.Samples
               from step in sample.Convergence(comparison.Cost)
               select (Cell[])[problem.Family, problem.Dimension, sample.Group, step.Spent, .. CellsOf(step.Values)],
        ]);

    private static Table Distribution(Comparison comparison) => new(
        "ecdf",
        "ECDF",
        "The share of pairs of a run and a target that were reached, over the problems on which every group ran.",
        [Algorithm, SpentColumn(comparison), new("share", "Share", ColumnKind.Share)],
        [.. Ecdf.Of(comparison, comparison.SharedCases).SelectMany(curve => curve.Steps.Select(step => (Cell[])[curve.Group, step.Spent, step.Share]))]);

    private static Table Surfaces(Comparison comparison) => new(
        "attainment",
        "Attainment surfaces",
        "The corners of the best, the median and the worst attainment surface of the last fronts, for problems with two objectives.",
        [Problem, Dimension, Algorithm, new("share", "Share of runs", ColumnKind.Share), new("first", "First objective"), new("second", "Second objective")],
        [
            .. from problem in comparison.Cases
               let objectives = problem.Runs[0].Objectives
               where objectives.Count == 2
               from sample in problem.Samples
               let fronts = sample.Trials.Select(trial => CommonMeasure.Minimized(trial.Run, trial.Run.Front.Value)).ToArray()
               from level in SurfaceLevels(fronts.Length).Distinct()
               from corner in Attainment.Surface(fronts, level)
               select (Cell[])[problem.Family, problem.Dimension, sample.Group, (double)level / fronts.Length, objectives[0].Flip(corner[0]), objectives[1].Flip(corner[1])],
        ]);

    private static Column SpentColumn(Comparison comparison) => new(comparison.Cost.Unit(), comparison.Cost.ToString());

    private static Cell[] CellsOf(Spread spread) => [spread.Median, spread.Low, spread.High];

    private static string References(Comparison comparison) => string.Concat(comparison.Cases.Where(problem => problem.Reference is not null).GroupBy(problem => problem.Reference)
        .Select(same => same.Count() == comparison.Cases.Count ? $" {same.Key}" : $" On {string.Join(", ", same.Select(problem => problem.Name))}: {same.Key}"));
}
