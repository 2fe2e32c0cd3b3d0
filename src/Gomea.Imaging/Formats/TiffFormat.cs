using BitMiracle.LibTiff.Classic;
using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>TIFF and BigTIFF. Several pages make a volume. As with PNG, a voxel is 1 mm wide.</summary>
internal sealed class TiffFormat : IImageFormat
{
    private const int MaxPages = 10_000;

    /// <summary>A blank page of one bit for each pixel shrinks furthest.</summary>
    private const int MaxPixelsPerByte = 32_000;

    static TiffFormat() => Tiff.SetErrorHandler(new SilentErrors());

    public string Name => "TIFF";

    public bool Recognises(ReadOnlySpan<byte> start) => start is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public VoxelImage Read(string path)
    {
        using var file = File.OpenRead(path);
        return Decoders.Guard(Name, () => Decode(file));
    }

    private static VoxelImage Decode(FileStream file)
    {
        TiffDirectories.Check(file, MaxPages);
        using var tiff = Tiff.ClientOpen(file.Name, "r", file, new TiffStream()) ?? throw new InvalidDataException();
        var pages = FullSizePages(tiff);
        var first = pages[0];
        if (pages.Any(page => page with { Number = first.Number } != first))
        {
            throw new InputException("the TIFF pages differ in size or type, so they make no volume.");
        }

        var grid = ImageLimits.PictureGrid(first.Width, first.Height, pages.Count);
        VoxelCodec.CheckAvailable(grid.VoxelCount, file.Length, MaxPixelsPerByte);
        var volume = VoxelImage.Zeros(grid, first.PlainType ?? VoxelType.UInt8);
        foreach (var (index, page) in pages.Index())
        {
            var slice = Colour.ToGrey(page.Read(tiff));
            slice.Voxels.CopyTo(volume.Voxels, index * slice.Voxels.Length);
            volume = slice.Notes.Count > 0 ? volume with { StoredType = slice.StoredType, Notes = slice.Notes } : volume;
        }

        return pages.Count > 1 ? volume.WithNote("The pages were stacked into a volume with voxels of 1 mm.") : volume;
    }

    private static List<TiffPage> FullSizePages(Tiff tiff)
    {
        var pages = new List<TiffPage>();
        var count = tiff.NumberOfDirectories();
        for (short number = 0; number < count; number++)
        {
            if (number > 0 && !tiff.ReadDirectory())
            {
                throw new InputException($"page {number + 1} of the TIFF file is damaged.");
            }

            if (number == 0 || (TiffPage.Field(tiff, TiffTag.SUBFILETYPE) & (int)FileType.REDUCEDIMAGE) == 0)
            {
                pages.Add(TiffPage.Describe(tiff, number));
            }
        }

        return pages;
    }

    /// <summary>The library would print to the console. Its failures also show in what its methods return.</summary>
    private sealed class SilentErrors : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
