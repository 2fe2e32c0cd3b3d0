using System.Text.RegularExpressions;
using Gomea.Optimization;

namespace Gomea.Imaging.Tables;

/// <summary>
/// A table of numbers as people and spreadsheets save it: with any usual separator, decimal points or commas,
/// and perhaps a title, a header, comments, empty rows and columns of names.
/// </summary>
internal sealed partial class NumberTable
{
    public const int MaxRows = 1_000_000;

    private const string Separators = "\t;|, ";
    private const int SampledLines = 200;

    public NumberTable(string text)
    {
        var lines = text.AsSpan().Count('\n') <= 2 * MaxRows ? text.Split('\n') : throw TooLong();
        var sample = lines.Where(line => !IsComment(line) && !string.IsNullOrWhiteSpace(line)).Take(SampledLines).ToArray();
        var separator = Separators.MaxBy(candidate => sample.Sum(line => Fit(TableRow.Split(0, line, candidate))));
        var rows = lines.Select((line, index) => TableRow.Split(index + 1, CommentMark().Replace(line, ""), separator))
            .Where(row => row.Cells.Length > 0).ToList();
        RefuseStrayRows(rows, lines);
        var first = rows.FindIndex(row => !IsComment(lines[row.Line - 1]) && IsData(row));
        if (first < 0)
        {
            throw new InputException("there is no row of numbers.");
        }

        first += IsNumberedHeader(rows, first) ? 1 : 0;
        Headings = rows[..first];
        Rows = [.. rows.Skip(first).Where(row => !IsComment(lines[row.Line - 1]) && !Headings.Any(heading => heading.Cells.SequenceEqual(row.Cells)))];
        if (Rows.Count > MaxRows)
        {
            throw TooLong();
        }
    }

    /// <summary>The rows above the numbers: a title, comments, the columns' names, their units.</summary>
    public IReadOnlyList<TableRow> Headings { get; }

    public IReadOnlyList<TableRow> Rows { get; }

    /// <summary>The columns that hold numbers in at least half of the rows.</summary>
    public int[] NumericColumns() =>
    [
        .. Enumerable.Range(0, Math.Min(Rows.Max(row => row.Cells.Length), 1000)).Where(column =>
            2 * Rows.Count(row => column < row.Cells.Length && TableRow.Parse(row.Cells[column]) is not null) >= Rows.Count),
    ];

    /// <summary>Whether a column counts the rows, from 0 or from 1.</summary>
    public bool IsIndex(int column) => Rows[0].Cells.ElementAtOrDefault(column) is "0" or "1"
        && Rows.Index().All(row => TableRow.Parse(row.Item.Cells.ElementAtOrDefault(column) ?? "") == Rows[0].Number(column) + row.Index);

    /// <summary>The numbers in these columns, row by row.</summary>
    /// <param name="width">The number of columns that a header names. Without it, no row may hold more numbers than are asked for.</param>
    public double[][] Read(int[] columns, int? width)
    {
        TableRow? FirstWith(char mark) => Rows.FirstOrDefault(row => columns.Any(column => row.Cells.ElementAtOrDefault(column)?.Contains(mark) == true));
        var lastColumn = width ?? NumericColumns().Append(columns.Max()).Max() + 1;
        if (Rows.FirstOrDefault(row => row.Cells.Skip(lastColumn).Any(cell => TableRow.Parse(cell) is not null)) is { } wide)
        {
            throw wide.Error($"there are {wide.Cells.Length} values and {lastColumn} columns. With decimal commas, separate the columns by semicolons");
        }

        double[][] numbers = [.. Rows.Select(row => Array.ConvertAll(columns, row.Number))];
        return (FirstWith(','), FirstWith('.')) is ({ } comma, { } point)
            ? throw comma.Error($"a number has a comma, and one on line {point.Line} has a point. Use one decimal mark, and none for thousands")
            : numbers;
    }

    private static InputException TooLong() => new($"a table may have at most {MaxRows} rows.");

    private static bool IsComment(string line) => CommentMark().IsMatch(line);

    /// <summary>A spreadsheet's error, such as #N/A, is a bad value and no comment.</summary>
    [GeneratedRegex(@"\A *(?:%+|```|#(?!N/A|[A-Z/0]+[!?])#*)")]
    private static partial Regex CommentMark();

    /// <summary>These would otherwise add a point or lose one without a word.</summary>
    private static void RefuseStrayRows(List<TableRow> rows, string[] lines)
    {
        foreach (var row in rows.Where(row => !IsComment(lines[row.Line - 1])))
        {
            if (lines[row.Line - 1].AsSpan().Count('"') % 2 == 1)
            {
                throw row.Error("a quote is not closed. Remove line breaks inside cells");
            }

            if (row.NumberCount > 0 && row.Cells[0].TrimEnd(':').ToLowerInvariant() is "total" or "totals" or "grand total" or "sum" or "mean" or "average")
            {
                throw row.Error($"the row '{row.Cells[0]}' sums up the others. Remove it");
            }
        }
    }

    private static bool IsData(TableRow row) =>
        row.NumberCount > 0 && row.Cells.Count(cell => cell.Length > 0) is > 1 and var filled && 3 * row.NumberCount >= Math.Min(filled, 6);

    /// <summary>How well a separator splits a line into numbers.</summary>
    private static double Fit(TableRow row) => row.NumberCount < 2 ? 0 : (double)row.NumberCount / row.Cells.Length;

    /// <summary>Data frames call unnamed columns 0, 1, 2. That is told from a point by an empty corner, or by the decimals below it.</summary>
    private static bool IsNumberedHeader(List<TableRow> rows, int first) => first == 0 && rows.Count > 2 && rows[0].Cells switch
    {
        ["", "0", "1"] or ["", "0", "1", "2"] => rows[1].Cells[0].Length > 0,
        ["0", "1"] or ["0", "1", "2"] => rows.Skip(1).All(row => row.Cells.All(cell => cell.Contains('.'))),
        _ => false,
    };
}
