using Gomea.Analysis;
using Gomea.Analysis.Comparing;
using Gomea.Analysis.Statistics;
using Gomea.Analysis.Tables;
using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;

namespace Gomea.Dashboard.Components.Comparing;

/// <summary>The last fronts of runs with several objectives: overlaid, as attainment surfaces, and as the difference of two groups.</summary>
internal static class FrontSheet
{
    private const int Cells = 300;
    private const int Shades = 5;

    /// <param name="first">The groups whose difference is shown; by default a problem's first two.</param>
    public static Sheet Of(Comparison comparison, string? first, string? second) =>
        new Sheet("The fronts with which the runs ended. A run attains a point if it has a solution that is at least as good in both objectives.") { Points = "attainment" }
            .With(comparison.Cases.Where(problem => problem.Reference is not null).SelectMany(problem => Plots(comparison, problem, first, second)));

    private static IEnumerable<Plot> Plots(Comparison comparison, ProblemCase problem, string? first, string? second)
    {
        var goals = problem.Runs[0].Objectives;
        string[] titles = [.. goals.Select(goal => RunText.Title(new Objective(goal.Name, Maximize: goal.Maximize)))];
        var optimal = problem.Runs.DistinctBy(run => run.Problem.ToUpperInvariant()).Count() == 1 ? problem.Runs.FirstOrDefault(run => run.Values.Count > 0)?.OptimalFront.Value : null;
        PointSet[] reference = optimal is null ? [] : [new PointSet("Optimal front", SeriesStyle.Reference, optimal)];

        // In space, the points of many runs hide each other.
        var all = goals.Count == 2 || problem.Samples.All(sample => sample.Trials.Count == 1);
        IEnumerable<Trial> Shown(Sample sample) => all ? sample.Trials : sample.Trials.OrderBy(trial => problem.Measure.Flip(trial.Final)).Skip((sample.Trials.Count - 1) / 2).Take(1);
        yield return new Plot("fronts", $"Fronts of {problem.Name}", all ? null : $"Each group's run with the median {problem.Measure.Name}.")
        {
            Fronts = (titles, [.. reference, .. problem.Samples.Select(sample =>
                new PointSet(sample.Group, SeriesStyle.Points, [.. Shown(sample).SelectMany(trial => trial.Run.Front.Value)], comparison.PlaceOf(sample.Group)))]),
        };
        if (goals.Count > 2)
        {
            yield break;
        }

        var fronts = problem.Samples.ToDictionary(sample => sample.Group, sample => sample.Trials.Select(trial => CommonMeasure.Minimized(trial.Run, trial.Run.Front.Value)).ToArray());
        var plane = new Plane(goals, CommonMeasure.CornerPast([.. fronts.Values.SelectMany(runs => runs.SelectMany(front => front))], 2));
        Figure FigureOf(IEnumerable<Series> series) => new(new Axis(titles[0]), new Axis(titles[1]), [.. series]) { NeedsLegend = true };
        yield return new Plot("attainment", $"Attainment on {problem.Name}", "Half of the runs attain the line. The band runs from what any run attains to what all do.")
        {
            Figure = FigureOf(fronts.SelectMany(group => Surfaces(plane, group.Key, comparison.PlaceOf(group.Key), group.Value)).OrderBy(series => series.InLegend)),
        };

        var one = fronts.Keys.FirstOrDefault(group => group == first) ?? fronts.Keys.FirstOrDefault(group => group != second);
        var other = fronts.Keys.Where(group => group != one).OrderBy(group => group != second).FirstOrDefault();
        if (one is not null && other is not null)
        {
            var cells = Attainment.Difference(fronts[one], fronts[other], plane.Corner, Cells);
            yield return new Plot("difference", $"Difference on {problem.Name}", "Where one group's runs attain more often than the other's. Each shade darker is a fifth of the runs more.")
            {
                Figure = FigureOf([.. Lead(plane, one, comparison.PlaceOf(one), cells, 1), .. Lead(plane, other, comparison.PlaceOf(other), cells, -1)]),
            };
        }
    }

    private static Series[] Surfaces(Plane plane, string group, int colour, double[][][] fronts)
    {
        var stairs = ResultTables.SurfaceLevels(fronts.Length).Select(level => plane.Stairs(Attainment.Surface(fronts, level))).ToList();
        return
        [
            Shapes.Of(group, colour, SeriesStyle.Area, plane.Shown([.. stairs[0], .. stairs[2].DefaultIfEmpty((plane.Corner[0], plane.Corner[1])).Reverse()])),
            Shapes.Of(group, colour, SeriesStyle.Line, plane.Shown(stairs[1]), inLegend: true),
        ];
    }

    // Translucent layers, each over the cells in which the lead passes another fifth.
    private static IEnumerable<Series> Lead(Plane plane, string group, int colour, IReadOnlyList<AttainmentCell> cells, int sign) => Enumerable.Range(0, Shades).Select(shade =>
    {
        List<AttainmentCell> joined = [];
        foreach (var cell in cells.Where(cell => sign * cell.Difference > (double)shade / Shades + 1e-9))
        {
            if (joined is [.., var below] && below.Left == cell.Left && below.Top == cell.Bottom)
            {
                joined[^1] = below with { Top = cell.Top };
            }
            else
            {
                joined.Add(cell);
            }
        }

        var outline = joined.SelectMany(cell => Shapes.Rectangle(cell.Left, cell.Right, cell.Bottom, cell.Top));
        return Shapes.Of($"{group} ahead", colour, SeriesStyle.Area, plane.Shown(outline), inLegend: shade == 0) with { Weight = 1.6 };
    });

    /// <param name="Corner">Where the drawing ends, in minimized objectives.</param>
    private sealed record Plane(IReadOnlyList<Goal> Goals, double[] Corner)
    {
        public IEnumerable<(double X, double Y)> Shown(IEnumerable<(double X, double Y)> points) => points.Select(point => (Goals[0].Flip(point.X), Goals[1].Flip(point.Y)));

        public (double X, double Y)[] Stairs(IReadOnlyList<double[]> surface)
        {
            var kept = Grid.Over(surface.Select(point => point[0]), Cells, logarithmic: false).ToHashSet();
            List<(double X, double Y)> steps = [.. surface.Where(point => kept.Contains(point[0])).Select(point => (point[0], point[1]))];
            return steps.Count == 0 ? [] : [(steps[0].X, Corner[1]), .. Shapes.Stairs(steps), (Corner[0], steps[^1].Y)];
        }
    }
}
