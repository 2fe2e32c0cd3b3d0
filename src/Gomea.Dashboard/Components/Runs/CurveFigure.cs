using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Running;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>Figures of what runs went through.</summary>
internal static class CurveFigure
{
    private const int ThroughputWindows = 60;

    public static Figure Convergence(Indicator indicator, CurveAxes axes, IReadOnlyList<Series> curves, double? target) =>
        new(axes.X, new Axis(indicator.Title, axes.LogY && indicator.Falls), curves)
        {
            Guides = indicator.Falls && target is { } value ? [new Guide($"target {Display.Number(value)}", value)] : [],
        };

    /// <summary>One series for any number of runs, with a gap after each.</summary>
    public static Series Curve(string name, int colour, IEnumerable<IReadOnlyList<HistoryPoint>> histories, Indicator indicator, CurveAxes axes)
    {
        var corners = histories
            .SelectMany(history => Corners([.. history.Select(point => (axes.Position(point), indicator.Read(point) ?? double.NaN))]).Prepend((X: double.NaN, Y: double.NaN)))
            .Skip(1);
        return ToSeries(name, SeriesStyle.Steps, colour, [.. corners]);
    }

    public static Figure PopulationSizes(IReadOnlyList<HistoryPoint> history, CurveAxes axes)
    {
        var figure = ByPopulation(history, axes, new Axis("Solutions") { Min = 0 }, population => population.Size);
        return figure with { Series = [.. figure.Series.Select(series => series with { InLegend = false })] };
    }

    public static Figure Variances(IReadOnlyList<HistoryPoint> history, CurveAxes axes) =>
        ByPopulation(history, axes, new Axis("Mean variance", Log: true), population => population.Variance);

    /// <summary>Evaluations a second, over windows that are long enough to even out single generations.</summary>
    public static Figure Throughput(IReadOnlyList<HistoryPoint> history, CurveAxes axes)
    {
        var rates = new List<(double X, double Y)>();
        var windowSeconds = history.Count == 0 ? 0 : history[^1].Seconds / ThroughputWindows;
        var start = new HistoryPoint(0, 0, 0);
        foreach (var point in history)
        {
            if (point.Seconds - start.Seconds > windowSeconds)
            {
                rates.Add((axes.Position(point), (point.Evaluations - start.Evaluations) / (point.Seconds - start.Seconds)));
                start = point;
            }
        }

        return new Figure(axes.X, new Axis("Evaluations a second") { Min = 0 }, [ToSeries("Throughput", SeriesStyle.Line, 0, rates)]);
    }

    /// <summary>Leaves out the points inside a level stretch, which a line of steps does not need.</summary>
    private static IEnumerable<(double X, double Y)> Corners(IReadOnlyList<(double X, double Y)> points) =>
        points.Where((point, i) => i == 0 || i == points.Count - 1 || !point.Y.Equals(points[i - 1].Y));

    private static Figure ByPopulation(IReadOnlyList<HistoryPoint> history, CurveAxes axes, Axis y, Func<PopulationPoint, double> read)
    {
        var series = history
            .SelectMany(point => point.Populations.Select(population => (population.Size, X: axes.Position(point), Y: read(population))))
            .GroupBy(sample => sample.Size, sample => (sample.X, sample.Y))
            .Select((samples, order) => ToSeries($"n = {samples.Key}", SeriesStyle.Steps, order, [.. Corners([.. samples])]));
        return new Figure(axes.X, y, [.. series]);
    }

    private static Series ToSeries(string name, SeriesStyle style, int colour, IReadOnlyList<(double X, double Y)> points) =>
        new(name, style, [.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]) { Colour = colour };
}
