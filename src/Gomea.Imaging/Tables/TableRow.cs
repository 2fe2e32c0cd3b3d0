using System.Globalization;
using System.Text;
using Gomea.Optimization;

namespace Gomea.Imaging.Tables;

/// <summary>The cells of one line, without quotes, surrounding space and empty cells at the end.</summary>
/// <param name="Line">Counted from 1.</param>
internal sealed record TableRow(int Line, string[] Cells)
{
    public int NumberCount => Cells.Count(cell => Parse(cell) is not null);

    /// <summary>A space as the separator stands for any run of white space.</summary>
    public static TableRow Split(int line, string text, char separator)
    {
        var cells = new List<string>();
        var cell = new StringBuilder();
        var quoted = false;
        foreach (var letter in text + separator)
        {
            quoted ^= letter == '"';
            if (!quoted && (separator == ' ' ? char.IsWhiteSpace(letter) : letter == separator))
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
            }
            else if (letter != '"')
            {
                cell.Append(letter);
            }
        }

        cells.Add(cell.ToString().TrimEnd(separator).Trim());
        var used = cells.Take(cells.FindLastIndex(value => value.Length > 0) + 1);
        return new TableRow(line, [.. separator == ' ' ? used.Where(value => value.Length > 0) : used]);
    }

    /// <summary>A number with a decimal point or a decimal comma, or null.</summary>
    public static double? Parse(string cell) =>
        !cell.EndsWith(',') && !cell.StartsWith(',')
        && double.TryParse(cell.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    public double Number(int column) => Cells.ElementAtOrDefault(column) switch
    {
        null or "" => throw Error($"column {column + 1} is empty"),
        var cell => Parse(cell) is { } number && double.IsFinite(number) ? number : throw Error($"'{Excerpt.Of(cell)}' is not a finite number"),
    };

    public InputException Error(string cause) => new($"line {Line}: {cause}.");
}
