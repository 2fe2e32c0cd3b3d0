using System.Buffers.Binary;
using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>The fields of a NIfTI-1 or NIfTI-2 header in either byte order. Each names its offset in both versions.</summary>
internal sealed class NiftiHeader
{
    public const int Version1Bytes = 348;
    public const int Version2Bytes = 540;

    private readonly byte[] bytes = new byte[Version2Bytes];
    private readonly bool version2;

    public NiftiHeader(Stream stream)
    {
        var read = stream.ReadAtLeast(bytes.AsSpan(0, Version1Bytes), Version1Bytes, throwOnEndOfStream: false);
        Length = LengthOf(bytes) ?? throw new InputException("the gzip file does not hold a NIfTI image.");
        version2 = Length == Version2Bytes;
        BigEndian = bytes[0] == 0;
        read += stream.ReadAtLeast(bytes.AsSpan(read, Length - read), Length - read, throwOnEndOfStream: false);
        if (read < Length)
        {
            throw new InputException("the file is cut short inside its NIfTI header.");
        }

        IsDetached = bytes.AsSpan(version2 ? 4 : 344) switch
        {
            [(byte)'n', (byte)'+', ..] => false,
            [(byte)'n', (byte)'i', ..] => true,
            _ => throw new InputException("this is an Analyze 7.5 header, which does not tell left from right. Convert it to NIfTI."),
        };
    }

    public int Length { get; }

    public bool BigEndian { get; }

    /// <summary>Whether this is the <c>.hdr</c> of a pair.</summary>
    public bool IsDetached { get; }

    public int DataType => (int)Integer(version2 ? 12 : 70, 2);

    public int Intent => (int)(version2 ? Integer(504, 4) : Integer(68, 2));

    public double DataOffset => version2 ? Integer(168, 8) : Real(108, 0);

    public double Slope => Real(112, 176);

    public double Intercept => Real(116, 184);

    private double MmPerUnit => ((version2 ? Integer(500, 4) : bytes[123]) & 7) switch { 1 => 1000, 3 => 0.001, _ => 1 };

    private Vector3D VoxelSize => Vector3D.From([.. Enumerable.Range(1, 3).Select(axis => Real(76, 104, axis) is var step and not 0 ? Math.Abs(step) : 1)]);

    /// <summary>The length that a header starting with these bytes states, if it is that of NIfTI.</summary>
    public static int? LengthOf(ReadOnlySpan<byte> start) => start switch
    {
        [0x5C, 1, 0, 0, ..] or [0, 0, 1, 0x5C, ..] => Version1Bytes,
        [0x1C, 2, 0, 0, ..] or [0, 0, 2, 0x1C, ..] => Version2Bytes,
        _ => null,
    };

    /// <summary>The seven sizes: x, y, z, time, components and two more. Those that are not in use are 1.</summary>
    public long[] Sizes()
    {
        long Size(int axis) => version2 ? Integer(16 + 8 * axis, 8) : Integer(40 + 2 * axis, 2);
        var rank = Size(0);
        return rank is >= 2 and <= 7
            ? [.. Enumerable.Range(1, 7).Select(axis => axis <= rank ? Size(axis) : 1)]
            : throw new InputException($"the header gives {rank} dimensions; an image has 2 to 7.");
    }

    /// <summary>The grid by the header's affine rows, if they are set.</summary>
    public ImageGrid? SformGrid()
    {
        Vector3D Column(int column) => new(Real(280, 400, column), Real(280, 400, 4 + column), Real(280, 400, 8 + column));
        return (version2 ? Integer(348, 4) : Integer(254, 2)) > 0 ? FromRas(new(Column(0), Column(1), Column(2)), Column(3)) : null;
    }

    /// <summary>The grid by the header's quaternion, if it is set.</summary>
    public ImageGrid? QformGrid()
    {
        if ((version2 ? Integer(344, 4) : Integer(252, 2)) <= 0)
        {
            return null;
        }

        Vector3D Triple(int first) => new(Real(256, 352, first), Real(256, 352, first + 1), Real(256, 352, first + 2));
        var axis = Triple(0);
        if (axis.Length > 1.001)
        {
            throw new InputException("the header's qform is not a rotation.");
        }

        var cosine = Math.Sqrt(Math.Max(0, 1 - axis.Dot(axis)));
        Vector3D Rotate(Vector3D v) => v + 2 * axis.Cross(axis.Cross(v) + cosine * v);
        var handedness = Real(76, 104) < 0 ? -1 : 1;
        var rotation = new Matrix3D(Rotate(new(1, 0, 0)), Rotate(new(0, 1, 0)), Rotate(new(0, 0, handedness)));
        return FromRas(rotation.ScaleColumns(VoxelSize), Triple(3));
    }

    /// <summary>The grid of a header with neither form, as ITK takes it.</summary>
    public ImageGrid UnorientedGrid() => ImageLimits.Grid(Sizes().AsSpan(0, 3), default, Matrix3D.Identity.ScaleColumns(VoxelSize * MmPerUnit));

    private ImageGrid FromRas(Matrix3D steps, Vector3D origin)
    {
        Vector3D ToLps(Vector3D ras) => ras.SwapRasAndLps() * MmPerUnit;
        return ImageLimits.Grid(Sizes().AsSpan(0, 3), ToLps(origin), new(ToLps(steps.X), ToLps(steps.Y), ToLps(steps.Z)));
    }

    private double Real(int offset1, int offset2, int index = 0) => version2
        ? BitConverter.Int64BitsToDouble(Integer(offset2 + 8 * index, 8))
        : BitConverter.Int32BitsToSingle((int)Integer(offset1 + 4 * index, 4));

    private long Integer(int offset, int width)
    {
        var field = bytes.AsSpan(offset, width);
        return width switch
        {
            2 => BigEndian ? BinaryPrimitives.ReadInt16BigEndian(field) : BinaryPrimitives.ReadInt16LittleEndian(field),
            4 => BigEndian ? BinaryPrimitives.ReadInt32BigEndian(field) : BinaryPrimitives.ReadInt32LittleEndian(field),
            _ => BigEndian ? BinaryPrimitives.ReadInt64BigEndian(field) : BinaryPrimitives.ReadInt64LittleEndian(field),
        };
    }
}
