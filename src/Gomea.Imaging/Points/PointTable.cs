using System.Text.RegularExpressions;
using Gomea.Imaging.Tables;
using Gomea.Optimization;

namespace Gomea.Imaging.Points;

/// <summary>Points in CSV and its relatives. A header may name the axes (x y z, l p s, r a s, or i j k for indices) and their unit.</summary>
internal static partial class PointTable
{
    private static readonly string[] AxisLetters = ["xyz", "lps", "ras", "ijk"];

    public static PointList Read(string text, ImageGrid? grid)
    {
        var table = new NumberTable(text);
        if (table.Headings is [{ Cells: [var count] }] && count.All(char.IsAsciiDigit) && TableRow.Parse(count) == table.Rows.Count)
        {
            throw new InputException("the file starts with a count, as for elastix, but does not say what it counts. Put 'point' or 'index' above it.");
        }

        foreach (var header in table.Headings.Reverse())
        {
            foreach (var letters in AxisLetters)
            {
                if (ColumnsNamed(letters, header) is { Length: >= 2 } columns)
                {
                    return ReadNamed(table, header, letters, columns, grid);
                }
            }
        }

        var unnamed = UnnamedColumns(table, grid);
        return new PointList([.. table.Read(unnamed, null).Select(row => Vector3D.From(row))], unnamed.Length);
    }

    /// <summary>Points that are given as 0-based voxel indices.</summary>
    public static PointList FromIndices(IEnumerable<Vector3D> indices, int dimension, ImageGrid? grid) => grid is null
        ? throw new InputException("the points are voxel indices, which mean nothing without their image.")
        : new PointList([.. indices.Select(grid.IndexToWorld)], grid.IsFlat || grid.Dimension == 3 ? dimension : 3);

    [GeneratedRegex(@"[\p{L}\d]+")]
    private static partial Regex Word();

    /// <summary>The words of "X (mm)", "pos_x" or "PosX", in lower case.</summary>
    private static string[] Words(string name) =>
        [.. Word().Matches(name is [.., >= 'a' and <= 'z', 'X' or 'Y' or 'Z'] ? name.Insert(name.Length - 1, " ") : name).Select(word => word.Value.ToLowerInvariant())];

    private static int[] ColumnsNamed(string letters, TableRow header)
    {
        var columns = new List<int>();
        foreach (var letter in letters.Select(letter => letter.ToString()))
        {
            int[] found = [.. header.Cells.Index().Where(cell => Words(cell.Item).Contains(letter)).Select(cell => cell.Index)];
            if (found.Length == 0)
            {
                break;
            }

            columns.Add(found is [var only] ? only : throw header.Error($"several columns are called {letter}. Keep one list of points in a file"));
        }

        return columns.Distinct().Count() == columns.Count ? [.. columns] : [];
    }

    private static PointList ReadNamed(NumberTable table, TableRow header, string letters, int[] columns, ImageGrid? grid)
    {
        // R writes no name above its row names.
        var shift = table.Rows.All(row => row.Cells.Length == header.Cells.Length + 1) && table.Rows.Count > 1 && table.IsIndex(0) ? 1 : 0;
        var numbers = table.Read(Array.ConvertAll(columns, column => column + shift), header.Cells.Length + shift);
        var points = numbers.Select(row => Vector3D.From(row));
        var labels = table.Headings.Where(row => row.Line >= header.Line);
        var words = Array.ConvertAll(columns, column => labels.SelectMany(row => Words(row.Cells.ElementAtOrDefault(column) ?? "")).ToArray());
        if (letters == "ijk" || words[0].Any(word => word is "px" or "pixel" or "pixels" or "voxel" or "voxels" or "vox" or "index"))
        {
            return FromIndices(points, columns.Length, grid);
        }

        var mmPerUnit = Vector3D.From([.. words.Select(column => column.Select(LengthUnit.InMm).FirstOrDefault(unit => unit is not null) ?? 1)], fill: 1);
        var toMm = Matrix3D.Identity.ScaleColumns(letters == "ras" || words[0].Contains("ras") ? mmPerUnit.SwapRasAndLps() : mmPerUnit);
        return new PointList([.. points.Select(point => toMm * point)], columns.Length);
    }

    private static int[] UnnamedColumns(NumberTable table, ImageGrid? grid)
    {
        var columns = table.NumericColumns();
        var mayBeIndexed = columns.Length == 4 || (columns.Length == 3 && (grid is null ? table.Rows.Count > 2 : grid.Dimension == 2));
        columns = mayBeIndexed && table.IsIndex(columns[0]) ? columns[1..] : columns;
        return columns.Length is 2 or 3
            ? columns
            : throw table.Rows[0].Error($"there are {columns.Length} columns of numbers, and a point has 2 or 3. Name them x, y and z in a header");
    }
}
