using System.Runtime.InteropServices;
using Gomea.Optimization;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.PixelFormats;

namespace Gomea.Imaging.Formats;

/// <summary>PNG and JPEG. They have no geometry: a pixel is 1 mm wide and the first lies at 0.</summary>
internal sealed class PictureFormat : IImageFormat
{
    private const int MaxFileBytes = 512 << 20;

    /// <summary>A pixel of one bit, deflated as far as can be. JPEG needs more.</summary>
    private const int MaxPixelsPerByte = 8 * VoxelCodec.MaxDeflateRatio;

    private static readonly Configuration Codecs = new(new PngConfigurationModule(), new JpegConfigurationModule()) { MaxDegreeOfParallelism = 1 };

    private PictureFormat(string name) => Name = name;

    public static PictureFormat Png { get; } = new("PNG");

    public static PictureFormat Jpeg { get; } = new("JPEG");

    public string Name { get; }

    public bool Recognises(ReadOnlySpan<byte> start) =>
        this == Png ? start is [0x89, (byte)'P', (byte)'N', (byte)'G', ..] : start is [0xFF, 0xD8, 0xFF, ..];

    public VoxelImage Read(string path) => new FileInfo(path).Length <= MaxFileBytes
        ? Decode(File.ReadAllBytes(path))
        : throw new InputException($"a picture's file may hold at most {MaxFileBytes >> 20} MiB.");

    public VoxelImage Decode(byte[] bytes) => Decoders.Guard(Name, () =>
    {
        var info = Image.Identify(Codecs, bytes, out _);
        var grid = ImageLimits.PictureGrid(info.Width, info.Height);
        VoxelCodec.CheckAvailable(grid.VoxelCount, bytes.Length, MaxPixelsPerByte);
        if (!HasEnd(bytes))
        {
            throw new InputException($"the {Name} data are cut short.");
        }

        var image = Colour.ToGrey(this == Png && info.Metadata.GetPngMetadata().BitDepth == PngBitDepth.Bit16
            ? Pixels<Rgb48>(bytes, grid, VoxelType.UInt16)
            : Pixels<Rgb24>(bytes, grid, VoxelType.UInt8));
        return info.Metadata.ExifProfile?.GetValue(ExifTag.Orientation)?.Value > 1
            ? image.WithNote("The picture asks viewers to turn or mirror it. It was read as it is stored.")
            : image;
    });

    private static VoxelImage Pixels<TPixel>(byte[] bytes, ImageGrid grid, VoxelType type)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        using var picture = Image.Load<TPixel>(Codecs, bytes);
        var image = VoxelImage.Zeros(grid, type, components: 3);
        picture.ProcessPixelRows(rows =>
        {
            for (var y = 0; y < grid.SizeY; y++)
            {
                var row = image.Voxels.AsSpan(3 * y * grid.SizeX, 3 * grid.SizeX);
                VoxelCodec.Decode(MemoryMarshal.AsBytes(rows.GetRowSpan(y)), type, bigEndian: false, row);
            }
        });
        return image;
    }

    /// <summary>The decoders fill in what a truncated file lacks, so its end marker is looked for.</summary>
    private bool HasEnd(ReadOnlySpan<byte> bytes) => this == Png
        ? bytes.LastIndexOf("IEND"u8) > bytes.LastIndexOf("IDAT"u8)
        : bytes.LastIndexOf<byte>([0xFF, 0xD9]) > bytes.LastIndexOf<byte>([0xFF, 0xDA, 0x00]);
}
