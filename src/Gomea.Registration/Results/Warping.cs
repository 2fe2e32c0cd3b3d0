using Gomea.Imaging;
using Gomea.Optimization.Threading;

namespace Gomea.Registration.Results;

/// <summary>Images on a grid, made from where a map takes the grid's voxel centres.</summary>
internal static class Warping
{
    /// <summary>The vector from each voxel centre to where it maps, in LPS millimetres, as ITK reads a displacement field.</summary>
    public static VoxelImage Displacement(SpaceMap map, ImageGrid grid, WorkerTeam workers)
    {
        var field = VoxelImage.Zeros(grid, components: grid.Dimension);
        ForEachSlice(map, grid, workers, (z, targetsMm, _) =>
        {
            for (var i = 0; i < targetsMm.Length; i++)
            {
                var displacementMm = targetsMm[i] - grid.IndexToWorld(new Vector3D(i % grid.SizeX, i / grid.SizeX, z));
                for (var axis = 0; axis < field.Components; axis++)
                {
                    field.Voxels[(z * targetsMm.Length + i) * field.Components + axis] = (float)displacementMm[axis];
                }
            }
        });
        return field;
    }

    /// <summary>The determinant of the map's derivative: below 1 where the other image shows less of the same tissue.</summary>
    public static VoxelImage Jacobian(SpaceMap map, ImageGrid grid, WorkerTeam workers)
    {
        var jacobian = VoxelImage.Zeros(grid);
        ForEachSlice(map, grid, workers, (z, _, jacobians) => jacobians.CopyTo(jacobian.Voxels, z * jacobians.Length));
        return jacobian;
    }

    /// <summary>Pulls an image back through a map that points towards it. The result keeps the image's stored type.</summary>
    /// <param name="fill">The value where the map leaves the image.</param>
    public static VoxelImage PullBack(VoxelImage image, SpaceMap map, ImageGrid grid, Interpolation interpolation, float fill, WorkerTeam workers)
    {
        var warped = VoxelImage.Zeros(grid, image.StoredType);
        ForEachSlice(map, grid, workers, (z, targetsMm, _) => Sample(image, targetsMm, interpolation, fill, warped.Voxels.AsSpan(z * targetsMm.Length)));
        return warped;
    }

    /// <summary>The values at some points, with NaN outside the image.</summary>
    public static float[] Sample(VoxelImage image, Vector3D[] pointsMm, Interpolation interpolation)
    {
        var values = new float[pointsMm.Length];
        Sample(image, pointsMm, interpolation, float.NaN, values);
        return values;
    }

    private static void Sample(VoxelImage image, ReadOnlySpan<Vector3D> pointsMm, Interpolation interpolation, float fill, Span<float> values)
    {
        for (var i = 0; i < pointsMm.Length; i++)
        {
            if (!Resampling.TrySample(image, pointsMm[i], interpolation, values.Slice(i, 1)))
            {
                values[i] = fill;
            }
        }
    }

    private static void ForEachSlice(SpaceMap map, ImageGrid grid, WorkerTeam workers, Action<int, Vector3D[], float[]> use)
    {
        var (gridMap, area) = (map.On(grid), grid.SizeX * grid.SizeY);
        var (targetsMm, jacobians) = (new Vector3D[workers.Count][], new float[workers.Count][]);
        workers.For(grid.SizeZ, (z, worker) =>
        {
            gridMap.MapSlice(z, targetsMm[worker] ??= new Vector3D[area], jacobians[worker] ??= new float[area]);
            use(z, targetsMm[worker], jacobians[worker]);
        });
    }
}
