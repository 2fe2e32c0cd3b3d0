using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>One page of a TIFF file.</summary>
/// <param name="PlainType">The type of grey or RGB samples that lie pixel by pixel; null for a palette and the like, which is read as 8-bit colour.</param>
internal sealed record TiffPage(short Number, int Width, int Height, int Samples, VoxelType? PlainType)
{
    public static int Field(Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    public static TiffPage Describe(Tiff tiff, short number)
    {
        var compression = (Compression)Field(tiff, TiffTag.COMPRESSION);
        if (!tiff.IsCodecConfigured(compression))
        {
            throw new InputException($"the TIFF compression {compression} is not supported.");
        }

        var (samples, bits) = (Field(tiff, TiffTag.SAMPLESPERPIXEL), Field(tiff, TiffTag.BITSPERSAMPLE));
        var photometric = (Photometric)Field(tiff, TiffTag.PHOTOMETRIC);
        if (samples > 4 || (samples > 2 && photometric is Photometric.MINISBLACK or Photometric.MINISWHITE))
        {
            throw new InputException($"the TIFF file has {samples} channels. Save one of them.");
        }

        var plain = bits >= 8 && photometric is (Photometric.MINISBLACK or Photometric.MINISWHITE or Photometric.RGB)
            && (samples == 1 || (PlanarConfig)Field(tiff, TiffTag.PLANARCONFIG) == PlanarConfig.CONTIG);
        var type = plain || bits > 8 ? SampleType(bits, (SampleFormat)Field(tiff, TiffTag.SAMPLEFORMAT), plain) : default(VoxelType?);
        return new TiffPage(number, Field(tiff, TiffTag.IMAGEWIDTH), Field(tiff, TiffTag.IMAGELENGTH), samples, type);
    }

    public VoxelImage Read(Tiff tiff)
    {
        var found = tiff.CurrentDirectory() == Number - 1 ? tiff.ReadDirectory() : tiff.SetDirectory(Number);
        var (blockWidth, blockHeight) = tiff.IsTiled()
            ? (Field(tiff, TiffTag.TILEWIDTH), Field(tiff, TiffTag.TILELENGTH))
            : (Width, (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP), Height));
        var storedBytes = tiff.GetStream().Size(tiff.Clientdata());
        var blocks = tiff.IsTiled() ? tiff.NumberOfTiles() : tiff.NumberOfStrips();
        if (!found || blockWidth > Math.Max(2 * Width, 1024) || blockHeight > Math.Max(2 * Height, 1024)
            || Enumerable.Range(0, blocks).Any(block => tiff.RawStripSize(block) > storedBytes))
        {
            throw Damaged();
        }

        return PlainType is { } type ? ReadPlain(tiff, type, blockWidth, blockHeight) : ReadAsColour(tiff);
    }

    private static VoxelType SampleType(int bits, SampleFormat format, bool plain) => (bits, format) switch
    {
        _ when !plain => throw new InputException($"TIFF colour of {bits} bits is supported only as RGB that lies pixel by pixel."),
        (32, SampleFormat.IEEEFP) => VoxelType.Float32,
        (64, SampleFormat.IEEEFP) => VoxelType.Float64,
        (8, SampleFormat.INT) => VoxelType.Int8,
        (16, SampleFormat.INT) => VoxelType.Int16,
        (32, SampleFormat.INT) => VoxelType.Int32,
        (8, SampleFormat.UINT) => VoxelType.UInt8,
        (16, SampleFormat.UINT) => VoxelType.UInt16,
        (32, SampleFormat.UINT) => VoxelType.UInt32,
        _ => throw new InputException($"TIFF samples of {bits} bits in the format {format} are not supported."),
    };

    private VoxelImage ReadPlain(Tiff tiff, VoxelType type, int blockWidth, int blockHeight)
    {
        var image = VoxelImage.Zeros(ImageLimits.PictureGrid(Width, Height), type, Samples);
        var rowBytes = blockWidth * Samples * type.ByteCount();
        var buffer = new byte[checked(rowBytes * blockHeight)];
        for (var (top, block) = (0, 0); top < Height; top += blockHeight)
        {
            var rows = Math.Min(blockHeight, Height - top);
            for (var left = 0; left < Width; left += blockWidth, block++)
            {
                var read = tiff.IsTiled() ? tiff.ReadEncodedTile(block, buffer, 0, buffer.Length) : tiff.ReadEncodedStrip(block, buffer, 0, rows * rowBytes);
                for (var row = 0; row < rows; row++)
                {
                    var values = image.Voxels.AsSpan(((top + row) * Width + left) * Samples, Math.Min(blockWidth, Width - left) * Samples);
                    VoxelCodec.Decode(read >= rows * rowBytes ? buffer.AsSpan(row * rowBytes, rowBytes) : throw Damaged(), type, bigEndian: false, values);
                }
            }
        }

        return image;
    }

    private VoxelImage ReadAsColour(Tiff tiff)
    {
        var pixels = new int[Width * Height];
        if (!tiff.ReadRGBAImageOriented(Width, Height, pixels, Orientation.TOPLEFT, stopOnError: true))
        {
            throw Damaged();
        }

        var image = VoxelImage.Zeros(ImageLimits.PictureGrid(Width, Height), VoxelType.UInt8, components: 4);
        VoxelCodec.Decode(MemoryMarshal.AsBytes(pixels.AsSpan()), VoxelType.UInt8, bigEndian: false, image.Voxels);
        return image;
    }

    private InputException Damaged() => new($"page {Number + 1} of the TIFF file is damaged or cut short.");
}
