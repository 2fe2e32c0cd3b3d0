using Gomea.Optimization;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace Gomea.Imaging.Formats;

internal static class PngWriter
{
    /// <summary>
    /// Writes a slice in grey. Whole numbers from 0 to 65535 keep their values, in 8 bits if they came in 8;
    /// anything else is stretched over 16 bits.
    /// </summary>
    public static void Write(VoxelImage image, string path)
    {
        if (image.Grid.Dimension != 2 || image.Components != 1)
        {
            throw new InputException("PNG holds one grey slice. Write a volume or a vector field as .mha or .nii.gz.");
        }

        var (min, max, _, _) = image.Statistics();
        var exact = image.StoredType.IsInteger() && min > -0.5 && max < ushort.MaxValue + 0.5;
        var (offset, scale) = exact ? (0, 1) : (min, ushort.MaxValue / (max - min));
        var (width, height) = (image.Grid.SizeX, image.Grid.SizeY);
        var narrow = exact && image.StoredType.ByteCount() == 1;
        using Image picture = narrow
            ? Image.LoadPixelData(Array.ConvertAll(image.Voxels, value => new L8(byte.CreateSaturating(MathF.Round(value)))), width, height)
            : Image.LoadPixelData(Array.ConvertAll(image.Voxels, value => new L16(ushort.CreateSaturating(Math.Round((value - offset) * scale)))), width, height);
        picture.Save(path, new PngEncoder
        {
            ColorType = PngColorType.Grayscale,
            BitDepth = narrow ? PngBitDepth.Bit8 : PngBitDepth.Bit16,
            ChunkFilter = PngChunkFilter.ExcludeAll,
        });
    }
}
