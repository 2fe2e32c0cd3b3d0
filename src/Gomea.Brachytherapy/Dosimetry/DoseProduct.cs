using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>
/// The matrix products of planning, for one block of points and a team of four plans. A block of rates is a row of
/// <see cref="PointCloud.BlockSize"/> for each dwell position, and a tile is such a row for each plan of the team.
/// Twelve sums stay in registers. A dose adds its terms in the order of the dwell positions, whatever its team.
/// </summary>
internal static class DoseProduct
{
    public const int TileSize = TimeMatrix.TeamSize * Row;

    private const int Row = PointCloud.BlockSize;

    /// <summary>D += T Rᵀ (dissertation 5.2.6).</summary>
    public static void AddDoses(ReadOnlySpan<float> rates, TimeMatrix times, int team, Span<float> tile)
    {
        var dwells = times.Dwells;
        var lanes = Vector<float>.Count;
        ArgumentOutOfRangeException.ThrowIfLessThan(tile.Length, TileSize);
        for (var point = 0; point < Row; point += 3 * lanes)
        {
            ref var doses = ref Lanes(tile, point);
            ref var seconds = ref MemoryMarshal.GetReference(times.Team(team));
            ref var column = ref Unsafe.Add(ref MemoryMarshal.GetReference(rates), point);
            Vector<float> a0 = At(ref doses, 0, 0), a1 = At(ref doses, 0, 1), a2 = At(ref doses, 0, 2);
            Vector<float> b0 = At(ref doses, 1, 0), b1 = At(ref doses, 1, 1), b2 = At(ref doses, 1, 2);
            Vector<float> c0 = At(ref doses, 2, 0), c1 = At(ref doses, 2, 1), c2 = At(ref doses, 2, 2);
            Vector<float> d0 = At(ref doses, 3, 0), d1 = At(ref doses, 3, 1), d2 = At(ref doses, 3, 2);
            foreach (var dwell in dwells)
            {
                ref var rate = ref Unsafe.As<float, Vector<float>>(ref Unsafe.Add(ref column, (nint)(uint)dwell * Row));
                Vector<float> r0 = rate, r1 = Unsafe.Add(ref rate, 1), r2 = Unsafe.Add(ref rate, 2);
                var time = new Vector<float>(seconds);
                a0 = Vector.MultiplyAddEstimate(time, r0, a0);
                a1 = Vector.MultiplyAddEstimate(time, r1, a1);
                a2 = Vector.MultiplyAddEstimate(time, r2, a2);
                time = new Vector<float>(Unsafe.Add(ref seconds, 1));
                b0 = Vector.MultiplyAddEstimate(time, r0, b0);
                b1 = Vector.MultiplyAddEstimate(time, r1, b1);
                b2 = Vector.MultiplyAddEstimate(time, r2, b2);
                time = new Vector<float>(Unsafe.Add(ref seconds, 2));
                c0 = Vector.MultiplyAddEstimate(time, r0, c0);
                c1 = Vector.MultiplyAddEstimate(time, r1, c1);
                c2 = Vector.MultiplyAddEstimate(time, r2, c2);
                time = new Vector<float>(Unsafe.Add(ref seconds, 3));
                d0 = Vector.MultiplyAddEstimate(time, r0, d0);
                d1 = Vector.MultiplyAddEstimate(time, r1, d1);
                d2 = Vector.MultiplyAddEstimate(time, r2, d2);
                seconds = ref Unsafe.Add(ref seconds, TimeMatrix.TeamSize);
            }

            (At(ref doses, 0, 0), At(ref doses, 0, 1), At(ref doses, 0, 2)) = (a0, a1, a2);
            (At(ref doses, 1, 0), At(ref doses, 1, 1), At(ref doses, 1, 2)) = (b0, b1, b2);
            (At(ref doses, 2, 0), At(ref doses, 2, 1), At(ref doses, 2, 2)) = (c0, c1, c2);
            (At(ref doses, 3, 0), At(ref doses, 3, 1), At(ref doses, 3, 2)) = (d0, d1, d2);
        }
    }

    /// <summary>
    /// G += W R: turns a tile of derivatives by dose into derivatives by dwell time, which lie as four for each dwell position.
    /// </summary>
    public static void AddGradients(ReadOnlySpan<float> rates, ReadOnlySpan<float> tile, Span<float> gradients)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(tile.Length, TileSize);
        var sums = MemoryMarshal.Cast<float, Vector4>(gradients);
        for (var dwell = 0; dwell < sums.Length; dwell += 2)
        {
            var next = Math.Min(dwell + 1, sums.Length - 1);
            ref var first = ref Lanes(rates, dwell * Row);
            ref var second = ref Lanes(rates, next * Row);
            ref var weights = ref Lanes(tile, 0);
            Vector<float> a0 = default, b0 = default, c0 = default, d0 = default, a1 = default, b1 = default, c1 = default, d1 = default;
            for (var step = 0; step < Row / Vector<float>.Count; step++)
            {
                Vector<float> r0 = Unsafe.Add(ref first, step), r1 = Unsafe.Add(ref second, step);
                Vector<float> a = At(ref weights, 0, 0), b = At(ref weights, 1, 0), c = At(ref weights, 2, 0), d = At(ref weights, 3, 0);
                a0 = Vector.MultiplyAddEstimate(a, r0, a0);
                b0 = Vector.MultiplyAddEstimate(b, r0, b0);
                c0 = Vector.MultiplyAddEstimate(c, r0, c0);
                d0 = Vector.MultiplyAddEstimate(d, r0, d0);
                a1 = Vector.MultiplyAddEstimate(a, r1, a1);
                b1 = Vector.MultiplyAddEstimate(b, r1, b1);
                c1 = Vector.MultiplyAddEstimate(c, r1, c1);
                d1 = Vector.MultiplyAddEstimate(d, r1, d1);
                weights = ref Unsafe.Add(ref weights, 1);
            }

            sums[dwell] += new Vector4(Vector.Sum(a0), Vector.Sum(b0), Vector.Sum(c0), Vector.Sum(d0));
            if (next != dwell)
            {
                sums[next] += new Vector4(Vector.Sum(a1), Vector.Sum(b1), Vector.Sum(c1), Vector.Sum(d1));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector<float> Lanes(ReadOnlySpan<float> values, int index) =>
        ref Unsafe.As<float, Vector<float>>(ref Unsafe.AsRef(in values[index]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector<float> At(ref Vector<float> tile, int plan, int vector) =>
        ref Unsafe.Add(ref tile, plan * (Row / Vector<float>.Count) + vector);
}
