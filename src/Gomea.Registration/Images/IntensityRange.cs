using Gomea.Imaging;

namespace Gomea.Registration.Images;

/// <summary>The values of an image that are compared as 0 and 1.</summary>
internal readonly record struct IntensityRange(double Low, double High)
{
    public static IntensityRange Unit => new(0, 1);

    public double Width => High > Low ? High - Low : 1;

    public static IntensityRange Whole(VoxelImage image)
    {
        var (min, max, _, _) = image.Statistics();
        return new IntensityRange(min, max);
    }

    /// <summary>The range without the rarest extremes, such as metal or a hot pixel, unless nothing else varies.</summary>
    public static IntensityRange Robust(VoxelImage image)
    {
        const int MostSamples = 200_000;
        const double Tail = 0.001;

        // A stride of the golden ratio is in step with no row or slice.
        var count = image.Voxels.Length;
        var values = count <= MostSamples
            ? [.. image.Voxels]
            : Enumerable.Range(0, MostSamples).Select(i => image.Voxels[(int)(LowDiscrepancy.Point(i, 1).X * count)]).ToArray();
        Array.Sort(values);
        var cut = (int)(Tail * values.Length);
        return values[cut] < values[^(cut + 1)] ? new IntensityRange(values[cut], values[^(cut + 1)]) : Whole(image);
    }

    public IntensityRange Union(IntensityRange other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    /// <summary>
    /// The range of the moving image that corresponds to 0 to 1 in the fixed one, from pairs of values at roughly the same
    /// anatomy. The line through the pairs is their reduced major axis; Tukey's weights drop those that do not match yet.
    /// </summary>
    /// <param name="inMoving">Values as shares of this range.</param>
    public IntensityRange MatchedTo(ReadOnlySpan<float> inFixed, ReadOnlySpan<float> inMoving, ReadOnlySpan<float> weights)
    {
        var (gain, offset) = (1.0, 0.0);
        foreach (var tolerance in (ReadOnlySpan<double>)[0.6, 0.45, 0.3, 0.2, 0.15, 0.15])
        {
            double total = 0, f = 0, m = 0, ff = 0, mm = 0;
            for (var i = 0; i < inFixed.Length; i++)
            {
                var misfit = ((inMoving[i] - offset) / gain - inFixed[i]) / tolerance;
                var weight = weights[i] * Math.Pow(Math.Max(0, 1 - misfit * misfit), 2);
                (total, f, m) = (total + weight, f + weight * inFixed[i], m + weight * inMoving[i]);
                (ff, mm) = (ff + weight * inFixed[i] * inFixed[i], mm + weight * inMoving[i] * inMoving[i]);
            }

            var (fixedVariance, movingVariance) = ((ff - f * f / total) / total, (mm - m * m / total) / total);
            if (!(Math.Min(fixedVariance, movingVariance) > 1e-4))
            {
                break;
            }

            gain = Math.Sqrt(movingVariance / fixedVariance);
            offset = (m - gain * f) / total;
        }

        return new IntensityRange(Low + offset * Width, Low + (offset + gain) * Width);
    }
}
