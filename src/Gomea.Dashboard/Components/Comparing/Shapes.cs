using Gomea.Analysis;
using Gomea.Analysis.Comparing;
using Gomea.Dashboard.Components.Charts;

namespace Gomea.Dashboard.Components.Comparing;

/// <summary>The parts that a comparison's figures share.</summary>
internal static class Shapes
{
    public static (double X, double Y) Gap => (double.NaN, double.NaN);

    /// <summary>A series in its group's colour. Only the first kind of series that a figure draws for a group should be in the legend.</summary>
    public static Series Of(string name, int colour, SeriesStyle style, IEnumerable<(double X, double Y)> points, bool inLegend = false)
    {
        var all = points.ToList();
        return new Series(name, style, all.ConvertAll(point => point.X), all.ConvertAll(point => point.Y)) { Colour = colour, InLegend = inLegend };
    }

    /// <summary>The outline of steps, in which each value holds until the next point.</summary>
    public static IEnumerable<(double X, double Y)> Stairs(IReadOnlyList<(double X, double Y)> steps) =>
        steps.SelectMany((step, index) => index == 0 ? [step] : index == steps.Count - 1 || step.Y != steps[index - 1].Y ? [(step.X, steps[index - 1].Y), step] : Array.Empty<(double, double)>());

    public static (double X, double Y)[] Rectangle(double left, double right, double bottom, double top) =>
        [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom), Gap];

    public static string CostTitle(Cost cost, string? purpose = null) => cost == Cost.Seconds ? $"Time{purpose} (s)" : $"Evaluations{purpose}";

    public static string MeasureTitle(ProblemCase problem) =>
        (problem.Reference is null ? $"Best {problem.Measure.Name}" : problem.Measure.Name) + (problem.Measure.Maximize ? " (higher is better)" : "");
}
