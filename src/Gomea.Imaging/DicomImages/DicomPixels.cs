using Gomea.Imaging.Dicom;
using Gomea.Imaging.Formats;
using Gomea.Optimization;

namespace Gomea.Imaging.DicomImages;

/// <summary>The stored pixels of one DICOM file. Making one checks their description; only <see cref="Decode"/> allocates.</summary>
internal sealed class DicomPixels
{
    private const string Rle = "1.2.840.10008.1.2.5";
    private const string JpegFamily = "1.2.840.10008.1.2.4.";
    private const string JpegBaseline = JpegFamily + "50";

    /// <summary>Baseline JPEG spends at least two bits on 64 pixels. The other codings spend more.</summary>
    private const int MaxCompressionRatio = 1024;

    private readonly DicomElement data;
    private readonly int samples;
    private readonly int bitsStored;
    private readonly int unusedLowBits;
    private readonly string photometric;
    private readonly List<Range>? frameFragments;

    public DicomPixels(DicomDataSet file)
    {
        File = file;
        data = file.Find(Tags.PixelData) ?? throw file.Error($"this DICOM file{Kind(file)} holds no pixel data");
        (Columns, Rows) = (file.RequiredInteger(Tags.Columns), file.RequiredInteger(Tags.Rows));
        FrameCount = file.Integer(Tags.NumberOfFrames) ?? 1;
        samples = file.Integer(Tags.SamplesPerPixel) ?? 1;
        photometric = file.Text(Tags.PhotometricInterpretation) ?? "MONOCHROME2";
        Type = ReadType(file);
        bitsStored = file.Integer(Tags.BitsStored) ?? 8 * Type.ByteCount();
        unusedLowBits = (file.Integer(Tags.HighBit) ?? bitsStored - 1) + 1 - bitsStored;
        CheckSupported();

        var byteCount = (long)ImageLimits.ValueCount(Columns, Rows, FrameCount, samples) * Type.ByteCount();
        if (data.Fragments is { } fragments)
        {
            VoxelCodec.CheckAvailable(byteCount, fragments.Sum(fragment => (long)fragment.Length), MaxCompressionRatio);
            frameFragments = FindFrames(fragments);
        }
        else
        {
            VoxelCodec.CheckAvailable(byteCount, data.Bytes.Length);
        }
    }

    public DicomDataSet File { get; }

    public int Columns { get; }

    public int Rows { get; }

    public int FrameCount { get; }

    public VoxelType Type { get; }

    /// <summary>The stored value that means "outside the scan". It is signed if the pixels are, whatever its own VR.</summary>
    public int? PaddingValue => File.Find(Tags.PixelPaddingValue) is { Bytes.Length: 2 } element
        ? Type == VoxelType.Int16 ? BitConverter.ToInt16(element.Bytes.Span) : BitConverter.ToUInt16(element.Bytes.Span)
        : null;

    /// <summary>One frame in grey, without slope and intercept.</summary>
    public VoxelImage Decode(int frame)
    {
        var grid = new ImageGrid(Columns, Rows, 1, Vector3D.One);
        if (frameFragments is not null && File.TransferSyntax == JpegBaseline)
        {
            var picture = PictureFormat.Jpeg.Decode(Compressed(frame));
            return picture.Grid.Matches(grid) ? picture : throw File.Error("the JPEG data are not of the size that the header gives");
        }

        var image = VoxelImage.Zeros(grid, Type, samples);
        var frameBytes = image.Voxels.Length * Type.ByteCount();
        var bytes = frameFragments is null ? data.Bytes.Slice(frame * frameBytes, frameBytes).ToArray()
            : File.TransferSyntax == Rle ? RunLengthDecoder.Decode(Compressed(frame), grid.VoxelCount, samples * Type.ByteCount(), Type.ByteCount())
            : LosslessJpegDecoder.Decode(Compressed(frame), Columns, Rows, Type.ByteCount());
        KeepStoredBits(bytes);
        VoxelCodec.Decode(bytes, Type, bigEndian: false, image.Voxels);
        if (samples > 1 && frameFragments is null && File.Integer(Tags.PlanarConfiguration) == 1)
        {
            image = image with { Voxels = VoxelCodec.Transpose(image.Voxels, samples) };
        }

        return photometric == "YBR_FULL"
            ? new VoxelImage(grid, [.. image.Voxels.Where((_, index) => index % samples == 0)], Type) { Notes = [Colour.ConvertedNote] }
            : Colour.ToGrey(image);
    }

