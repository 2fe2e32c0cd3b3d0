using System.IO.Compression;
using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>NIfTI-1 and NIfTI-2: <c>.nii</c>, <c>.nii.gz</c>, or <c>.hdr</c> with <c>.img</c>.</summary>
internal sealed class NiftiFormat : IImageFormat
{
    private const int RasDisplacementIntent = 1006;
    private const int Rgb = 128;
    private const int Rgba = 2304;
    private const int MaxDataOffset = 64 << 20;

    /// <summary>In the order of <see cref="VoxelType"/>.</summary>
    public static ReadOnlySpan<short> TypeCodes => [2, 256, 512, 4, 768, 8, 1280, 1024, 16, 64];

    public string Name => "NIfTI";

    public bool Recognises(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, ..] || NiftiHeader.LengthOf(start) is not null;

    public VoxelImage Read(string path)
    {
        using var file = File.OpenRead(path);
        var compressed = file.ReadByte() == 0x1F;
        file.Position = 0;
        using Stream content = compressed ? new GZipStream(file, CompressionMode.Decompress) : file;
        var header = new NiftiHeader(content);
        var sizes = header.Sizes();
        var (type, channels) = ReadType(header.DataType);
        var count = ImageLimits.ValueCount([.. sizes, channels]);
        if (sizes[5] * sizes[6] > 1 || (sizes[4] > 1 && sizes[3] * channels > 1))
        {
            throw new InputException("the image has more dimensions than a time series or a vector field.");
        }

        var (grid, note) = ReadGrid(header);
        using var detached = header.IsDetached ? DetachedData.Open(path, Path.GetFileNameWithoutExtension(path) + ".img") : null;
        var ratio = compressed && detached is null ? VoxelCodec.MaxDeflateRatio : 1;
        VoxelCodec.CheckAvailable((long)count * type.ByteCount(), (detached ?? file).Length, ratio);
        var voxels = ReadVoxels(header, detached ?? content, type, count);
        var image = new VoxelImage(grid, voxels, type, channels) { Notes = note is null ? [] : [note] };
        return channels > 1 ? Colour.ToGrey(image) : Interleave(Rescale(image, header), (int)sizes[4], header.Intent);
    }

    private static (VoxelType Type, int Channels) ReadType(int code) => code switch
    {
        Rgb => (VoxelType.UInt8, 3),
        Rgba => (VoxelType.UInt8, 4),
        _ when TypeCodes.IndexOf((short)code) is >= 0 and var index => ((VoxelType)index, 1),
        32 or 1792 or 2048 => throw new InputException("the voxels are complex numbers. Save their magnitude."),
        _ => throw new InputException($"the NIfTI data type {code} is not supported."),
    };

    private static (ImageGrid Grid, string? Note) ReadGrid(NiftiHeader header)
    {
        if (header.SformGrid() is { } sform)
        {
            return (sform, QformAgrees(header, sform) ? null : "The header's sform and qform disagree. The sform was used.");
        }

        return header.QformGrid() is { } qform
            ? (qform, null)
            : (header.UnorientedGrid(), "The header gives no orientation. The axes were taken as LPS, from an origin of 0.");
    }

    private static bool QformAgrees(NiftiHeader header, ImageGrid sform)
    {
        try
        {
            return header.QformGrid()?.Matches(sform) ?? true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static float[] ReadVoxels(NiftiHeader header, Stream data, VoxelType type, int count)
    {
        if (header.DataOffset is not (>= 0 and <= MaxDataOffset))
        {
            throw new InputException("the header's vox_offset does not point to the voxels.");
        }

        // Four bytes that announce extensions follow the header, even where a writer left the offset at 0.
        var skipped = new byte[header.IsDetached ? (int)header.DataOffset : Math.Max(4, (int)header.DataOffset - header.Length)];
        _ = data.ReadAtLeast(skipped, skipped.Length, throwOnEndOfStream: false);
        var voxels = new float[count];
        VoxelCodec.Read(data, type, header.BigEndian, voxels);
        VoxelCodec.VerifyChecksum(data);
        return voxels;
    }

    private static VoxelImage Rescale(VoxelImage image, NiftiHeader header)
    {
        var intercept = double.IsFinite(header.Intercept) ? header.Intercept : 0;
        return header.Slope == 0 || !double.IsFinite(header.Slope)
            ? image
            : image with { StoredType = VoxelCodec.Rescale(image.Voxels, image.StoredType, header.Slope, intercept) };
    }

    /// <summary>NIfTI stores one component after the other. As in ITK, only a displacement intent means that they are RAS.</summary>
    private static VoxelImage Interleave(VoxelImage image, int components, int intent)
    {
        if (components == 1)
        {
            return image;
        }

        if (intent == RasDisplacementIntent)
        {
            VoxelCodec.Rescale(image.Voxels.AsSpan(0, 2 * image.Grid.VoxelCount), image.StoredType, -1, 0);
        }

        return image with { Voxels = VoxelCodec.Transpose(image.Voxels, components), Components = components };
    }
}
