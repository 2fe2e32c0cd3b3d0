using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

/// <summary>Turns stored values into floats and back, a block at a time.</summary>
internal static class VoxelCodec
{
    /// <summary>Deflate cannot shrink data by more than this.</summary>
    public const int MaxDeflateRatio = 1032;

    private const int BlockValues = 1 << 14;

    /// <summary>Refuses a header that claims more than its file can hold, before room is made for it.</summary>
    public static void CheckAvailable(long neededBytes, long storedBytes, int maxRatio = 1)
    {
        if (neededBytes > Math.Max(storedBytes, 0) * maxRatio)
        {
            throw new InputException($"the file is cut short: the header needs {neededBytes} bytes of voxel data, "
                + $"and there are {Math.Max(storedBytes, 0)}{(maxRatio > 1 ? " compressed ones" : "")}.");
        }
    }

    public static void Read(Stream stream, VoxelType type, bool bigEndian, Span<float> values)
    {
        var width = type.ByteCount();
        var buffer = new byte[Math.Min(BlockValues, values.Length) * width];
        for (var done = 0; done < values.Length; done += BlockValues)
        {
            var block = values.Slice(done, Math.Min(BlockValues, values.Length - done));
            var bytes = buffer.AsSpan(0, block.Length * width);
            var read = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            if (read < bytes.Length)
            {
                CheckAvailable((long)values.Length * width, (long)done * width + read);
            }

            Decode(bytes, type, bigEndian, block);
        }
    }

    /// <summary>Reads a compressed stream past its last voxel, which is when its checksum is compared.</summary>
    public static void VerifyChecksum(Stream stream) => _ = stream.ReadAtLeast(stackalloc byte[1024], 1024, throwOnEndOfStream: false);

    /// <summary>Fills <paramref name="values"/>. Big-endian bytes are swapped where they are.</summary>
    public static void Decode(Span<byte> bytes, VoxelType type, bool bigEndian, Span<float> values)
    {
        if (bigEndian)
        {
            SwapBytes(bytes, type.ByteCount());
        }

        switch (type)
        {
            case VoxelType.UInt8: Widen<byte>(bytes, values); break;
            case VoxelType.Int8: Widen<sbyte>(bytes, values); break;
            case VoxelType.UInt16: Widen<ushort>(bytes, values); break;
            case VoxelType.Int16: Widen<short>(bytes, values); break;
            case VoxelType.UInt32: Widen<uint>(bytes, values); break;
            case VoxelType.Int32: Widen<int>(bytes, values); break;
            case VoxelType.UInt64: Widen<ulong>(bytes, values); break;
            case VoxelType.Int64: Widen<long>(bytes, values); break;
            case VoxelType.Float32: Widen<float>(bytes, values); break;
            default: Widen<double>(bytes, values); break;
        }
    }

    /// <summary>Writes little-endian values; integer types are rounded to nearest and clamped to their range.</summary>
    public static void Write(Stream stream, VoxelType type, ReadOnlySpan<float> values)
    {
        var round = type.IsInteger();
        switch (type)
        {
            case VoxelType.UInt8: Narrow<byte>(stream, values, round); break;
            case VoxelType.Int8: Narrow<sbyte>(stream, values, round); break;
            case VoxelType.UInt16: Narrow<ushort>(stream, values, round); break;
            case VoxelType.Int16: Narrow<short>(stream, values, round); break;
            case VoxelType.UInt32: Narrow<uint>(stream, values, round); break;
            case VoxelType.Int32: Narrow<int>(stream, values, round); break;
            case VoxelType.UInt64: Narrow<ulong>(stream, values, round); break;
            case VoxelType.Int64: Narrow<long>(stream, values, round); break;
            case VoxelType.Float32: Narrow<float>(stream, values, round); break;
            default: Narrow<double>(stream, values, round); break;
        }
    }

    /// <summary>Applies a slope and an intercept, and gives a type that can store the results.</summary>
    public static VoxelType Rescale(Span<float> values, VoxelType type, double slope, double intercept)
    {
        if ((slope, intercept) == (1, 0))
        {
            return type;
        }

        var largest = 0f;
        foreach (ref var value in values)
        {
            value = (float)(value * slope + intercept);
            largest = Math.Max(largest, Math.Abs(value + 0.5f));
        }

        var whole = type.IsInteger() && double.IsInteger(slope) && double.IsInteger(intercept);
        return whole && largest < 1 << 15 ? VoxelType.Int16 : VoxelType.Float32;
    }

    /// <summary>Turns a table with this many rows, stored row after row, into one stored column after column.</summary>
    public static float[] Transpose(float[] values, int rowCount)
    {
        var columnCount = values.Length / rowCount;
        var transposed = new float[values.Length];
        for (var row = 0; row < rowCount; row++)
        {
            for (var column = 0; column < columnCount; column++)
            {
                transposed[column * rowCount + row] = values[row * columnCount + column];
            }
        }

        return transposed;
    }

    public static void SwapBytes(Span<byte> bytes, int width)
    {
        if (width == 2)
        {
            var words = MemoryMarshal.Cast<byte, ushort>(bytes);
            BinaryPrimitives.ReverseEndianness(words, words);
            return;
        }

        for (var start = 0; width > 1 && start + width <= bytes.Length; start += width)
        {
            bytes.Slice(start, width).Reverse();
        }
    }

    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<float> values)
        where T : struct, INumberBase<T>
    {
        var stored = MemoryMarshal.Cast<byte, T>(bytes);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = float.CreateTruncating(stored[i]);
        }
    }

    private static void Narrow<T>(Stream stream, ReadOnlySpan<float> values, bool round)
        where T : struct, INumberBase<T>
    {
        var block = new T[BlockValues];
        for (var done = 0; done < values.Length; done += BlockValues)
        {
            var count = Math.Min(BlockValues, values.Length - done);
            for (var i = 0; i < count; i++)
            {
                block[i] = T.CreateSaturating(round ? MathF.Round(values[done + i]) : values[done + i]);
            }

            stream.Write(MemoryMarshal.AsBytes(block.AsSpan(0, count)));
        }
    }
}
