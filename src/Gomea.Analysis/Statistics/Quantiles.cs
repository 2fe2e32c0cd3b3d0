namespace Gomea.Analysis.Statistics;

/// <summary>The median of a sample with its interdecile range.</summary>
internal readonly record struct Spread(double Low, double Median, double High);

/// <summary>Tukey's box: the quartiles, and whiskers to the last values within 1.5 times their distance.</summary>
internal readonly record struct Box(double LowWhisker, double Lower, double Median, double Upper, double HighWhisker);

/// <summary>Quantiles by linear interpolation, as NumPy and R take them by default. Infinite values take part.</summary>
internal static class Quantiles
{
    public static double Median(IEnumerable<double> values) => OfSorted([.. values.Order()], 0.5);

    public static Spread SpreadOf(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return new Spread(OfSorted(sorted, 0.1), OfSorted(sorted, 0.5), OfSorted(sorted, 0.9));
    }

    /// <summary>The box of the finite values, or null if there are none.</summary>
    public static Box? BoxOf(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        if (sorted.Length == 0)
        {
            return null;
        }

        var (lower, upper) = (OfSorted(sorted, 0.25), OfSorted(sorted, 0.75));
        var reach = 1.5 * (upper - lower);
        return new Box(
            Math.Min(lower, sorted.First(value => value >= lower - reach)), lower, OfSorted(sorted, 0.5), upper, Math.Max(upper, sorted.Last(value => value <= upper + reach)));
    }

    private static double OfSorted(double[] sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        var (below, above) = (sorted[(int)place], sorted[(int)Math.Ceiling(place)]);
        return double.IsInfinity(above) ? above : double.IsInfinity(below) ? below : below + (place - Math.Floor(place)) * (above - below);
    }
}
