using Gomea.Imaging;
using Gomea.Registration.Objectives;
using Gomea.Registration.Results;

namespace Gomea.Registration.Samples;

/// <summary>A generated image pair, with the truth that follows from how it was made.</summary>
/// <param name="Guidance">Contours or landmarks to guide with. The truth holds other points.</param>
internal sealed record SamplePair(VoxelImage Fixed, VoxelImage Moving, IReadOnlyList<PointGroup> Guidance, Validation Truth)
{
    /// <summary>An image whose voxels are a function of their centres.</summary>
    public static VoxelImage Paint(ImageGrid grid, VoxelType type, Func<Vector3D, double> value)
    {
        var image = VoxelImage.Zeros(grid, type);
        for (var voxel = 0; voxel < grid.VoxelCount; voxel++)
        {
            var index = grid.IndexOf(voxel);
            image.Voxels[voxel] = (float)Math.Round(value(grid.IndexToWorld(index)));
        }

        return image;
    }

    /// <summary>1 well inside a shape and 0 well outside, with an edge of the given width.</summary>
    public static double Inside(double depthMm, double edgeMm) => Math.Clamp(0.5 + depthMm / edgeMm, 0, 1);
}
