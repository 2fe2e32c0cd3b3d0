namespace Gomea.Benchmarks;

/// <summary>The building blocks of the WFG problems, with the constants that the nine use. Each maps into [0, 1].</summary>
internal static class WfgTransitions
{
    public static double Unit(double y) => Math.Clamp(y, 0, 1);

    public static double Shift(double y) => Unit(y <= 0.35 ? (0.35 - y) / 0.35 : (y - 0.35) / 0.65);

    // The power 0.02 that follows magnifies rounding, so the order of these operations matters.
    public static double Flat(double y) => Unit(y < 0.75 ? 0.8 - (0.8 * (0.75 - y) / 0.75) : y <= 0.85 ? 0.8 : 0.8 + 0.2 * (y - 0.85) / 0.15);

    public static double Deceive(double y) => Unit(y switch
    {
        < 0.349 => 0.05 + 0.95 * y / 0.349,
        <= 0.351 => Math.Abs(y - 0.35) / 0.001,
        _ => 1 - 0.95 * (y - 0.351) / 0.649,
    });

    public static double Multimodal(double y, double hillSize)
    {
        var q = Shift(y) / 2;
        return Unit((1 + double.CosPi(122 * (0.5 - q)) + 4 * hillSize * q * q) / (hillSize + 2));
    }

    public static double Bias(double y, double u) => Unit(Math.Pow(y, u <= 0.5 ? 0.02 + 1.96 * u : 1 + 98 * (u - 0.5)));

    public static double Mean(Span<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    /// <summary>The values plus all their differences, normalised. It sorts them, after which the differences need one pass.</summary>
    public static double NonSeparable(Span<double> values)
    {
        values.Sort();
        var (count, half, sum) = ((double)values.Length, (double)((values.Length + 1) / 2), 0.0);
        for (var i = 0; i < values.Length; i++)
        {
            sum += values[i] * (1 + 2 * (2 * i + 1 - count));
        }

        return Unit(sum / (half * (1 + 2 * count - 2 * half)));
    }
}
