using Gomea.Imaging;
using Gomea.Imaging.Points;
using Gomea.Optimization;
using Gomea.Registration.Objectives;

namespace Gomea.Registration;

/// <summary>Decides which points of two lists belong together.</summary>
internal static class PointPairing
{
    public const int MostPoints = 500_000;

    /// <summary>Whether a list's points follow each other along curves, as landmarks picked here and there do not.</summary>
    public static bool TracesCurves(PointList list)
    {
        const int FewestPoints = 16;
        var points = list.PointsMm;
        var centre = points.Aggregate((a, b) => a + b) / points.Count;
        return points.Count >= FewestPoints
            && points.Zip(points.Skip(1), (a, b) => (a - b).Length).Order().ElementAt(points.Count * 3 / 4) < 0.4 * points.Average(point => (point - centre).Length);
    }

    /// <summary>Row i of one list with row i of the other.</summary>
    public static PointGroup Landmarks(PointList inFixed, PointList inMoving) => inFixed.Count == inMoving.Count
        ? Checked(new PointGroup(inFixed.PointsMm, inMoving.PointsMm))
        : throw new InputException($"the fixed list has {inFixed.Count} points and the moving list has {inMoving.Count}. "
            + "Landmarks are paired row by row, so both must be equally long. If these are outlines, set 'kind' to 'contours'.");

    /// <summary>Landmarks from rows that hold a point of the fixed image and then one of the moving image.</summary>
    public static PointGroup FromRows(IReadOnlyList<double[]> rows, RegistrationInput images)
    {
        var dimension = images.Dimension;
        Vector3D[] Points(int first, VoxelImage image, string side) => [.. rows.Select((row, index) =>
            row.Length != 2 * dimension ? throw new InputException($"row {index} has {row.Length} numbers, and a pair of points in {dimension}D has {2 * dimension}.")
            : Vector3D.From(row.AsSpan(first, dimension)) is var pointMm && image.Grid.Contains(pointMm) ? pointMm
            : throw new InputException($"the point of row {index} lies outside the {side} image."))];
        return Checked(new PointGroup(Points(0, images.Fixed, "fixed"), Points(dimension, images.Moving, "moving")));
    }

    /// <summary>A group for each structure that both lists name; or one group, if they hold one structure each or no names.</summary>
    public static PointGroup[] Contours(PointList inFixed, PointList inMoving, ICollection<string> notes)
    {
        var whole = Checked(new PointGroup(inFixed.PointsMm, inMoving.PointsMm));
        if (inFixed.Names is null || inMoving.Names is null || (inFixed.Names.Distinct().Count() == 1 && inMoving.Names.Distinct().Count() == 1))
        {
            return [whole];
        }

        var comparer = StringComparer.OrdinalIgnoreCase;
        var (fixedByName, movingByName) = (
            inFixed.Names.Zip(inFixed.PointsMm).ToLookup(pair => pair.First, pair => pair.Second, comparer),
            inMoving.Names.Zip(inMoving.PointsMm).ToLookup(pair => pair.First, pair => pair.Second, comparer));
        string[] shared = [.. inFixed.Names.Intersect(inMoving.Names, comparer)], alone = [.. inFixed.Names.Union(inMoving.Names, comparer).Except(shared, comparer)];
        if (shared.Length == 0)
        {
            throw new InputException("contours are paired by the names of their structures, and the two files have no name in common.");
        }

        if (alone.Length > 0)
        {
            notes.Add($"{alone.Length} of the structures are in only one of the two files, and are left out.");
        }

        return [.. shared.Select(name => new PointGroup([.. fixedByName[name]], [.. movingByName[name]]))];
    }

    /// <summary>A group of its own for each landmark.</summary>
    public static PointGroup[] Apart(PointGroup landmarks) => [.. landmarks.Fixed.Zip(landmarks.Moving, (inFixed, inMoving) => new PointGroup([inFixed], [inMoving]))];

    private static PointGroup Checked(PointGroup group) => Math.Max(group.Fixed.Count, group.Moving.Count) <= MostPoints
        ? group
        : throw new InputException($"a list may hold at most {MostPoints} points.");
}
