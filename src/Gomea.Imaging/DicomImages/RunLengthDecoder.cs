using System.Buffers.Binary;
using Gomea.Optimization;

namespace Gomea.Imaging.DicomImages;

/// <summary>DICOM's RLE (PS3.5 annex G): one run-length coded segment for each byte of a pixel, the most significant first.</summary>
internal static class RunLengthDecoder
{
    private const int HeaderBytes = 64;

    /// <summary>Little-endian samples, pixel by pixel.</summary>
    public static byte[] Decode(ReadOnlySpan<byte> frame, int pixelCount, int pixelBytes, int sampleBytes)
    {
        if (frame.Length < HeaderBytes || BinaryPrimitives.ReadInt32LittleEndian(frame) != pixelBytes)
        {
            throw Damaged();
        }

        var pixels = new byte[pixelCount * pixelBytes];
        for (var segment = 0; segment < pixelBytes; segment++)
        {
            var start = BinaryPrimitives.ReadInt32LittleEndian(frame[(4 + 4 * segment)..]);
            var end = segment + 1 < pixelBytes ? BinaryPrimitives.ReadInt32LittleEndian(frame[(8 + 4 * segment)..]) : frame.Length;
            var place = segment / sampleBytes * sampleBytes + sampleBytes - 1 - segment % sampleBytes;
            Expand(start >= HeaderBytes && start <= end && end <= frame.Length ? frame[start..end] : throw Damaged(), pixels.AsSpan(place), pixelBytes);
        }

        return pixels;
    }

    private static void Expand(ReadOnlySpan<byte> runs, Span<byte> pixels, int stride)
    {
        for (var at = 0; at < pixels.Length;)
        {
            var code = runs.IsEmpty ? throw Damaged() : (sbyte)runs[0];
            var (count, stored) = code >= 0 ? (code + 1, code + 1) : code > sbyte.MinValue ? (1 - code, 1) : (0, 0);
            if (runs.Length <= stored)
            {
                throw Damaged();
            }

            for (var i = 0; i < count && at < pixels.Length; i++, at += stride)
            {
                pixels[at] = runs[code >= 0 ? 1 + i : 1];
            }

            runs = runs[(1 + stored)..];
        }
    }

    private static InputException Damaged() => new("the RLE pixel data are damaged or cut short.");
}
