using Gomea.Imaging.Dicom;
using Gomea.Optimization;

namespace Gomea.Imaging.Points;

/// <summary>Landmarks and contours from a DICOM structure set.</summary>
internal static class StructurePoints
{
    /// <summary>One structure, or all in the order of their names. Point structures are landmarks, unless there are contours beside them.</summary>
    public static PointList Read(IReadOnlyList<Structure> structures, string? name)
    {
        IEnumerable<Structure> chosen = name is null ? structures.OrderBy(structure => structure.Name, StringComparer.OrdinalIgnoreCase) : [Choose(structures, name)];
        var points = chosen.SelectMany(structure => structure.Contours.SelectMany(contour => contour.PointsMm.Select(point => (structure.Name, contour.Kind, point)))).ToArray();
        return new PointList([.. points.Select(entry => entry.point)], 3)
        {
            IsContour = points.Any(entry => entry.Kind != ContourKind.Point),
            Names = [.. points.Select(entry => entry.Name)],
        };
    }

    /// <summary>The structure of this name, in any case. The name may be left out if only one has been drawn.</summary>
    public static Structure Choose(IReadOnlyList<Structure> structures, string? name)
    {
        var drawn = structures.Where(structure => structure.Contours.Count > 0).ToArray();
        var names = drawn.Length == 0 ? "none" : string.Join(", ", drawn.Take(40).Select(structure => $"'{Excerpt.Of(structure.Name)}'"));
        return drawn.Where(structure => name is null || structure.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)).ToArray() is [var only]
            ? only
            : throw new InputException($"{(name is null ? "a structure must be named" : $"there is no single structure '{Excerpt.Of(name)}'")}. Those with contours are: {names}.");
    }
}
