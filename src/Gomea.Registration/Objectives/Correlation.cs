using System.Numerics;
using Gomea.Optimization.Problems;
using Gomea.Registration.Meshes;

namespace Gomea.Registration.Objectives;

/// <summary>One minus Pearson's correlation of the two images, from 0 to 2. A flat image correlates with nothing.</summary>
internal sealed class Correlation : Similarity
{
    private const double LeastVariance = 1e-8;

    public override int SumCount => 6;

    public override void Add(SampleSet samples, double volume, Span<double> sums)
    {
        Vector<float> w = default, f = default, m = default, ff = default, mm = default, fm = default;
        for (var i = 0; i < samples.Count; i += Vector<float>.Count)
        {
            var (weight, inFixed, inMoving) = (samples.Weight.At(i), samples.Fixed.At(i), samples.Moving.At(i));
            w += weight;
            f += weight * inFixed;
            m += weight * inMoving;
            ff += weight * inFixed * inFixed;
            mm += weight * inMoving * inMoving;
            fm += weight * inFixed * inMoving;
        }

        sums[0] += volume * Vector.Sum(w);
        sums[1] += volume * Vector.Sum(f);
        sums[2] += volume * Vector.Sum(m);
        sums[3] += volume * Vector.Sum(ff);
        sums[4] += volume * Vector.Sum(mm);
        sums[5] += volume * Vector.Sum(fm);
    }

    public override double Dissimilarity(ReadOnlySpan<double> sums) => Math.Max(0, 1 - Coefficient(sums));

    public override Action<SampleSet> Differentiate(ReadOnlySpan<double> sums, Side free)
    {
        var (freeMean, freeDeviation) = Moments(sums, free);
        var (heldMean, heldDeviation) = Moments(sums, free == Side.Fixed ? Side.Moving : Side.Fixed);
        var (correlation, share) = ((float)Coefficient(sums), (float)(1 / sums[0]));
        var (perFree, perHeld) = ((float)(1 / freeDeviation), (float)(1 / heldDeviation));
        return samples =>
        {
            var (freeValues, heldValues) = free == Side.Fixed ? (samples.Fixed, samples.Moving) : (samples.Moving, samples.Fixed);
            for (var i = 0; i < samples.Count; i += Vector<float>.Count)
            {
                var a = (freeValues.At(i) - new Vector<float>((float)freeMean)) * perFree;
                var b = (heldValues.At(i) - new Vector<float>((float)heldMean)) * perHeld;
                samples.Slope.At(i) = (a * correlation - b) * (share * perFree);
                samples.Curvature.At(i) = new Vector<float>(share * perFree * perFree);
            }
        };
    }

    private static (double Mean, double Deviation) Moments(ReadOnlySpan<double> sums, Side side)
    {
        var mean = sums[1 + (int)side] / sums[0];
        return (mean, Math.Sqrt(Math.Max(LeastVariance, sums[3 + (int)side] / sums[0] - mean * mean)));
    }

    private static double Coefficient(ReadOnlySpan<double> sums)
    {
        var (inFixed, inMoving) = (Moments(sums, Side.Fixed), Moments(sums, Side.Moving));
        return (sums[5] / sums[0] - inFixed.Mean * inMoving.Mean) / (inFixed.Deviation * inMoving.Deviation);
    }
}
