using System.Globalization;
using System.IO.Compression;
using System.Text;
using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>ITK's MetaImage: <c>.mha</c>, or <c>.mhd</c> with a data file.</summary>
internal sealed class MetaImageFormat : IImageFormat
{
    /// <summary>In the order of <see cref="VoxelType"/>.</summary>
    private static readonly string[] TypeNames =
    [
        "MET_UCHAR", "MET_CHAR", "MET_USHORT", "MET_SHORT", "MET_UINT", "MET_INT", "MET_ULONG_LONG", "MET_LONG_LONG", "MET_FLOAT", "MET_DOUBLE",
    ];

    public string Name => "MetaImage";

    /// <summary>Writes one file, or a header and <paramref name="dataPath"/> beside it.</summary>
    public static void Write(VoxelImage image, string path, string? dataPath = null)
    {
        using var data = new MemoryStream();
        var compress = dataPath is null && image.StoredType.IsInteger();
        if (compress)
        {
            using var zlib = new ZLibStream(data, CompressionLevel.Fastest, leaveOpen: true);
            VoxelCodec.Write(zlib, image.StoredType, image.Voxels);
        }

        using var file = File.Create(path);
        file.Write(Encoding.UTF8.GetBytes(HeaderText(image, compress ? data.Length : null, Path.GetFileName(dataPath) ?? "LOCAL")));
        if (compress)
        {
            data.WriteTo(file);
            return;
        }

        using var detached = dataPath is null ? null : File.Create(dataPath);
        VoxelCodec.Write(detached ?? file, image.StoredType, image.Voxels);
    }

    public bool Recognises(ReadOnlySpan<byte> start) => start.IndexOf("NDims"u8) is >= 0 and var at && !start[..at].Contains((byte)0);

    public VoxelImage Read(string path)
    {
        using var file = File.OpenRead(path);
        var header = ReadHeader(file);
        var rank = header.Integers(1, "NDims")[0] is var count and >= 2 and <= 4
            ? (int)count
            : throw new InputException("'NDims' must be 2, 3 or 4.");
        var size = header.Integers(rank, "DimSize");
        var components = header.Integer("ElementNumberOfChannels", 1);
        var valueCount = ImageLimits.ValueCount([.. size, components]);
        var grid = ReadGrid(header, size);
        var type = ReadType(header.Require("ElementType"));

        var dataName = header.Require("ElementDataFile");
        using var detached = dataName.Equals("LOCAL", StringComparison.OrdinalIgnoreCase) ? null : DetachedData.Open(path, dataName);
        var image = new VoxelImage(grid, ReadVoxels(header, detached ?? file, type, valueCount), type, (int)components);
        return type == VoxelType.UInt8 && components is (3 or 4) ? Colour.ToGrey(image) : image;
    }

    private static TextHeader ReadHeader(Stream stream)
    {
        var header = new TextHeader();
        while (header.Find("ElementDataFile") is null && TextHeader.ReadLine(stream) is { } line)
        {
            if (line.Split(['=', ':'], 2) is [var key, var value])
            {
                header.Add(key, value);
            }
        }

        return header;
    }

    private static ImageGrid ReadGrid(TextHeader header, long[] size)
    {
        var rank = size.Length;
        var spacing = Vector3D.From(header.Numbers(rank, "ElementSpacing", "ElementSize"), fill: 1);
        var origin = Vector3D.From(header.Numbers(rank, "Offset", "Origin", "Position"));
        var matrix = header.Numbers(rank * rank, "TransformMatrix", "Orientation", "Rotation");
        Vector3D Axis(int axis) =>
            matrix is null || axis >= rank ? Matrix3D.Identity.Column(axis) : Vector3D.From(matrix.AsSpan(axis * rank, rank));

        return ImageLimits.Grid(size, origin, new Matrix3D(Axis(0), Axis(1), Axis(2)).ScaleColumns(spacing));
    }

    private static VoxelType ReadType(string name) => name.Replace("_ARRAY", "", StringComparison.Ordinal) switch
    {
        "MET_LONG" => VoxelType.Int32,
        "MET_ULONG" => VoxelType.UInt32,
        var known when TypeNames.Contains(known) => (VoxelType)Array.IndexOf(TypeNames, known),
        _ => throw new InputException($"the element type '{Excerpt.Of(name)}' is not supported."),
    };

    private static float[] ReadVoxels(TextHeader header, FileStream data, VoxelType type, int count)
    {
        bool? Flag(string key) => header.Find(key) is [var first, ..] ? first is 'T' or 't' or '1' : null;
        var (text, compressed) = (Flag("BinaryData") == false, Flag("CompressedData") == true);
        var byteCount = text ? count : (long)count * type.ByteCount();
        var skip = header.Integer("HeaderSize", 0);
        if (skip != 0)
        {
            data.Position = skip > 0 ? Math.Min(skip, data.Length) : Math.Max(data.Position, data.Length - byteCount);
        }

        VoxelCodec.CheckAvailable(byteCount, data.Length - data.Position, compressed ? VoxelCodec.MaxDeflateRatio : 1);
        var voxels = new float[count];
        if (text)
        {
            TextHeader.ReadValues(data, voxels);
            return voxels;
        }

        using Stream source = compressed ? new ZLibStream(data, CompressionMode.Decompress) : data;
        VoxelCodec.Read(source, type, Flag("BinaryDataByteOrderMSB") ?? Flag("ElementByteOrderMSB") ?? false, voxels);
        VoxelCodec.VerifyChecksum(source);
        return voxels;
    }

    private static string HeaderText(VoxelImage image, long? compressedSize, string dataName)
    {
        static string Join(double[] numbers) => string.Join(' ', numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)));
        var grid = image.Grid;
        var rank = grid.IsFlat ? 2 : 3;
        string[] lines =
        [
            "ObjectType = Image",
            $"NDims = {rank}",
            "BinaryData = True",
            "BinaryDataByteOrderMSB = False",
            compressedSize is null ? "CompressedData = False" : $"CompressedData = True\nCompressedDataSize = {compressedSize}",
            $"TransformMatrix = {Join(grid.Direction.Transposed().ToRowMajor(rank))}",
            $"Offset = {Join(grid.OriginMm.ToArray(rank))}",
            $"ElementSpacing = {Join(grid.SpacingMm.ToArray(rank))}",
            $"DimSize = {string.Join(' ', Enumerable.Range(0, rank).Select(grid.Size))}",
            $"ElementNumberOfChannels = {image.Components}",
            $"ElementType = {TypeNames[(int)image.StoredType]}",
            $"ElementDataFile = {dataName}\n",
        ];
        return string.Join('\n', lines);
    }
}
