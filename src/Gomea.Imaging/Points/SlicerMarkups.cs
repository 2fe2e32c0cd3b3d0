using System.Text.Json;
using Gomea.Imaging.Tables;
using Gomea.Optimization;

namespace Gomea.Imaging.Points;

/// <summary>3D Slicer's markups: <c>.mrk.json</c>, and the older <c>.fcsv</c>.</summary>
internal static class SlicerMarkups
{
    private static readonly JsonSerializerOptions Lenient = new(JsonSerializerDefaults.Web)
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    public static bool IsJson(string text) => text.AsSpan().TrimStart() is ['{' or '/', ..];

    public static bool IsFcsv(string text) => Setting(text, "Markups fiducial file version") is not null || Setting(text, "CoordinateSystem") is not null;

    public static PointList ReadJson(string text)
    {
        var markups = Parse(text)?.Markups?.OfType<Markup>().ToArray() ?? throw new InputException("this JSON file holds no 3D Slicer 'markups'.");
        var points = new List<Vector3D>();
        var names = new List<string>();
        foreach (var (index, markup) in markups.Index())
        {
            var (ras, mmPerUnit) = (IsRas(markup.CoordinateSystem ?? "LPS"), MmPerUnit(markup.CoordinateUnits));
            foreach (var point in markup.ControlPoints ?? [])
            {
                // Leaving a point out would pair every later one with the wrong partner.
                var position = point is { Position: { Length: 3 } coordinates, PositionStatus: null or "defined" }
                    ? Vector3D.From(coordinates) * mmPerUnit
                    : throw new InputException($"control point {points.Count + 1} has no position. Place it, or remove it from both lists.");
                points.Add(ras ? position.SwapRasAndLps() : position);
                names.Add(markup.Name ?? $"Markup {index + 1}");
            }
        }

        return new PointList(points, 3) { IsContour = markups.Any(markup => markup.Type is "Curve" or "ClosedCurve"), Names = markups.Length > 1 ? names : null };
    }

    public static PointList ReadFcsv(string text)
    {
        var table = new NumberTable(text);
        var names = Setting(text, "columns") is { } line ? line.ToLowerInvariant().Split([',', ';', '\t'], StringSplitOptions.TrimEntries) : ["id", "x", "y", "z"];
        int[] columns = [Array.IndexOf(names, "x"), Array.IndexOf(names, "y"), Array.IndexOf(names, "z")];
        if (columns.Contains(-1))
        {
            throw new InputException("the line '# columns' does not name x, y and z.");
        }

        var ras = IsRas(Setting(text, "CoordinateSystem") ?? "RAS");
        var points = table.Read(columns, int.MaxValue).Select(row => Vector3D.From(row));
        return new PointList([.. points.Select(point => ras ? point.SwapRasAndLps() : point)], 3);
    }

    /// <summary>The value in a line "# name = value", also after a spreadsheet has quoted or padded it.</summary>
    private static string? Setting(string text, string name) => text.Split('\n', 20).Take(19)
        .Select(line => line.Trim('"', ' ', '\t', ',', ';')).Where(line => line.StartsWith('#')).Select(line => line[1..].Split('=', 2, StringSplitOptions.TrimEntries))
        .FirstOrDefault(parts => parts.Length == 2 && parts[0].Equals(name, StringComparison.OrdinalIgnoreCase))?[1].Replace("\"", "", StringComparison.Ordinal);

    private static bool IsRas(string system) => system.ToUpperInvariant() switch
    {
        "RAS" or "0" => true,
        "LPS" or "1" => false,
        _ => throw new InputException($"the coordinate system is '{Excerpt.Of(system)}', and must be LPS or RAS."),
    };

    /// <summary>The unit is a name, or a code with its scheme and meaning.</summary>
    private static double MmPerUnit(JsonElement units)
    {
        var unit = (units.ValueKind == JsonValueKind.Array ? units.EnumerateArray().FirstOrDefault() : units).ToString();
        return LengthUnit.InMm(unit) ?? throw new InputException($"the unit '{Excerpt.Of(unit)}' is not known.");
    }

    private static Document? Parse(string text)
    {
        try
        {
            return JsonSerializer.Deserialize<Document>(text, Lenient);
        }
        catch (JsonException error)
        {
            throw new InputException($"line {error.LineNumber + 1}: this is not valid markups JSON at {Excerpt.Of(error.Path ?? "$")}.", error);
        }
    }

    private sealed record Document(Markup?[]? Markups);

    private sealed record Markup(string? Type, string? Name, string? CoordinateSystem, JsonElement CoordinateUnits, ControlPoint?[]? ControlPoints);

    private sealed record ControlPoint(double[]? Position, string? PositionStatus);
}
