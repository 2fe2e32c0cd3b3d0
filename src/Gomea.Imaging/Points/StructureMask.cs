using Gomea.Imaging.Dicom;
using Gomea.Optimization;

namespace Gomea.Imaging.Points;

internal static class StructureMask
{
    /// <summary>
    /// 1 where a voxel's centre is inside an odd number of closed contours, so that holes stay open.
    /// A slice takes the nearest plane of contours within half the usual distance between planes.
    /// </summary>
    public static VoxelImage Fill(Structure structure, ImageGrid grid)
    {
        var inSpace = grid.Unflattened ?? grid;
        var polygons = structure.Contours.Where(contour => contour.Kind == ContourKind.Closed)
            .Select(contour => contour.PointsMm.Select(inSpace.WorldToIndex).ToArray()).ToArray();
        if (polygons.Length == 0 || polygons.Any(polygon => polygon.Max(point => point.Z) - polygon.Min(point => point.Z) > 0.5))
        {
            throw new InputException($"'{Excerpt.Of(structure.Name)}' has no closed contours that lie along the image's slices.");
        }

        var planes = Planes(polygons);
        double[] gaps = [.. planes.Zip(planes.Skip(1), (lower, upper) => upper.Height - lower.Height).Order()];
        var reach = Math.Max(1, gaps.Length > 0 ? gaps[(gaps.Length - 1) / 2] : 1) / 2;
        var mask = VoxelImage.Zeros(grid, VoxelType.UInt8);
        for (var z = 0; z < grid.SizeZ; z++)
        {
            var nearest = planes.MinBy(plane => Math.Abs(plane.Height - z));
            for (var y = 0; y < grid.SizeY && Math.Abs(nearest.Height - z) <= reach; y++)
            {
                FillRow(nearest.Polygons, y, mask.Voxels.AsSpan(grid.Offset(0, y, z), grid.SizeX));
            }
        }

        return mask;
    }

    private static List<(double Height, List<Vector3D[]> Polygons)> Planes(Vector3D[][] polygons)
    {
        var planes = new List<(double Height, List<Vector3D[]> Polygons)>();
        foreach (var (height, polygon) in polygons.Select(polygon => (polygon.Average(point => point.Z), polygon)).OrderBy(pair => pair.Item1))
        {
            if (planes.Count == 0 || height - planes[^1].Height > 0.1)
            {
                planes.Add((height, []));
            }

            planes[^1].Polygons.Add(polygon);
        }

        return planes;
    }

    private static void FillRow(List<Vector3D[]> polygons, int y, Span<float> row)
    {
        var crossings = polygons.SelectMany(polygon => polygon.Zip(polygon.Skip(1).Append(polygon[0])))
            .Where(edge => edge.First.Y <= y != edge.Second.Y <= y)
            .Select(edge => double.Lerp(edge.First.X, edge.Second.X, (y - edge.First.Y) / (edge.Second.Y - edge.First.Y)));
        foreach (var run in crossings.Order().Chunk(2))
        {
            row[(int)Math.Clamp(Math.Ceiling(run[0]), 0, row.Length)..(int)Math.Clamp(Math.Ceiling(run[1]), 0, row.Length)].Fill(1);
        }
    }
}
