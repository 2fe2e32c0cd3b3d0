using Gomea.Imaging;

namespace Gomea.Registration.Images;

internal static class VoxelLookup
{
    /// <summary>The value of the voxel that holds a point, or 0 outside the image.</summary>
    public static float NearestTo(this VoxelImage image, Vector3D pointMm)
    {
        var grid = image.Grid;
        var index = grid.WorldToIndex(pointMm);
        var (x, y, z) = ((int)Math.Floor(index.X + 0.5), (int)Math.Floor(index.Y + 0.5), (int)Math.Floor(index.Z + 0.5));
        return (uint)x < grid.SizeX && (uint)y < grid.SizeY && (uint)z < grid.SizeZ ? image[x, y, z] : 0;
    }
}
