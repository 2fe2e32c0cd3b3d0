using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gomea.Optimization.Problems;

/// <summary>Access to buffers that are rows of slots. Vector access is checked only where CHECK_LANES is defined.</summary>
internal static class Rows
{
    public static int Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector<double>.Count;
    }

    /// <summary>The vector that starts at <paramref name="index"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector<T> At<T>(this T[] buffer, nint index)
        where T : struct
    {
        Check(index, Vector<T>.Count, buffer.Length);
        return ref Unsafe.As<T, Vector<T>>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(buffer), index));
    }

    /// <summary>The dot product of two rows, each a whole number of vectors long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double[] first, nint firstStart, double[] second, nint secondStart, nint length)
    {
        var sum = Vector<double>.Zero;
        for (nint i = 0; i < length; i += Lanes)
        {
            sum = Vector.MultiplyAddEstimate(first.At(firstStart + i), second.At(secondStart + i), sum);
        }

        return Vector.Sum(sum);
    }

    public static void ReadColumn(ReadOnlySpan<double> rows, int stride, int slot, Span<double> column)
    {
        for (var row = 0; row < column.Length; row++)
        {
            column[row] = rows[row * stride + slot];
        }
    }

    public static void WriteColumn(ReadOnlySpan<double> column, Span<double> rows, int stride, int slot)
    {
        for (var row = 0; row < column.Length; row++)
        {
            rows[row * stride + slot] = column[row];
        }
    }

    public static void CopyColumn(ReadOnlySpan<double> source, int sourceStride, int from, Span<double> target, int targetStride, int to)
    {
        for (; from < source.Length; from += sourceStride, to += targetStride)
        {
            target[to] = source[from];
        }
    }

    /// <summary>Turns NaN and both infinities into positive infinity.</summary>
    public static void RankUndefinedWorst(Span<double> rows)
    {
        foreach (ref var values in MemoryMarshal.Cast<double, Vector<double>>(rows))
        {
            values = UndefinedAsWorst(values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> UndefinedAsWorst(Vector<double> values)
    {
        var worst = new Vector<double>(double.PositiveInfinity);
        return Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(values), worst), values, worst);
    }

    [Conditional("CHECK_LANES")]
    private static void Check(nint index, int count, int length) => Debug.Assert(index >= 0 && index + count <= length);
}
