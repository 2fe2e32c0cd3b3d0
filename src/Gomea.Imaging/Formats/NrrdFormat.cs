using System.IO.Compression;
using Gomea.Optimization;
using ICSharpCode.SharpZipLib.BZip2;

namespace Gomea.Imaging.Formats;

/// <summary>NRRD: <c>.nrrd</c>, or <c>.nhdr</c> with a data file.</summary>
internal sealed class NrrdFormat : IImageFormat
{
    private const int MaxBzip2Ratio = 1_500_000;
    private const int MaxSkippedBytes = 64 << 20;

    public string Name => "NRRD";

    public bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith("NRRD000"u8) || start.StartsWith("\uFEFFNRRD000"u8);

    public VoxelImage Read(string path)
    {
        using var file = File.OpenRead(path);
        var header = ReadHeader(file);
        var axes = new NrrdAxes(header);
        var count = ImageLimits.ValueCount(axes.Sizes);
        var grid = axes.Grid();
        var type = ReadType(header.Require("type"));

        using var detached = header.Find("datafile") is { } name ? DetachedData.Open(path, name) : null;
        var voxels = ReadVoxels(header, detached ?? file, type, count);
        if (axes.Components > 1 && !axes.OtherAxisIsFirst)
        {
            voxels = VoxelCodec.Transpose(voxels, axes.Components);
        }

        var image = new VoxelImage(grid, voxels, type, axes.Components);
        return axes.IsColour ? Colour.ToGrey(image) : image;
    }

    /// <summary>The format allows "data file" and "datafile" alike, so the keys are kept without spaces.</summary>
    private static TextHeader ReadHeader(Stream stream)
    {
        var header = new TextHeader();
        while (TextHeader.ReadLine(stream) is { Length: > 0 } line)
        {
            if (line[0] != '#' && line.Split(':', 2) is [var key, var value] && !value.StartsWith('='))
            {
                header.Add(key.Replace(" ", "", StringComparison.Ordinal), value);
            }
        }

        return header;
    }

    private static VoxelType ReadType(string name) => name.ToLowerInvariant().Replace("_t", "", StringComparison.Ordinal) switch
    {
        "uchar" or "unsigned char" or "uint8" => VoxelType.UInt8,
        "signed char" or "int8" => VoxelType.Int8,
        "ushort" or "unsigned short" or "unsigned short int" or "uint16" => VoxelType.UInt16,
        "short" or "short int" or "signed short" or "signed short int" or "int16" => VoxelType.Int16,
        "uint" or "unsigned int" or "uint32" => VoxelType.UInt32,
        "int" or "signed int" or "int32" => VoxelType.Int32,
        "ulonglong" or "unsigned long long" or "unsigned long long int" or "uint64" => VoxelType.UInt64,
        "longlong" or "long long" or "long long int" or "signed long long" or "signed long long int" or "int64" => VoxelType.Int64,
        "float" => VoxelType.Float32,
        "double" => VoxelType.Float64,
        _ => throw new InputException($"the type '{Excerpt.Of(name)}' is not supported."),
    };

    private static float[] ReadVoxels(TextHeader header, FileStream data, VoxelType type, int count)
    {
        var lines = header.Integer("lineskip", 0);
        while (lines > 0 && TextHeader.ReadLine(data) is not null)
        {
            lines--;
        }

        var encoding = header.Require("encoding").ToLowerInvariant();
        var text = encoding is "ascii" or "text" or "txt";
        return encoding is "bzip2" or "bz2" ? Decoders.Guard("bzip2", Decode) : Decode();

        float[] Decode()
        {
            var byteCount = text ? count : (long)count * type.ByteCount();
            using var content = OpenContent(data, text ? "raw" : encoding, byteCount, header.Integer("byteskip", 0));
            return DecodeContent(header, content, text, type, count);
        }
    }

    private static float[] DecodeContent(TextHeader header, Stream content, bool text, VoxelType type, int count)
    {
        var voxels = new float[count];
        if (text)
        {
            TextHeader.ReadValues(content, voxels);
        }
        else
        {
            VoxelCodec.Read(content, type, type.ByteCount() > 1 && IsBigEndian(header), voxels);
            VoxelCodec.VerifyChecksum(content);
        }

        return voxels;
    }

    private static Stream OpenContent(FileStream data, string encoding, long byteCount, long skip)
    {
        var ratio = encoding switch
        {
            "raw" => 1,
            "gzip" or "gz" => VoxelCodec.MaxDeflateRatio,
            "bzip2" or "bz2" => MaxBzip2Ratio,
            _ => throw new InputException($"the encoding '{Excerpt.Of(encoding)}' is not supported. Raw, ASCII, gzip and bzip2 are."),
        };
        VoxelCodec.CheckAvailable(byteCount, data.Length - data.Position, ratio);
        if (skip == -1 && ratio == 1)
        {
            data.Position = data.Length - byteCount;
            return data;
        }

        var skipped = skip is >= 0 and <= MaxSkippedBytes ? new byte[skip] : throw new InputException("'byte skip' does not point to the voxels.");
        Stream content = ratio == 1 ? data : ratio == MaxBzip2Ratio ? new BZip2InputStream(data) : new GZipStream(data, CompressionMode.Decompress);
        _ = content.ReadAtLeast(skipped, skipped.Length, throwOnEndOfStream: false);
        return content;
    }

    private static bool IsBigEndian(TextHeader header) => header.Require("endian").ToLowerInvariant() switch
    {
        "big" => true,
        "little" => false,
        _ => throw new InputException("'endian' must be 'little' or 'big'."),
    };
}
