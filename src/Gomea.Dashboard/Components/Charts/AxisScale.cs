namespace Gomea.Dashboard.Components.Charts;

/// <summary>Fits a figure's axes to its values, so that no point silently drops out of a logarithmic axis.</summary>
internal static class AxisScale
{
    /// <returns>The figure to draw, and a sentence for each way in which it differs from what was asked.</returns>
    public static (Figure Figure, IReadOnlyList<string> Notes) Fit(Figure figure)
    {
        var notes = new List<string>();
        var x = Fit(figure.X, figure.Series.SelectMany(series => series.X), notes);
        var y = Fit(figure.Y, figure.Series.SelectMany(series => series.Y), notes);
        var z = figure.Z is null ? null : Fit(figure.Z, figure.Series.SelectMany(series => series.Z ?? []), notes);
        if (figure.Series.Any(series => series.X.Concat(series.Y).Concat(series.Z ?? []).Any(double.IsInfinity)))
        {
            notes.Add("Infinite values are left out.");
        }

        var guides = figure.Guides.Where(guide => double.IsFinite(guide.Value) && (guide.Value > 0 || !(guide.Vertical ? x : y).Log));
        return (figure with { X = x, Y = y, Z = z, Guides = [.. guides] }, notes);
    }

    private static Axis Fit(Axis axis, IEnumerable<double> values, List<string> notes)
    {
        if (!axis.Log)
        {
            return axis;
        }

        var finite = values.Where(double.IsFinite).ToList();
        if (finite.TrueForAll(value => value > 0))
        {
            return axis;
        }

        if (finite.Exists(value => value < 0) || finite.TrueForAll(value => value == 0))
        {
            notes.Add($"{axis.Title}: the axis is linear, as values of zero or less have no logarithm.");
            return axis with { Log = false };
        }

        notes.Add($"{axis.Title}: zero is drawn a decade below the smallest other value.");
        return axis with { Floor = Math.Max(finite.Where(value => value > 0).Min() / 10, double.Epsilon) };
    }
}
