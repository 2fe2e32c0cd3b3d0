using System.Numerics;
using Gomea.Imaging;

namespace Gomea.Registration.Images;

/// <summary>An image at resolutions that double from tier to tier. Axes that are coarser than a tier already stay as they are.</summary>
internal sealed class ImagePyramid
{
    private readonly VoxelImage[] tiers;

    public ImagePyramid(VoxelImage image, double finestMm, int tierCount)
    {
        var sharpnessMm = image.Grid.SpacingMm.ToArray();
        tiers = new VoxelImage[tierCount];
        for (var tier = 0; tier < tierCount; tier++)
        {
            var resolutionMm = finestMm * (1 << tier);
            for (var axis = image.Grid.Dimension - 1; axis >= 0; axis--)
            {
                if (resolutionMm > 1.2 * sharpnessMm[axis])
                {
                    var sigmaMm = Math.Sqrt(resolutionMm * resolutionMm - sharpnessMm[axis] * sharpnessMm[axis]) / 2;
                    image = Coarsen(image, axis, sigmaMm, resolutionMm);
                    sharpnessMm[axis] = resolutionMm;
                }
            }

            tiers[tier] = image;
        }
    }

    /// <summary>The tiers, finest first, ready for sampling.</summary>
    public IntensityVolume[] Volumes(IntensityRange range) => Array.ConvertAll(tiers, tier => new IntensityVolume(tier, range));

    // Smooths along one axis and keeps two voxels or more for each step of the resolution, from the first voxel to the last.
    private static VoxelImage Coarsen(VoxelImage image, int axis, double sigmaMm, double resolutionMm)
    {
        var grid = image.Grid;
        int[] size = [grid.SizeX, grid.SizeY, grid.SizeZ];
        var spacingMm = grid.SpacingMm.ToArray();
        var (before, sigma) = (size[axis], sigmaMm / spacingMm[axis]);
        var after = Math.Clamp((int)Math.Ceiling((before - 1) * spacingMm[axis] * 2 / resolutionMm) + 1, 2, before);
        var stride = (before - 1.0) / (after - 1);
        (size[axis], spacingMm[axis]) = (after, spacingMm[axis] * stride);

        var result = VoxelImage.Zeros(new ImageGrid(size[0], size[1], size[2], Vector3D.From(spacingMm), grid.OriginMm, grid.Direction));
        var run = size.Take(axis).Aggregate(1, (product, count) => product * count);
        var kernels = Enumerable.Range(0, after).Select(index => Kernel(index * stride, sigma, before)).ToArray();
        for (var line = 0; line < result.Voxels.Length / run; line++)
        {
            var (first, weights) = kernels[line % after];
            Blend(image.Voxels.AsSpan((line / after * before + first) * run), weights, result.Voxels.AsSpan(line * run, run));
        }

        return result;
    }

    private static (int First, float[] Weights) Kernel(double centre, double sigma, int size)
    {
        var first = Math.Max(0, (int)Math.Floor(centre - 2.5 * sigma));
        var last = Math.Min(size - 1, (int)Math.Ceiling(centre + 2.5 * sigma));
        var weights = Enumerable.Range(first, last - first + 1).Select(index => Math.Exp(-Math.Pow((index - centre) / sigma, 2) / 2)).ToArray();
        var sum = weights.Sum();
        return (first, [.. weights.Select(weight => (float)(weight / sum))]);
    }

    // The weighted sum of consecutive runs, each as long as the target.
    private static void Blend(ReadOnlySpan<float> runs, float[] weights, Span<float> target)
    {
        var i = 0;
        for (; i <= target.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            var sum = Vector<float>.Zero;
            for (var tap = 0; tap < weights.Length; tap++)
            {
                sum += new Vector<float>(runs[(tap * target.Length + i)..]) * weights[tap];
            }

            sum.CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            var sum = 0f;
            for (var tap = 0; tap < weights.Length; tap++)
            {
                sum += runs[tap * target.Length + i] * weights[tap];
            }

            target[i] = sum;
        }
    }
}
