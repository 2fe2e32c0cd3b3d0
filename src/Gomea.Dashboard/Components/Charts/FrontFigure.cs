using Gomea.Dashboard.Components.Common;

namespace Gomea.Dashboard.Components.Charts;

/// <summary>Points in objective space, one array for each.</summary>
public sealed record PointSet(string Name, SeriesStyle Style, IReadOnlyList<double[]> Points, int Colour = 0)
{
    /// <summary>Whether a click on a point reports its place in <see cref="Points"/>.</summary>
    public bool Pickable { get; init; }

    /// <summary>What a click on the first point reports, where the points are a part of a longer list.</summary>
    public int FirstRow { get; init; }

    /// <summary>A value for each point, by which it is coloured.</summary>
    public (string Title, IReadOnlyList<double> Values)? Shades { get; init; }
}

/// <summary>The ways to draw a front: two objectives, three, or all of them on parallel axes.</summary>
internal static class FrontFigure
{
    private const int MostReferencePoints = 600;

    // Past this ratio, a few poor solutions would leave all good ones the same colour.
    private const double WidestLinearShades = 8;

    /// <summary>Plots two or three of the objectives against each other.</summary>
    public static Figure Project(IReadOnlyList<string> objectives, IReadOnlyList<PointSet> sets, int maxPoints, int x, int y, int? z = null)
    {
        return new Figure(new Axis(objectives[x]), new Axis(objectives[y]), [.. sets.Select(ToSeries)])
        {
            Z = z is null ? null : new Axis(objectives[z.Value]),
        };

        Series ToSeries(PointSet set)
        {
            var rows = Spread(set.Points, set.Style == SeriesStyle.Reference ? Math.Min(maxPoints, MostReferencePoints) : maxPoints);
            double[] Column(int objective) => [.. rows.Select(row => set.Points[row][objective])];
            return new Series(set.Name, set.Style, Column(x), Column(y))
            {
                Z = z is null ? null : Column(z.Value),
                Colour = set.Colour,
                Shades = set.Shades is { } shades ? [.. rows.Select(row => shades.Values[row])] : null,
                ShadeTitle = set.Shades?.Title,
                LogShades = set.Shades is { Values: var values } && RangeOf(values) is ( > 0 and var low, var high) && high > WidestLinearShades * low,
                Rows = set.Pickable ? [.. rows.Select(row => set.FirstRow + row)] : null,
                InLegend = set.Style != SeriesStyle.Selection,
            };
        }
    }

    /// <summary>One line for each point, across an axis for each objective that spans the values shown.</summary>
    public static Figure Parallel(IReadOnlyList<string> objectives, IReadOnlyList<PointSet> sets, int maxPoints)
    {
        var shown = sets.Where(set => set.Style != SeriesStyle.Reference).ToList();
        var ranges = objectives.Select((_, objective) => RangeOf(shown.SelectMany(set => set.Points).Select(point => point[objective]))).ToList();
        var labels = objectives.Zip(ranges, (name, range) => $"{name}\n{Display.Number(range.Low)} to {Display.Number(range.High)}");
        return new Figure(new Axis("Objective") { Labels = [.. labels], Min = -0.3, Max = objectives.Count - 0.7 }, new Axis("Share of the range"), [.. shown.Select(ToSeries)]);

        Series ToSeries(PointSet set)
        {
            var stops = Spread(set.Points, maxPoints)
                .SelectMany(row => Enumerable.Range(0, objectives.Count + 1).Select(objective => (Row: row, Objective: objective))).ToList();
            var shares = stops.Select(stop => stop.Objective == objectives.Count ? double.NaN : Share(set.Points[stop.Row], stop.Objective));
            var style = set.Style is SeriesStyle.Points or SeriesStyle.Rings ? SeriesStyle.Threads : SeriesStyle.Line;
            return new Series(set.Name, style, [.. stops.Select(stop => stop.Objective == objectives.Count ? double.NaN : stop.Objective)], [.. shares])
            {
                Colour = set.Colour,
                Rows = set.Pickable ? [.. stops.Select(stop => set.FirstRow + stop.Row)] : null,
            };
        }

        double Share(double[] point, int objective)
        {
            var (low, high) = ranges[objective];
            return high > low ? (point[objective] - low) / (high - low) : 0.5;
        }
    }

    /// <summary>The rows of about <paramref name="limit"/> points, evenly along the first objective and with each objective's extremes.</summary>
    public static int[] Spread(IReadOnlyList<double[]> points, int limit)
    {
        var rows = Enumerable.Range(0, points.Count).ToArray();
        if (points.Count <= limit)
        {
            return rows;
        }

        var ordered = rows.OrderBy(row => points[row][0]).ToArray();
        var even = Enumerable.Range(0, limit).Select(step => ordered[(long)step * points.Count / limit]);
        var extremes = Enumerable.Range(0, points[0].Length)
            .SelectMany(objective => new[] { rows.MinBy(row => points[row][objective]), rows.MaxBy(row => points[row][objective]) });
        return [.. even.Union(extremes)];
    }

    private static (double Low, double High) RangeOf(IEnumerable<double> values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        return (finite.Min(), finite.Max());
    }
}
