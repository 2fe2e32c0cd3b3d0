using System.Numerics;
using System.Runtime.InteropServices;

namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>What dose-volume indices need of a set of doses, without sorting or moving them.</summary>
internal static class DoseSelection
{
    private const int FewEnoughToSort = 32;
    private const float FirstStep = 0.004f;
    private const float LeastShare = 0.02f;

    public static int CountAtLeast(ReadOnlySpan<float> doses, float threshold)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(doses);
        var limit = new Vector<float>(threshold);
        Vector<int> even = default, odd = default;
        var paired = vectors.Length & ~1;
        for (var index = 0; index < paired; index += 2)
        {
            even -= Vector.GreaterThanOrEqual(vectors[index], limit);
            odd -= Vector.GreaterThanOrEqual(vectors[index + 1], limit);
        }

        var count = Vector.Sum(even + odd);
        foreach (var dose in doses[(paired * Vector<float>.Count)..])
        {
            count += dose >= threshold ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// The dose that would stand at <paramref name="rank"/>, from 0, if they were sorted from high to low; doses below 0
    /// count as 0. Counting passes close in on it from a guess, which affects the time and never the result.
    /// </summary>
    public static float AtRank(ReadOnlySpan<float> doses, int rank, float guess)
    {
        // More than `rank` doses reach `low`, and no more than `rank` reach `high`.
        float low = 0, high = float.PositiveInfinity;
        int reachLow = doses.Length, reachHigh = 0;
        var probe = guess is > 1e-6f and < 1e6f ? guess : 1;
        var step = FirstStep;
        for (var pass = 0; reachLow - reachHigh > FewEnoughToSort; pass++)
        {
            if (MathF.BitIncrement(low) >= high)
            {
                return low;
            }

            probe = Math.Clamp(probe, MathF.BitIncrement(low), MathF.BitDecrement(high));
            var reach = CountAtLeast(doses, probe);
            (low, reachLow, high, reachHigh) = reach > rank ? (probe, reach, high, reachHigh) : (low, reachLow, probe, reach);

            // Outwards in growing steps until both sides are known; then by interpolation, with a halving now and then.
            var share = pass % 4 == 3 ? 0.5f : Math.Clamp((reachLow - rank - 0.5f) / (reachLow - reachHigh), LeastShare, 1 - LeastShare);
            probe = float.IsInfinity(high) ? low * (1 + step) : low == 0 ? high / (1 + step) : low + (high - low) * share;
            step = MathF.Min(step * 4, 1e4f);
        }

        return AmongFew(doses, low, high, rank - reachHigh);
    }

    private static float AmongFew(ReadOnlySpan<float> doses, float low, float high, int rank)
    {
        Span<float> few = stackalloc float[FewEnoughToSort];
        var count = 0;
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(doses);
        Vector<float> lows = new(low), highs = new(high);
        for (var index = 0; index < vectors.Length; index++)
        {
            if ((Vector.GreaterThanOrEqual(vectors[index], lows) & Vector.LessThan(vectors[index], highs)) != Vector<int>.Zero)
            {
                count = Collect(doses.Slice(index * Vector<float>.Count, Vector<float>.Count), low, high, few, count);
            }
        }

        count = Collect(doses[(vectors.Length * Vector<float>.Count)..], low, high, few, count);
        few[..count].Sort();
        return rank < count ? few[count - 1 - rank] : 0;
    }

    private static int Collect(ReadOnlySpan<float> doses, float low, float high, Span<float> few, int count)
    {
        foreach (var dose in doses)
        {
            if (dose >= low && dose < high)
            {
                few[count++] = dose;
            }
        }

        return count;
    }
}
