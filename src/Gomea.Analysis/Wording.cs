using System.Globalization;

namespace Gomea.Analysis;

/// <summary>Numbers and lists within sentences.</summary>
internal static class Wording
{
    public static string Number(double value) => value switch
    {
        double.PositiveInfinity => "∞",
        double.NegativeInfinity => "-∞",
        0 => "0",
        _ when Math.Abs(value) is < 1e-3 or >= 1e6 => value.ToString("0.###e0", CultureInfo.InvariantCulture),
        _ => value.ToString(Math.Abs(value) >= 1000 ? "N0" : "G4", CultureInfo.InvariantCulture),
    };

    public static string Count(int count, string noun) => string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Unit(this Cost cost) => cost == Cost.Seconds ? "seconds" : "evaluations";

    public static string Point(IEnumerable<double> point) => $"({string.Join(", ", point.Select(Number))})";
}
