using System.Numerics;
using Gomea.Optimization.Problems;
using Gomea.Registration.Meshes;

namespace Gomea.Registration.Objectives;

/// <summary>The mean squared difference (dissertation 6.4.1), in the fixed image's intensity squared.</summary>
internal sealed class SquaredDifference(double intensityUnit) : Similarity
{
    public override int SumCount => 2;

    public override void Add(SampleSet samples, double volume, Span<double> sums)
    {
        Vector<float> weights = default, squares = default;
        for (var i = 0; i < samples.Count; i += Vector<float>.Count)
        {
            var difference = samples.Moving.At(i) - samples.Fixed.At(i);
            weights += samples.Weight.At(i);
            squares += samples.Weight.At(i) * difference * difference;
        }

        sums[0] += volume * Vector.Sum(weights);
        sums[1] += volume * Vector.Sum(squares);
    }

    public override double Dissimilarity(ReadOnlySpan<double> sums) => intensityUnit * intensityUnit * Math.Max(0, sums[1]) / sums[0];

    public override Action<SampleSet> Differentiate(ReadOnlySpan<double> sums, Side free)
    {
        var factor = (float)(intensityUnit * intensityUnit / sums[0]);
        var slope = free == Side.Moving ? 2 * factor : -2 * factor;
        return samples =>
        {
            for (var i = 0; i < samples.Count; i += Vector<float>.Count)
            {
                samples.Slope.At(i) = (samples.Moving.At(i) - samples.Fixed.At(i)) * slope;
                samples.Curvature.At(i) = new Vector<float>(2 * factor);
            }
        };
    }
}
