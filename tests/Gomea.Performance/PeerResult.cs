using System.Globalization;

namespace Gomea.Performance;

/// <summary>A peer's recorded medians, with its time in reference seconds.</summary>
internal sealed record PeerResult(double Evaluations, double Seconds)
{
    /// <param name="key">The first six columns of its row in <c>peers/results.csv</c>.</param>
    public static PeerResult Recorded(string key)
    {
        var row = File.ReadLines(Bench.ReferenceData("peers/results.csv")).Single(line => line.StartsWith(key + ",", StringComparison.Ordinal)).Split(',');
        return new PeerResult(double.Parse(row[^2], CultureInfo.InvariantCulture), double.Parse(row[^1], CultureInfo.InvariantCulture));
    }
}
