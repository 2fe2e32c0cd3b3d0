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

    /// <summary>This range on another intensity scale, given two ranges that correspond.</summary>
    public IntensityRange Converted(IntensityRange from, IntensityRange to) =>
        new(to.Low + (Low - from.Low) / from.Width * to.Width, to.Low + (High - from.Low) / from.Width * to.Width);

    /// <summary>
    /// The range of the moving image that corresponds to 0 to 1 in the fixed one, from pairs of values at roughly the same
    /// anatomy. The line through the pairs is their reduced major axis; Tukey's weights drop those that do not match yet.
    /// </summary>
    /// <param name="inMoving">Values as shares of this range.</param>
    public IntensityRange MatchedTo(float[] inFixed, float[] inMoving, float[] weights)
    {
        // A structure in one image alone can stretch its range, so lines through pairs of quantiles get a chance too.
        const double ClearlyBetter = 1.1;
        float[] Sorted(float[] values) => [.. values.Where((_, i) => weights[i] > 0).DefaultIfEmpty().Order()];
        var (sortedFixed, sortedMoving) = (Sorted(inFixed), Sorted(inMoving));
        var best = FitLine(inFixed, inMoving, weights, 1, 0, [0.6, 0.45, 0.3, 0.2, 0.15, 0.15]);
        foreach (var (lowShare, highShare) in (ReadOnlySpan<(double, double)>)[(0.1, 0.6), (0.25, 0.75), (0.05, 0.9)])
        {
            var (low, high) = ((int)(lowShare * sortedFixed.Length), (int)(highShare * sortedFixed.Length));
            if (Math.Min(sortedFixed[high] - sortedFixed[low], sortedMoving[high] - sortedMoving[low]) > 0.05)
            {
                var gain = (sortedMoving[high] - sortedMoving[low]) / (sortedFixed[high] - sortedFixed[low]);
                var line = FitLine(inFixed, inMoving, weights, gain, sortedMoving[low] - gain * sortedFixed[low], [0.3, 0.2, 0.15, 0.15]);
                best = line.Support > ClearlyBetter * best.Support ? line : best;
            }
        }

        return new IntensityRange(Low + best.Offset * Width, Low + (best.Offset + best.Gain) * Width);
    }

    private static (double Gain, double Offset, double Support) FitLine(
        float[] inFixed, float[] inMoving, float[] weights, double gain, double offset, ReadOnlySpan<double> tolerances)
    {
        var support = 0.0;
        foreach (var tolerance in tolerances)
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
            support = tolerance == tolerances[^1] ? total : 0;
        }

        return (gain, offset, support);
    }
}
