using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>The TIFF library makes room for whatever a directory claims, and follows a loop of them for ever. This looks first.</summary>
internal static class TiffDirectories
{
    private const int MaxEntries = 4096;
    private const int ImageWidth = 256;
    private const int ImageLength = 257;

    public static void Check(Stream file, int maxPages)
    {
        var bigEndian = file.ReadByte() == 'M';
        file.Position = 2;
        var offsetBytes = Next(2) == 43 ? 8 : 4;
        if (bigEndian && offsetBytes == 8)
        {
            throw new InputException("big-endian BigTIFF is not supported. Save it as little-endian, or as ordinary TIFF.");
        }

        file.Position = offsetBytes;
        for (var (page, at) = (0, Next(offsetBytes)); at != 0; (page, at) = (page + 1, Next(offsetBytes)))
        {
            Require(page < maxPages, $"it has over {maxPages} pages, or they form a loop");
            Require(at < (ulong)file.Length, "it is cut short");
            file.Position = (long)at;
            var entries = Next(offsetBytes == 8 ? 8 : 2);
            Require(entries <= MaxEntries, "a page has too many tags");
            var size = new long[] { 1, 1 };
            for (var entry = 0ul; entry < entries; entry++)
            {
                var (tag, type, count) = (Next(2), Next(2), Next(offsetBytes));
                Require(count <= (ulong)file.Length, "a tag claims more values than the file can hold");
                var valueBytes = type == 3 ? 2 : type == 4 ? 4 : offsetBytes;
                var value = Next(valueBytes);
                file.Position += offsetBytes - valueBytes;
                if (tag is ImageWidth or ImageLength)
                {
                    size[tag - ImageWidth] = long.CreateSaturating(value);
                }
            }

            ImageLimits.PictureGrid(size[0], size[1]);
        }

        file.Position = 0;

        ulong Next(int width)
        {
            Span<byte> bytes = stackalloc byte[8];
            Require(file.ReadAtLeast(bytes[..width], width, throwOnEndOfStream: false) == width, "it is cut short");
            if (bigEndian)
            {
                bytes[..width].Reverse();
            }

            return BitConverter.ToUInt64(bytes);
        }
    }

    private static void Require(bool condition, string cause)
    {
        if (!condition)
        {
            throw new InputException($"the TIFF file is damaged: {cause}.");
        }
    }
}
