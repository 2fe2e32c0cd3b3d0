using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Imaging.Tables;
using Gomea.Optimization;

namespace Gomea.Brachytherapy.Cases;

/// <summary>A source as it is published: its constants, and its two tables as they are pasted from a spreadsheet, with radii in cm.</summary>
/// <param name="RadialDose">A row for each radius: r and g_L.</param>
/// <param name="Anisotropy">A row of radii, and then a row for each angle: θ and F at each radius.</param>
internal sealed record SourceTables(string Name, string DoseRateConstant, string ActiveLengthMm, string RadialDose, string Anisotropy)
{
    public const int MostCharacters = 100_000;

    /// <summary>The text of a source file. Throws <see cref="InputException"/> unless that file would be read.</summary>
    public string ToJson()
    {
        var json = new JsonObject
        {
            ["version"] = JsonFields.FormatVersion,
            ["name"] = Name.Trim() is { Length: > 0 and <= 64 } name ? name : throw new InputException("The source needs a name, of at most 64 letters."),
            ["doseRateConstant"] = Constant(DoseRateConstant, "The dose-rate constant"),
            ["activeLengthMm"] = Constant(ActiveLengthMm, "The active length"),
            ["radialDose"] = Table("Radial dose function", RadialDose, ReadRadialDose),
            ["anisotropy"] = Table("Anisotropy function", Anisotropy, ReadAnisotropy),
        }.ToJsonString(new() { WriteIndented = true });
        SourceFile.Parse(json, Name.Trim());
        return json;
    }

    private static double Constant(string text, string what) =>
        TableRow.Parse(text.Trim()) is { } number && double.IsFinite(number) ? number : throw new InputException($"{what} must be a number.");

    // Lines of text above the numbers are titles and headers.
    private static JsonObject Table(string title, string text, Func<TableRow[], JsonObject> read)
    {
        try
        {
            var lines = text.Length <= MostCharacters ? text.ReplaceLineEndings("\n").Split('\n') : throw new InputException($"a table may have at most {MostCharacters} characters.");
            var separator = "\t; ,".MaxBy(candidate => lines.Select(line => TableRow.Split(0, line, candidate).NumberCount).Where(count => count > 1).Sum());
            TableRow[] rows = [.. lines.Select((line, index) => TableRow.Split(index + 1, line, separator)).Where(row => row.Cells.Length > 0).SkipWhile(row => row.NumberCount < 2)];
            return rows.Length >= 2 ? read(rows) : throw new InputException("it needs two or more rows of numbers.");
        }
        catch (InputException exception)
        {
            throw new InputException($"{title}: {exception.Message}", exception);
        }
    }

    private static JsonObject ReadRadialDose(TableRow[] rows) => rows.FirstOrDefault(row => row.Cells.Length > 2) is { } wide
        ? throw wide.Error("a row holds a radius and one value")
        : new() { ["radiiMm"] = Radii(rows[^1], rows.Select(row => row.Number(0))), ["values"] = List(rows.Select(row => row.Number(1))) };

    private static JsonObject ReadAnisotropy(TableRow[] rows)
    {
        var header = rows[0] with { Cells = [.. rows[0].Cells.SkipWhile(cell => TableRow.Parse(cell) is null)] };
        TableRow[] angles = [.. rows.Skip(1).OrderBy(row => row.Number(0))];
        return new()
        {
            ["radiiMm"] = Radii(header, header.Cells.Select((_, column) => header.Number(column))),
            ["anglesDegrees"] = List(angles.Select(row => row.Number(0))),
            ["values"] = new JsonArray([.. angles.Select(row => List(Factors(row, header.Cells.Length)))]),
        };
    }

    // Published tables leave out the places inside the capsule, which take the first value outside it.
    private static IEnumerable<double> Factors(TableRow row, int radiusCount)
    {
        var first = row.Cells.Length == radiusCount + 1
            ? Array.FindIndex(row.Cells, 1, cell => cell is not ("" or "-" or "–"))
            : throw row.Error($"there are {row.Cells.Length - 1} values after the angle, and {radiusCount} radii in the first row");
        return Enumerable.Range(1, radiusCount).Select(column => row.Number(Math.Max(column, first)));
    }

    private static JsonArray Radii(TableRow place, IEnumerable<double> radiiCm) => radiiCm.All(radius => Math.Abs(radius) <= 25)
        ? List(radiiCm.Select(radius => Math.Round(10 * radius, 9)))
        : throw place.Error("radii are in cm, and reach at most 25");

    private static JsonArray List(IEnumerable<double> values) => [.. values.Select(value => (JsonNode)value)];
}
