using System.Numerics;
using System.Runtime.InteropServices;
using Gomea.Registration.Meshes;

namespace Gomea.Registration.Objectives;

/// <summary>
/// Two minus (H(fixed) + H(moving)) / H(fixed, moving), from 0 to 1: the measure of Bosman and Alderliesten (2012, 5.2.2),
/// shifted by one. After the weight, the sums are the joint histogram; a sample is shared among its four nearest bins.
/// </summary>
internal sealed class MutualInformation : Similarity
{
    public const int Bins = 32;

    public override int SumCount => 1 + Bins * Bins;

    public override void Add(SampleSet samples, double volume, Span<double> sums)
    {
        var histogram = sums[1..];
        var total = 0.0;
        for (var i = 0; i < samples.Count; i++)
        {
            var weight = volume * samples.Weight[i];
            var bin = Locate(samples.Fixed[i], out var down) * Bins + Locate(samples.Moving[i], out var across);
            var (upper, lower) = (weight * (1 - down), weight * down);
            histogram[bin] += upper - upper * across;
            histogram[bin + 1] += upper * across;
            histogram[bin + Bins] += lower - lower * across;
            histogram[bin + Bins + 1] += lower * across;
            total += weight;
        }

        sums[0] += total;
    }

    public override double Dissimilarity(ReadOnlySpan<double> sums)
    {
        Span<double> marginals = stackalloc double[2 * Bins];
        Marginals(sums[1..], marginals);
        var joint = Entropy(sums[1..], sums[0]);
        return !(sums[0] > 0) ? double.NaN : joint > 1e-9 ? 2 - Entropy(marginals, sums[0]) / joint : 1;
    }

    public override Action<SampleSet> Differentiate(ReadOnlySpan<double> sums, Side free)
    {
        var byBin = DerivativeByBin(sums, out var jointFactor);
        var table = new Vector2[Bins * Bins];
        var (freeStep, heldStep) = free == Side.Moving ? (1, Bins) : (Bins, 1);
        for (var held = 0; held < Bins; held++)
        {
            var bins = Enumerable.Range(0, Bins).Select(index => held * heldStep + index * freeStep).ToArray();
            var slopes = Enumerable.Range(0, Bins).Select(index => Difference(byBin, bins, index)).ToArray();

            // The curvature of a log-likelihood is, on average, its squared slope. That average is taken for each held intensity.
            double weight = 0, squares = 0;
            for (var index = 0; index < Bins; index++)
            {
                weight += sums[1 + bins[index]];
                squares += sums[1 + bins[index]] * slopes[index] * slopes[index];
            }

            var curvature = weight > 0 ? squares / weight / jointFactor : 0;
            for (var index = 0; index < Bins; index++)
            {
                table[bins[index]] = new Vector2((float)slopes[index], (float)curvature) / (float)sums[0];
            }
        }

        return samples => LookUp(table, samples);
    }

    public override double Scale(double undeformed) => 0.12;

    private static int Locate(float intensity, out float share)
    {
        var position = intensity * (Bins - 1);
        var bin = Math.Min(float.ConvertToIntegerNative<int>(position), Bins - 2);
        share = position - bin;
        return bin;
    }

    private static void Marginals(ReadOnlySpan<double> histogram, Span<double> marginals)
    {
        var columns = MemoryMarshal.Cast<double, Vector<double>>(marginals[Bins..]);
        for (var row = 0; row < Bins; row++)
        {
            var counts = MemoryMarshal.Cast<double, Vector<double>>(histogram.Slice(row * Bins, Bins));
            var sum = Vector<double>.Zero;
            for (var i = 0; i < counts.Length; i++)
            {
                sum += counts[i];
                columns[i] += counts[i];
            }

            marginals[row] = Vector.Sum(sum);
        }
    }

    private static double Entropy(ReadOnlySpan<double> counts, double total)
    {
        var sum = Vector<double>.Zero;
        foreach (var count in MemoryMarshal.Cast<double, Vector<double>>(counts))
        {
            // Partial evaluations can leave an empty bin just below zero.
            var probability = Vector.MaxNative(count * (1 / total), new Vector<double>(1e-30));
            sum -= probability * Vector.Log(probability);
        }

        return Vector.Sum(sum);
    }

    // The derivative of the dissimilarity by each bin's probability. A floor keeps nearly empty bins from taking over.
    private static double[] DerivativeByBin(ReadOnlySpan<double> sums, out double jointFactor)
    {
        const double Floor = 1e-6;
        var marginals = new double[2 * Bins];
        Marginals(sums[1..], marginals);
        var joint = Math.Max(Entropy(sums[1..], sums[0]), 1e-3);
        jointFactor = Math.Max(Entropy(marginals, sums[0]), 1e-3) / (joint * joint);
        var derivative = new double[Bins * Bins];
        for (var bin = 0; bin < derivative.Length; bin++)
        {
            var apart = (marginals[bin / Bins] / sums[0] + Floor * Bins) * (marginals[Bins + bin % Bins] / sums[0] + Floor * Bins);
            derivative[bin] = Math.Log(apart) / joint - jointFactor * Math.Log(sums[1 + bin] / sums[0] + Floor);
        }

        return derivative;
    }

    private static double Difference(double[] byBin, int[] bins, int index)
    {
        var (before, after) = (Math.Max(index - 1, 0), Math.Min(index + 1, Bins - 1));
        return (byBin[bins[after]] - byBin[bins[before]]) * (Bins - 1) / (after - before);
    }

    private static void LookUp(Vector2[] table, SampleSet samples)
    {
        for (var i = 0; i < samples.Count; i++)
        {
            var bin = Locate(samples.Fixed[i], out var down) * Bins + Locate(samples.Moving[i], out var across);
            var entry = Vector2.Lerp(
                Vector2.Lerp(table[bin], table[bin + 1], across), Vector2.Lerp(table[bin + Bins], table[bin + Bins + 1], across), down);
            (samples.Slope[i], samples.Curvature[i]) = (entry.X, entry.Y);
        }
    }
}
