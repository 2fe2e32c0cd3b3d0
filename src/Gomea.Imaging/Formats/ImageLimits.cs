using System.Globalization;
using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>What a header may claim. Every reader checks here before it allocates.</summary>
internal static class ImageLimits
{
    /// <summary>Voxels × components × volumes: 2 GiB in memory.</summary>
    public const int MaxValues = 1 << 29;

    /// <summary>For one picture or TIFF page, whose decoders hold up to eight bytes for each pixel.</summary>
    public const int MaxPicturePixels = 1 << 26;

    public const int MaxHeaderBytes = 1 << 20;

    /// <summary>The product of the sizes, if each is positive and it is within the limit.</summary>
    public static int ValueCount(params ReadOnlySpan<long> sizes)
    {
        var count = 1.0;
        foreach (var size in sizes)
        {
            count *= size > 0 ? size : throw new InputException($"the header gives a size of {size}; sizes must be at least 1.");
        }

        return count <= MaxValues
            ? (int)count
            : throw new InputException(string.Create(
                CultureInfo.InvariantCulture,
                $"the header claims {string.Join(" × ", sizes.ToArray().Where(size => size > 1))} values, and the limit is {MaxValues:N0}."));
    }

    /// <summary>A grid of unit pixels, for formats without geometry.</summary>
    public static ImageGrid PictureGrid(long width, long height, long pageCount = 1) => ValueCount(width, height) <= MaxPicturePixels
        ? Grid([width, height, pageCount], default, Matrix3D.Identity)
        : throw new InputException($"the header claims {width} × {height} pixels, and the limit for a picture is 8192 × 8192.");

    /// <summary>The grid with these steps between voxels, if they span a space. A slice needs no third step.</summary>
    public static ImageGrid Grid(ReadOnlySpan<long> size, Vector3D originMm, Matrix3D stepsMm)
    {
        ValueCount(size);
        var sizeZ = size.Length > 2 ? (int)size[2] : 1;
        if (sizeZ == 1 && !(Math.Abs(stepsMm.Determinant) > 0))
        {
            stepsMm = stepsMm with { Z = stepsMm.X.Cross(stepsMm.Y).Normalized() };
        }

        var spacing = new Vector3D(stepsMm.X.Length, stepsMm.Y.Length, stepsMm.Z.Length);
        if (!spacing.ToArray().All(step => step is > 1e-9 and < 1e9))
        {
            throw new InputException("the voxel spacing in the header is zero, not a number or out of all proportion.");
        }

        var direction = new Matrix3D(stepsMm.X / spacing.X, stepsMm.Y / spacing.Y, stepsMm.Z / spacing.Z);
        if (Math.Abs(direction.Determinant) < 0.01)
        {
            throw new InputException("the axis directions in the header are (nearly) parallel.");
        }

        return originMm.Length < 1e12
            ? new ImageGrid((int)size[0], size.Length > 1 ? (int)size[1] : 1, sizeZ, spacing, originMm, direction)
            : throw new InputException("the origin in the header is not a number or out of all proportion.");
    }
}
