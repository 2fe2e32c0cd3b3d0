using System.Globalization;

namespace Gomea.Dashboard.Components.Common;

/// <summary>Numbers and times as the pages write them, whatever the machine's locale.</summary>
internal static class Display
{
    public const string Nothing = "–";

    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    /// <summary>A measured value, to four significant digits.</summary>
    public static string Number(double? value) => value switch
    {
        null => Nothing,
        double.NaN => "NaN",
        double.PositiveInfinity => "∞",
        double.NegativeInfinity => "-∞",
        0 => "0",
        { } x when Math.Abs(x) is < 1e-3 or >= 1e6 => x.ToString("0.###e0", Culture),
        { } x when Math.Abs(x) >= 1e3 => x.ToString("N0", Culture),
        { } x => x.ToString("G4", Culture),
    };

    /// <summary>An amount, such as evaluations: 1,250 or 3.4 M.</summary>
    public static string Count(double? value) => value switch
    {
        null => Nothing,
        { } x when !double.IsFinite(x) => Number(x),
        >= 1e9 => (value.Value / 1e9).ToString("#,0.## G", Culture),
        >= 1e6 => (value.Value / 1e6).ToString("0.## M", Culture),
        { } x => x.ToString(x < 10 ? "0.#" : "N0", Culture),
    };

    /// <summary>An amount with its noun: "1 run", "12 runs".</summary>
    public static string Count(long count, string noun) => string.Create(Culture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Duration(double? seconds) => seconds switch
    {
        null => Nothing,
        < 0.00995 => string.Create(Culture, $"{seconds * 1000:0.#} ms"),
        < 0.9995 => string.Create(Culture, $"{seconds * 1000:0} ms"),
        < 59.95 => string.Create(Culture, $"{seconds:0.0} s"),
        < 3599.5 => string.Create(Culture, $"{(int)(seconds + 0.5) / 60} min {(int)(seconds + 0.5) % 60} s"),
        _ => string.Create(Culture, $"{(long)(seconds + 0.5) / 3600} h {(long)(seconds + 0.5) % 3600 / 60} min"),
    };

    public static string Bytes(long bytes) => bytes switch
    {
        < 1_000 => string.Create(Culture, $"{bytes} B"),
        < 1_000_000 => string.Create(Culture, $"{bytes / 1e3:0} kB"),
        < 1_000_000_000 => string.Create(Culture, $"{bytes / 1e6:0.#} MB"),
        _ => string.Create(Culture, $"{bytes / 1e9:0.#} GB"),
    };

    /// <summary>A number for an attribute or a style.</summary>
    public static string Plain(double value) => value.ToString(Culture);
}
