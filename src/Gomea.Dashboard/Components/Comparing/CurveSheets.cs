using Gomea.Analysis;
using Gomea.Analysis.Comparing;
using Gomea.Analysis.Statistics;
using Gomea.Analysis.Tables;
using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;

namespace Gomea.Dashboard.Components.Comparing;

/// <summary>Convergence curves, box plots and ECDFs.</summary>
internal static class CurveSheets
{
    private const double BoxHalfHeight = 0.28;
    private const int MostDots = 200;
    private const int MostLabelLetters = 34;

    /// <param name="scale">One of <see cref="Runs.CurveAxes.ScaleChoices"/>.</param>
    public static Sheet Convergence(Comparison comparison, string scale) =>
        new Sheet("Lines are medians, and bands run from the 10th to the 90th percentile. A run that has ended keeps its last value.")
        {
            Tables = [ResultTables.Summary(comparison)],
            Points = "convergence",
        }.With(comparison.Cases.Select(problem => new Plot("convergence", problem.Name, problem.Reference) { Figure = Curves(comparison, problem, scale) }));

    public static Sheet Boxes(Comparison comparison) =>
        new Sheet("Each dot is a run. Boxes hold the middle half and the median, and whiskers reach the last run within 1.5 boxes.")
        {
            Tables = [comparison.Basis == Basis.Target ? ResultTables.Summary(comparison) : ResultTables.Values(comparison)],
        }.With(comparison.Cases.Select(problem => BoxPlot(comparison, problem)));

    public static Sheet Distributions(Comparison comparison)
    {
        var shared = comparison.SharedCases;
        Plot PlotOf(string title, string hint, IReadOnlyList<ProblemCase> problems) => new("ecdf", title, hint)
        {
            Figure = new Figure(
                new Axis(Shapes.CostTitle(comparison.Cost), Log: true),
                new Axis("Share of (run, target) pairs reached") { Min = 0, Max = 1.02 },
                [.. Ecdf.Of(comparison, problems).Select(curve => Shapes.Of(curve.Group, comparison.PlaceOf(curve.Group), SeriesStyle.Steps, curve.Steps, inLegend: true))]),
        };

        Plot[] together = shared.Count < 2 ? [] : [PlotOf(
            $"{Display.Count(shared.Count, "problem")} together",
            shared.Count == comparison.Cases.Count ? "Each problem weighs the same." : "Only the problems on which every group ran; each weighs the same.",
            shared)];
        return new Sheet("How much of the way to the target the runs have come, over a ladder of easier targets. Higher and further left is better.") { Points = "ecdf" }
            .With(together.Concat(
                from problem in comparison.Cases
                let ladder = problem.Ladder()
                select PlotOf(problem.Name, $"{Display.Count(ladder.Length, "target")} from {Display.Number(ladder[0])} to {Display.Number(ladder[^1])}. {problem.Reference}", [problem])));
    }

    private static Figure Curves(Comparison comparison, ProblemCase problem, string scale)
    {
        List<Series> bands = [], medians = [];
        foreach (var sample in problem.Samples)
        {
            var (steps, colour) = (sample.Convergence(comparison.Cost, logarithmic: scale == "log"), comparison.PlaceOf(sample.Group));
            var whole = steps.Where(step => double.IsFinite(step.Values.High - step.Values.Low)).ToList();
            var outline = Shapes.Stairs(whole.ConvertAll(step => (step.Spent, step.Values.High))).Concat(Shapes.Stairs(whole.ConvertAll(step => (step.Spent, step.Values.Low))).Reverse());
            bands.Add(Shapes.Of(sample.Group, colour, SeriesStyle.Area, sample.Trials.Count > 1 ? outline : []));
            medians.Add(Shapes.Of(sample.Group, colour, SeriesStyle.Steps, steps.Select(step => (step.Spent, step.Values.Median)).SkipWhile(step => double.IsInfinity(step.Median)), inLegend: true));
        }

        return new Figure(new Axis(Shapes.CostTitle(comparison.Cost), scale == "log"), new Axis(Shapes.MeasureTitle(problem), scale != "linear" && !problem.Measure.Maximize), [.. bands, .. medians])
        {
            Guides = problem.HasGivenTarget ? [new Guide($"target {Display.Number(problem.Target)}", problem.Target)] : [],
            NeedsLegend = comparison.Groups.Count > 1,
        };
    }

    // The boxes lie on their side, so that long names have room.
    private static Plot BoxPlot(Comparison comparison, ProblemCase problem)
    {
        var toTarget = comparison.Basis == Basis.Target;
        List<Series> series = [];
        List<string> labels = [];
        foreach (var (row, sample) in problem.Samples.Reverse().Index())
        {
            double[] values = [.. sample.Trials.Select(trial => problem.Outcome(trial, comparison.Basis)).Where(double.IsFinite)];
            var name = sample.Group.Length > MostLabelLetters ? sample.Group.Replace(" (", "\n(", StringComparison.Ordinal) : sample.Group;
            labels.Add(values.Length == sample.Trials.Count ? name : $"{name}\n{values.Length} of {sample.Trials.Count} runs");
            if (Quantiles.BoxOf(values) is { } box)
            {
                var (colour, bottom, top) = (comparison.PlaceOf(sample.Group), row - BoxHalfHeight, row + BoxHalfHeight);
                var frame = Shapes.Rectangle(box.Lower, box.Upper, bottom, top);
                series.Add(Shapes.Of(sample.Group, colour, SeriesStyle.Area, frame));
                series.Add(Shapes.Of(sample.Group, colour, SeriesStyle.Outline, [.. frame, (box.LowWhisker, row), (box.Lower, row), Shapes.Gap, (box.Upper, row), (box.HighWhisker, row)]));
                series.Add(Shapes.Of(sample.Group, colour, SeriesStyle.Outline, [(box.Median, bottom), (box.Median, top)]) with { Weight = 3 });
                var dots = values.Where(value => values.Length <= MostDots || value < box.LowWhisker || value > box.HighWhisker);

                // The golden ratio spreads any number of dots evenly.
                series.Add(Shapes.Of(sample.Group, colour, SeriesStyle.Points, dots.Select((value, index) => (value, row + BoxHalfHeight * 1.3 * ((index * 0.618034 + 0.5) % 1 - 0.5)))) with { Weight = 0.8 });
            }
        }

        var all = series.SelectMany(each => each.X).Where(value => value > 0).DefaultIfEmpty(1).ToList();
        var title = toTarget ? Shapes.CostTitle(comparison.Cost, $" to reach {Display.Number(problem.Target)}")
            : $"{Shapes.MeasureTitle(problem)} after {Display.Number(problem.Budget)} {comparison.Cost.Unit()}";
        var missing = !labels.Exists(label => label.EndsWith(" runs", StringComparison.Ordinal)) ? null
            : toTarget ? "Only the runs that reached the target are drawn. " : "Only the runs that had a value by then are drawn. ";
        return new Plot("boxes", problem.Name, missing + problem.Reference)
        {
            Figure = new Figure(new Axis(title, all.Max() > 6 * all.Min()), new Axis("") { Labels = labels, Min = -0.6, Max = labels.Count - 0.4 }, series),
            HeightPx = Math.Min(90 + 52 * Math.Max(2, labels.Count), 1200),
        };
    }
}
