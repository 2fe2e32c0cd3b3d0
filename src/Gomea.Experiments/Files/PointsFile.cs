using System.Globalization;
using Gomea.Optimization;

namespace Gomea.Experiments.Files;

/// <summary>
/// Reads rows of variables, one a line. Commas or white space part the values; so do semicolons, and a comma is then a
/// decimal mark. Empty lines, lines that start with '#' and a header without any number are skipped.
/// </summary>
internal static class PointsFile
{
    private static readonly char[] Blanks = [' ', '\t', '\u00A0'];

    /// <summary>The rows with their line numbers, read as they are asked for.</summary>
    public static IEnumerable<(int Line, double[] Values)> Read(TextReader reader, string name, int firstLine = 1)
    {
        var started = false;
        for (var number = firstLine; reader.ReadLine() is { } raw; number++)
        {
            var line = raw.Trim().Trim('\uFEFF', '\u001A');
            if (line.StartsWith('#') || line.AsSpan().Trim(",; \t\"").IsEmpty)
            {
                continue;
            }

            if (ReadRow(line, !started, $"{name}, line {number}") is { } values)
            {
                started = true;
                yield return (number, values);
            }
        }

        if (!started)
        {
            throw new InputException($"{name}: The file holds no row of numbers.");
        }
    }

    private static double[]? ReadRow(string line, bool mayBeHeader, string place)
    {
        var semicolons = line.Contains(';', StringComparison.Ordinal);
        var text = (semicolons ? line.Replace(',', '.').Replace(';', ',') : line).Replace('\u2212', '-').AsSpan().TrimEnd(", \t");
        List<double> values = [];
        string? firstFault = null;
        var column = 0;
        foreach (var cell in text.Split(','))
        {
            var content = text[cell].Trim().Trim('"').Trim();
            foreach (var part in content.SplitAny(Blanks))
            {
                if (content[part].IsEmpty && !content.IsEmpty)
                {
                    continue;
                }

                column++;
                if (Parse(content[part].Trim('"')) is { } value)
                {
                    values.Add(value);
                }
                else
                {
                    firstFault ??= $"{place}, value {column}: {(content.IsEmpty ? "The value is missing." : $"'{InputErrors.Excerpt(content[part].ToString())}' is not a number.")}";
                }
            }

            // "1,5 2,5" is two values with decimal commas, or four.
            if (firstFault is null && content.Length < text.Trim('"').Length && content.ContainsAny(Blanks))
            {
                throw new InputException($"{place}: Both commas and spaces part the values. Use one of them, or semicolons where commas are decimal marks.");
            }
        }

        return firstFault is null ? [.. values] : mayBeHeader && values.Count == 0 ? null : throw new InputException(firstFault);
    }

    private static double? Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
        : text.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase) ? (text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity)
        : null;
}
