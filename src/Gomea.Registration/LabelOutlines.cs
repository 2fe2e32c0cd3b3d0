using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Registration.Objectives;

namespace Gomea.Registration;

/// <summary>The contours of label maps, to guide with.</summary>
internal static class LabelOutlines
{
    private const int MostPointsPerLabel = 5000;

    /// <summary>A pair of contours for each label that both maps hold.</summary>
    public static PointGroup[] Pair(VoxelImage inFixed, VoxelImage inMoving)
    {
        var (fixedOutlines, movingOutlines) = (Outlines(inFixed), Outlines(inMoving));
        PointGroup[] groups = [.. fixedOutlines.Where(outline => movingOutlines.Contains(outline.Key)).OrderBy(outline => outline.Key)
            .Select(outline => new PointGroup(Thinned([.. outline]), Thinned([.. movingOutlines[outline.Key]])))];
        return groups.Length > 0 ? groups : throw new InputException("the two label maps have no label with an outline in common.");
    }

    private static Vector3D[] Thinned(Vector3D[] points) => points.Length <= MostPointsPerLabel
        ? points
        : [.. Enumerable.Range(0, MostPointsPerLabel).Select(i => points[(long)i * points.Length / MostPointsPerLabel])];

    // The centres of the faces between voxels of different labels.
    private static ILookup<float, Vector3D> Outlines(VoxelImage labels)
    {
        var (grid, faces) = (labels.Grid, new List<(float Label, Vector3D CentreMm)>());
        for (var (axis, stride) = (0, 1); axis < grid.Dimension; stride *= grid.Size(axis++))
        {
            for (var voxel = 0; voxel + stride < grid.VoxelCount; voxel++)
            {
                var (own, next) = (labels.Voxels[voxel], labels.Voxels[voxel + stride]);
                if (own != next && voxel / stride % grid.Size(axis) < grid.Size(axis) - 1)
                {
                    var centreMm = grid.IndexToWorld(grid.IndexOf(voxel)) + grid.StepsMm.Column(axis) / 2;
                    faces.AddRange([(own, centreMm), (next, centreMm)]);
                }
            }
        }

        return faces.Where(face => face.Label != 0).ToLookup(face => face.Label, face => face.CentreMm);
    }
}
