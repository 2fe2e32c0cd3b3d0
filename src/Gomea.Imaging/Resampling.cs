namespace Gomea.Imaging;

internal enum Interpolation
{
    /// <summary>For labels and masks: no new values arise.</summary>
    Nearest,
    Linear,
}

internal static class Resampling
{
    /// <summary>The image's first volume on another grid, with its stored type.</summary>
    /// <param name="fill">The value where the image has no voxel.</param>
    /// <param name="map">Takes a point of the new grid to the place in the image that it shows; without it nothing moves.</param>
    public static VoxelImage Onto(VoxelImage image, ImageGrid grid, Interpolation interpolation, float fill = 0, Func<Vector3D, Vector3D>? map = null)
    {
        var result = image with { Grid = grid, Voxels = new float[grid.VoxelCount * image.Components] };
        for (var row = 0; row < grid.SizeY * grid.SizeZ; row++)
        {
            for (var x = 0; x < grid.SizeX; x++)
            {
                var point = grid.IndexToWorld(new Vector3D(x, row % grid.SizeY, row / grid.SizeY));
                var values = result.Voxels.AsSpan((row * grid.SizeX + x) * image.Components, image.Components);
                if (!TrySample(image, map?.Invoke(point) ?? point, interpolation, values))
                {
                    values.Fill(fill);
                }
            }
        }

        return result;
    }

    /// <summary>The components at a point, unless it is outside. As in ITK, the outer half of a border voxel has that voxel's value.</summary>
    public static bool TrySample(VoxelImage image, Vector3D pointMm, Interpolation interpolation, Span<float> values)
    {
        var grid = image.Grid;
        if (!grid.Contains(pointMm))
        {
            return false;
        }

        var index = grid.WorldToIndex(pointMm);
        var (x, y, z) = (Axis.At(index.X, grid.SizeX, interpolation), Axis.At(index.Y, grid.SizeY, interpolation), Axis.At(index.Z, grid.SizeZ, interpolation));
        for (var component = 0; component < values.Length; component++)
        {
            float At(int i, int j, int k) => image.Voxels[grid.Offset(i, j, k) * image.Components + component];
            float AlongX(int j, int k) => x.Blend(At(x.Lower, j, k), At(x.Upper, j, k));
            float AlongY(int k) => y.Blend(AlongX(y.Lower, k), AlongX(y.Upper, k));
            values[component] = interpolation == Interpolation.Nearest ? At(x.Lower, y.Lower, z.Lower) : z.Blend(AlongY(z.Lower), AlongY(z.Upper));
        }

        return true;
    }

    /// <summary>The two voxels around an index, and the weight of the upper one.</summary>
    private readonly record struct Axis(int Lower, int Upper, float Weight)
    {
        public static Axis At(double index, int size, Interpolation interpolation)
        {
            index = Math.Clamp(interpolation == Interpolation.Nearest ? Math.Floor(index + 0.5) : index, 0, size - 1);
            return new Axis((int)index, Math.Min((int)index + 1, size - 1), (float)(index - (int)index));
        }

        public float Blend(float lower, float upper) => Weight == 0 ? lower : lower + Weight * (upper - lower);
    }
}
