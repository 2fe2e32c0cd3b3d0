using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Randomness;

/// <summary>Fills rows with random numbers from one xoshiro128+ generator in each vector lane.</summary>
internal struct VectorRandom
{
    private Vector<uint> a, b, c, d;

    public VectorRandom(ref RandomStream seeds)
    {
        a = Seed(ref seeds);
        b = Seed(ref seeds);
        c = Seed(ref seeds);
        d = Seed(ref seeds) | Vector<uint>.One;
    }

    /// <summary>
    /// Standard normal numbers, by Box-Muller in single precision. A sample is the mean plus a multiple of these, so their
    /// precision does not limit the search's. <paramref name="count"/> is a whole number of vectors.
    /// </summary>
    public void FillNormal(double[] target, int count)
    {
        var (s0, s1, s2, s3) = (a, b, c, d);
        nint lanes = Rows.Lanes;
        for (nint i = 0; i < count; i += 4 * lanes)
        {
            var radius = Radius(Next(ref s0, ref s1, ref s2, ref s3));
            var (sine, cosine) = Direction(Next(ref s0, ref s1, ref s2, ref s3));
            sine *= radius;
            cosine *= radius;

            // Past the end, the earlier vector is written again, last and so for good.
            var last = count - lanes;
            target.At(Math.Min(i + 3 * lanes, last)) = Vector.WidenUpper(cosine);
            target.At(Math.Min(i + 2 * lanes, last)) = Vector.WidenLower(cosine);
            target.At(Math.Min(i + lanes, last)) = Vector.WidenUpper(sine);
            target.At(i) = Vector.WidenLower(sine);
        }

        (a, b, c, d) = (s0, s1, s2, s3);
    }

    /// <summary>Sets all bits of each element with the given probability, and none otherwise.</summary>
    public void FillChance(long[] target, int count, double probability)
    {
        if (probability <= 0)
        {
            Array.Clear(target, 0, count);
            return;
        }

        var (s0, s1, s2, s3) = (a, b, c, d);
        var threshold = new Vector<int>((int)(Math.Min(probability, 1) * (1 << 30)));
        nint lanes = Rows.Lanes;
        for (nint i = 0; i < count; i += 2 * lanes)
        {
            var hits = Vector.LessThan(Vector.AsVectorInt32(Next(ref s0, ref s1, ref s2, ref s3) >>> 2), threshold);
            target.At(Math.Min(i + lanes, count - lanes)) = Vector.WidenUpper(hits);
            target.At(i) = Vector.WidenLower(hits);
        }

        (a, b, c, d) = (s0, s1, s2, s3);
    }

    private static Vector<uint> Seed(ref RandomStream seeds)
    {
        var lanes = Vector<uint>.Zero;
        foreach (ref var pair in MemoryMarshal.Cast<Vector<uint>, ulong>(new Span<Vector<uint>>(ref lanes)))
        {
            pair = seeds.NextBits();
        }

        return lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Next(ref Vector<uint> s0, ref Vector<uint> s1, ref Vector<uint> s2, ref Vector<uint> s3)
    {
        var result = s0 + s3;
        var shifted = s1 << 9;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = (s3 << 11) | (s3 >>> 21);
        return result;
    }

    // sqrt(-2 ln u), with u = m 2^e, m in [0.707, 1.414), and ln m = 2 atanh((m - 1) / (m + 1)) by its series.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Radius(Vector<uint> bits)
    {
        const int RootOfHalf = 0x3F3504F3;
        var scaled = Vector.AsVectorInt32(Vector.ConvertToSingle(Vector.AsVectorInt32(bits >>> 1) | Vector<int>.One));
        var exponent = (scaled - new Vector<int>(RootOfHalf)) >> 23;
        var mantissa = Vector.AsVectorSingle(scaled - (exponent << 23));
        var ratio = (mantissa - Vector<float>.One) / (mantissa + Vector<float>.One);
        var square = ratio * ratio;
        var series = Step(Step(Step(new(-4f / 7), square, -4f / 5), square, -4f / 3), square, -4f);
        var halvings = Vector.ConvertToSingle(new Vector<int>(31) - exponent);
        return Vector.SquareRoot(Vector.Abs(Vector.MultiplyAddEstimate(series, ratio, halvings * (2 * 0.69314718f))));
    }

    // An angle in [-pi/2, pi/2] from the high bits, mirrored to the other half of the circle by one more.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<float> Sine, Vector<float> Cosine) Direction(Vector<uint> bits)
    {
        var angle = Vector.ConvertToSingle(Vector.AsVectorInt32(bits << 1)) * (MathF.PI / (1L << 32));
        var square = angle * angle;
        var sine = Step(Step(Step(Step(new(1f / 362880), square, -1f / 5040), square, 1f / 120), square, -1f / 6), square, 1) * angle;
        var cosine = Step(Step(Step(Step(new(1f / 40320), square, -1f / 720), square, 1f / 24), square, -0.5f), square, 1);
        return (sine, cosine ^ Vector.AsVectorSingle(bits & new Vector<uint>(1u << 31)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Step(Vector<float> sum, Vector<float> x, float coefficient) =>
        Vector.MultiplyAddEstimate(sum, x, new Vector<float>(coefficient));
}