    private static string Kind(DicomDataSet file) => file.Text(Tags.Modality) is { } modality ? $" ({Excerpt.Of(modality)})" : "";

    private static VoxelType ReadType(DicomDataSet file) => (file.RequiredInteger(Tags.BitsAllocated), file.Integer(Tags.PixelRepresentation) == 1) switch
    {
        (8, var signed) => signed ? VoxelType.Int8 : VoxelType.UInt8,
        (16, var signed) => signed ? VoxelType.Int16 : VoxelType.UInt16,
        (32, var signed) => signed ? VoxelType.Int32 : VoxelType.UInt32,
        var (bits, _) => throw file.Error($"pixels of {bits} bits are not supported"),
    };

    private static string? UnsupportedCompression(string syntax) => syntax.Replace(JpegFamily, "", StringComparison.Ordinal) switch
    {
        Rle or "50" or "57" or "70" => null,
        "51" => "12-bit lossy JPEG",
        "80" or "81" => "JPEG-LS",
        "90" or "91" or "92" or "93" or "201" or "202" or "203" => "JPEG 2000",
        _ => $"transfer syntax {Excerpt.Of(syntax)}",
    };

    private void CheckSupported()
    {
        if (data.Fragments is not null && UnsupportedCompression(File.TransferSyntax) is { } compression)
        {
            throw File.Error($"the pixels are compressed with {compression}, which is not supported. Decompress them first, for example with gdcmconv --raw");
        }

        var known = (photometric, samples) is ("MONOCHROME1" or "MONOCHROME2", 1) or ("RGB" or "YBR_FULL", 3);
        var colourInLosslessJpeg = samples > 1 && data.Fragments is not null && File.TransferSyntax is not (Rle or JpegBaseline);
        if ((!known && (photometric, File.TransferSyntax) != ("YBR_FULL_422", JpegBaseline)) || colourInLosslessJpeg)
        {
            throw File.Error($"{Excerpt.Of(photometric)} pixels with {samples} samples are not supported in this transfer syntax");
        }

        if (bitsStored < 1 || unusedLowBits < 0 || (long)bitsStored + unusedLowBits > 8 * Type.ByteCount())
        {
            throw File.Error($"{Tags.BitsStored} and {Tags.HighBit} do not fit in {Tags.BitsAllocated}");
        }

        if (File.Items(ImageTags.ModalityLutSequence).Count > 0)
        {
            throw File.Error($"values that pass through a {ImageTags.ModalityLutSequence} are not supported");
        }
    }

    /// <summary>After the table of offsets, each fragment is a frame, or else a frame starts where JPEG data do.</summary>
    private List<Range> FindFrames(IReadOnlyList<ReadOnlyMemory<byte>> fragments)
    {
        int[] starts =
        [
            .. Enumerable.Range(1, fragments.Count - 1).Where(index =>
                index == 1 || fragments.Count == FrameCount + 1 || (FrameCount > 1 && fragments[index].Span is [0xFF, 0xD8, 0xFF, ..])),
            fragments.Count,
        ];
        return starts.Length == FrameCount + 1
            ? [.. starts.Zip(starts.Skip(1), (start, end) => start..end)]
            : throw new InputException($"the pixel data hold {starts.Length - 1} frames and not {FrameCount}.");
    }

    private byte[] Compressed(int frame)
    {
        using var joined = new MemoryStream();
        foreach (var fragment in data.Fragments!.Take(frameFragments![frame]))
        {
            joined.Write(fragment.Span);
        }

        return joined.ToArray();
    }

    /// <summary>Bits beside the stored ones may hold an overlay, and a sign is stored in the highest stored bit only.</summary>
    private void KeepStoredBits(Span<byte> bytes)
    {
        var width = Type.ByteCount();
        var signed = Type is VoxelType.Int8 or VoxelType.Int16 or VoxelType.Int32;
        for (var at = 0; bitsStored < 8 * width && at < bytes.Length; at += width)
        {
            var word = 0;
            for (var part = 0; part < width; part++)
            {
                word |= bytes[at + part] << (8 * part);
            }

            word <<= 32 - bitsStored - unusedLowBits;
            word = signed ? word >> (32 - bitsStored) : word >>> (32 - bitsStored);
            for (var part = 0; part < width; part++)
            {
                bytes[at + part] = (byte)(word >> (8 * part));
            }
        }
    }
}
