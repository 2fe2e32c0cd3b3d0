using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>What dose-volume indices need of a set of doses, without sorting or moving them.</summary>
internal static class DoseSelection
{
    private const int FewEnoughToSort = 32;
    private const float FirstStep = 0.004f;
    private const int Overshoot = FewEnoughToSort / 4;

    private static int Stretch => 3 * Vector<float>.Count;

    public static int CountAtLeast(ReadOnlySpan<float> doses, float threshold)
    {
        var limit = new Vector<float>(threshold);
        Vector<int> first = default, second = default, third = default;
        var index = 0;
        for (; index <= doses.Length - Stretch; index += Stretch)
        {
            first -= Vector.GreaterThanOrEqual(Load(doses, index, 0), limit);
            second -= Vector.GreaterThanOrEqual(Load(doses, index, 1), limit);
            third -= Vector.GreaterThanOrEqual(Load(doses, index, 2), limit);
        }

        var count = Vector.Sum(first + second + third);
        for (; index < doses.Length; index++)
        {
            count += doses[index] >= threshold ? 1 : 0;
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

            // Outwards in growing steps until both sides are known. Then by interpolation, aimed just short of the rank from
            // the side that is farther off, with halvings if that takes long.
            var aim = reachLow - rank > rank - reachHigh ? rank + Overshoot : rank - Overshoot;
            var share = pass >= 8 && pass % 2 == 0 ? 0.5f : (float)(reachLow - aim) / (reachLow - reachHigh);
            probe = float.IsInfinity(high) ? low * (1 + step) : low == 0 ? high / (1 + step) : low + (high - low) * share;
            step = MathF.Min(step * 4, 1e4f);
        }

        return AmongFew(doses, low, high, rank - reachHigh);
    }

    /// <summary>The same without a guess, for doses whose first few are a fair sample of all.</summary>
    public static float AtRank(ReadOnlySpan<float> doses, int rank)
    {
        const int Thinning = 16;
        var sample = doses[..(doses.Length / Thinning)];
        return AtRank(doses, rank, sample.Length > FewEnoughToSort ? AtRank(sample, Math.Min(rank / Thinning, sample.Length - 1)) : 1);
    }

    private static float AmongFew(ReadOnlySpan<float> doses, float low, float high, int rank)
    {
        Span<float> few = stackalloc float[FewEnoughToSort];
        var count = 0;
        var index = 0;
        for (Vector<float> lows = new(low), highs = new(high); index <= doses.Length - Stretch; index += Stretch)
        {
            if ((Within(Load(doses, index, 0), lows, highs) | Within(Load(doses, index, 1), lows, highs) | Within(Load(doses, index, 2), lows, highs)) != Vector<int>.Zero)
            {
                count = Collect(doses.Slice(index, Stretch), low, high, few, count);
            }
        }

        count = Collect(doses[index..], low, high, few, count);
        few[..count].Sort();
        return rank < count ? few[count - 1 - rank] : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load(ReadOnlySpan<float> doses, int index, int vector) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(doses), (uint)index + (nuint)(vector * Vector<float>.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Within(Vector<float> doses, Vector<float> low, Vector<float> high) => Vector.GreaterThanOrEqual(doses, low) & Vector.LessThan(doses, high);

    private static int Collect(ReadOnlySpan<float> doses, float low, float high, Span<float> few, int count)
    {
        foreach (var dose in doses)
        {
            if (dose >= low & dose < high)
            {
                few[count++] = dose;
            }
        }

        return count;
    }
}
