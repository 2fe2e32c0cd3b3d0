using System.Buffers;
using System.Globalization;
using Gomea.Optimization;

namespace Gomea.Experiments.Files;

/// <summary>
/// Reads rows of variables, one a line. Commas or white space part the values; so do semicolons, and a comma is then a
/// decimal mark. Empty lines, lines that start with "# ", and titles and headers above the first row are skipped.
/// </summary>
internal static class PointsFile
{
    private static readonly SearchValues<char> Blanks = SearchValues.Create(" \t\u00A0");

    /// <summary>The rows with their line numbers, read as they are asked for.</summary>
    public static IEnumerable<(int Line, double[] Values)> Read(TextReader reader, string name, int firstLine = 1)
    {
        var started = false;
        for (var number = firstLine; reader.ReadLine() is { } raw; number++)
        {
            var line = raw.Trim().Trim('\uFEFF', '\u001A').Replace('\u2212', '-');
            if (!IsComment(line) && !line.AsSpan().Trim(",; \t\"").IsEmpty && (started || !IsHeader(line)))
            {
                started = true;
                yield return (number, ReadRow(line, $"{name}, line {number}"));
            }
        }

        if (!started)
        {
            throw new InputException($"{name}: The file holds no row of numbers.");
        }
    }

    // Without the space it may be a spreadsheet's #N/A.
    private static bool IsComment(string line) => line is "#" or ['#', ' ', ..];

    // A row with a mistake in it must not pass for a header: a header starts with a word, and none of its cells is a number.
    private static bool IsHeader(string line)
    {
        var cells = line.Split([',', ';', '\t'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var words = line.Split([' ', ',', ';', '\t', '"'], StringSplitOptions.RemoveEmptyEntries);
        return words is [var first, ..] && !char.IsAsciiDigit(first.TrimStart('+', '-', '.', '[', '(').FirstOrDefault()) && Parse(first) is null
            && !cells.Any(cell => Parse(Unquote(cell)) is not null)
            && (cells.Length > 1 || words.Skip(1).DefaultIfEmpty("").Any(word => Parse(word) is null));
    }

    private static double[] ReadRow(string line, string place)
    {
        var semicolons = line.Contains(';', StringComparison.Ordinal);
        var text = (semicolons ? line.Replace(',', '.').Replace(';', ',') : line).AsSpan().TrimEnd(", \t");
        var byBlanks = !semicolons && !text.Contains(',');
        List<double> values = [];
        foreach (var range in byBlanks ? text.SplitAny(Blanks) : text.Split(','))
        {
            var cell = Unquote(text[range]);
            if (!(byBlanks && cell.IsEmpty))
            {
                values.Add(Parse(cell) ?? throw new InputException($"{place}, value {values.Count + 1}: {Explain(cell)}"));
            }
        }

        return [.. values];
    }

    // "1,5 2,5" could be two values with decimal commas, or four.
    private static string Explain(ReadOnlySpan<char> cell) => cell.IsEmpty ? "The value is missing."
        : $"'{InputErrors.Excerpt(cell.ToString())}' is not a number."
        + (cell.ContainsAny(Blanks) || cell.Contains('"') ? " Part the values by commas or by white space, or by semicolons where commas are decimal marks." : "");

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell) => cell.Trim() is ['"', .. var inside, '"'] ? inside.Trim() : cell.Trim();

    private static double? Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
        : text.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase) ? (text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity)
        : null;
}
