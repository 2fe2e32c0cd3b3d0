using System.Globalization;
using Gomea.Imaging.Dicom;
using Gomea.Imaging.Tables;
using Gomea.Optimization;

namespace Gomea.Imaging.Points;

/// <summary>Reads landmarks and contours in any format, known by its content, and writes them as CSV.</summary>
internal static class PointFile
{
    /// <summary>For file pickers.</summary>
    public static IReadOnlyList<string> Extensions { get; } = [".csv", ".tsv", ".txt", ".pts", ".fcsv", ".json", ".dcm"];

    /// <param name="grid">The image that the points belong to. They get its dimension, and some must lie in it.</param>
    /// <param name="structure">The one structure to take from a DICOM structure set.</param>
    public static PointList Read(string path, ImageGrid? grid = null, string? structure = null) => InputFile.Naming(InputFile.NameOf(path), () =>
    {
        var points = Directory.Exists(path) ? throw new InputException("this is a folder, and a file of points is needed.")
            : DicomReader.IsDicom(InputFile.ReadStart(path)) ? StructurePoints.Read(StructureSet.Read(DicomReader.Read(path)), structure)
            : ReadText(TextFile.Read(path), grid);
        if (points.Count == 0 || !points.PointsMm.All(point => point.Length < 1e12))
        {
            throw new InputException(points.Count == 0 ? "there are no points." : "a coordinate is out of all proportion.");
        }

        return grid is null ? points : CheckInside(InDimensionOf(grid, points), grid);
    });

    /// <summary>Two lists in which row i of one is the same place as row i of the other.</summary>
    public static (PointList Fixed, PointList Moving) ReadLandmarkPairs(string fixedPath, ImageGrid fixedGrid, string movingPath, ImageGrid movingGrid)
    {
        var (inFixed, inMoving) = (Read(fixedPath, fixedGrid), Read(movingPath, movingGrid));
        return inFixed.Count == inMoving.Count
            ? (inFixed, inMoving)
            : throw new InputException($"{InputFile.NameOf(fixedPath)} has {inFixed.Count} points and {InputFile.NameOf(movingPath)} has {inMoving.Count}. "
                + "Landmarks are paired row by row, so both lists must be equally long.");
    }

    public static void Write(PointList points, string path) => File.WriteAllText(path, ToCsv(points));

    public static string ToCsv(PointList points) => (points.Dimension == 2 ? "x,y\n" : "x,y,z\n") + string.Concat(points.PointsMm.Select(point =>
        string.Join(',', point.ToArray(points.Dimension).Select(coordinate => coordinate.ToString(CultureInfo.InvariantCulture))) + "\n"));

    private static PointList ReadText(string text, ImageGrid? grid) =>
        SlicerMarkups.IsJson(text) ? SlicerMarkups.ReadJson(text)
        : SlicerMarkups.IsFcsv(text) ? SlicerMarkups.ReadFcsv(text)
        : ElastixPoints.Recognises(text) ? ElastixPoints.Read(text, grid)
        : PointTable.Read(text, grid);

    private static PointList InDimensionOf(ImageGrid grid, PointList points)
    {
        if (grid.Dimension == 3 || points.Dimension == 2)
        {
            return grid.Dimension == points.Dimension ? points : throw new InputException("the points have two coordinates, and their image is a volume.");
        }

        // A slice that has no place in space takes points at any one height.
        var slice = grid.Unflattened ?? grid;
        var height = slice.IsFlat ? points.PointsMm[0].Z : 0;
        int[] onSlice = [.. Enumerable.Range(0, points.Count).Where(index => Math.Abs(slice.WorldToIndex(points.PointsMm[index]).Z - height) <= 0.5)];
        if (onSlice.Length == 0 || (onSlice.Length < points.Count && (slice.IsFlat || !points.IsContour)))
        {
            throw new InputException($"the image is one slice, and {points.Count - onSlice.Length} of the {points.Count} points lie off its plane.");
        }

        return points with
        {
            PointsMm = [.. onSlice.Select(index => grid.IsFlat ? slice.ToPlane(points.PointsMm[index]) : points.PointsMm[index])],
            Dimension = grid.IsFlat ? 2 : 3,
            Names = points.Names is { } names ? [.. onSlice.Select(index => names[index])] : null,
        };
    }

    private static PointList CheckInside(PointList points, ImageGrid grid)
    {
        var outside = points.PointsMm.Count(point => !grid.Contains(point));
        if (outside < points.Count)
        {
            return outside == 0 ? points : points.WithNote($"{outside} of the {points.Count} points lie outside the image.");
        }

        var hint = points.PointsMm.All(point => grid.Contains(point.SwapRasAndLps())) ? "They would fit as RAS: if they are, name the columns r, a and s."
            : points.PointsMm.All(point => grid.Contains(grid.IndexToWorld(point))) ? "They would fit as voxel indices: if they are, name the columns i, j and k."
            : "Coordinates are LPS millimetres.";
        throw new InputException($"no point lies in the image. {hint}");
    }
}
