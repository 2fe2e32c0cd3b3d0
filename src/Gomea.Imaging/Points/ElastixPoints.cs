using System.Text.RegularExpressions;
using Gomea.Imaging.Tables;

namespace Gomea.Imaging.Points;

/// <summary>The point files that elastix reads ("point" or "index", a count, the coordinates) and that transformix writes.</summary>
internal static partial class ElastixPoints
{
    public static bool Recognises(string text) => Keyword().IsMatch(text) || text.Contains("; OutputPoint =", StringComparison.Ordinal);

    public static PointList Read(string text, ImageGrid? grid)
    {
        var keyword = Keyword().Match(text);
        var lines = text.Split('\n').Select((line, index) => (Number: index + 1, Text: line)).Where(line => !string.IsNullOrWhiteSpace(line.Text));
        TableRow[] rows = keyword.Success
            ? [.. lines.Skip(1).Select(line => TableRow.Split(line.Number, line.Text, ' '))]
            : [.. lines.Select(line => TableRow.Split(line.Number, OutputPoint().Match(line.Text).Groups[1].Value, ' '))];
        if (keyword.Success)
        {
            rows = rows[0].Number(0) == rows.Length - 1 && rows.Length > 1
                ? rows[1..]
                : throw rows[0].Error($"the count is {rows[0].Cells[0]}, and {rows.Length - 1} points follow");
        }

        var dimension = rows[0].Cells.Length;
        if (rows.FirstOrDefault(row => row.Cells.Length != dimension || dimension is not (2 or 3)) is { } odd)
        {
            throw odd.Error($"there are {odd.Cells.Length} coordinates; every point needs 2, or every point 3");
        }

        var points = rows.Select(row => Vector3D.From([.. Enumerable.Range(0, dimension).Select(row.Number)]));
        return keyword.Groups[1].Value.Equals("index", StringComparison.OrdinalIgnoreCase)
            ? PointTable.FromIndices(points, dimension, grid)
            : new PointList([.. points], dimension);
    }

    [GeneratedRegex(@"\A\s*(point|index)[^\S\n]*\n\s*[0-9]+[^\S\n]*(\n|\z)", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Keyword();

    [GeneratedRegex(@"; OutputPoint = \[([^\[\]]*)\]")]
    private static partial Regex OutputPoint();
}
