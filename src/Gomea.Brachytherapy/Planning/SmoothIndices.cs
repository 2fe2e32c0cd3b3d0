using System.Numerics;
using System.Runtime.InteropServices;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Protocols;

namespace Gomea.Brachytherapy.Planning;

/// <summary>
/// Indices that have a gradient. A V index counts each point by a smooth step around its dose, and a D index is the mean
/// dose in a band of ranks around its own.
/// </summary>
/// <param name="softness">Half the width of the step, as a share of its dose.</param>
internal sealed class SmoothIndices(DoseRateMatrix matrix, double softness)
{
    private const double BandShare = 0.3;

    /// <summary>The index in cc or Gy. <paramref name="band"/> is a guess before, and serves <see cref="AddSlopes"/> after.</summary>
    public double Amount(int goal, float[] doses, ref DoseBand band) => matrix.Goals[goal].Kind == IndexKind.Dose
        ? BandMean(goal, doses.AsSpan(matrix.PointsOf(matrix.GroupsOfGoal[goal][0])), ref band)
        : matrix.GroupsOfGoal[goal].Sum(group => matrix.Groups[group].CcPerPoint * SoftCount(doses.AsSpan(matrix.PointsOf(group)), matrix.Goals[goal].Level));

    /// <summary>Adds the derivative of the index by each point's dose, times a factor.</summary>
    public void AddSlopes(int goal, float[] doses, DoseBand band, double factor, float[] slopes)
    {
        foreach (var group in matrix.GroupsOfGoal[goal])
        {
            ReadOnlySpan<Vector<float>> values = MemoryMarshal.Cast<float, Vector<float>>(doses.AsSpan(matrix.PointsOf(group)));
            var sums = MemoryMarshal.Cast<float, Vector<float>>(slopes.AsSpan(matrix.PointsOf(group)));
            var level = matrix.Goals[goal].Level;
            var isBand = matrix.Goals[goal].Kind == IndexKind.Dose;
            var weight = new Vector<float>((float)(isBand ? factor / band.Count : factor * matrix.Groups[group].CcPerPoint * 0.75 / (softness * level)));
            Vector<float> low = new(band.Low), high = new(band.High), centre = new((float)level), perGy = new((float)(1 / (softness * level)));
            for (var index = 0; index < values.Length; index++)
            {
                var offset = Offset(values[index], centre, perGy);
                sums[index] += isBand ? Vector.ConditionalSelect(Within(values[index], low, high), weight, default) : weight * (Vector<float>.One - offset * offset);
            }
        }
    }

    private static Vector<float> Offset(Vector<float> doses, Vector<float> centre, Vector<float> perGy) =>
        Vector.ClampNative((doses - centre) * perGy, -Vector<float>.One, Vector<float>.One);

    private static Vector<int> Within(Vector<float> doses, Vector<float> low, Vector<float> high) =>
        Vector.GreaterThanOrEqual(doses, low) & Vector.LessThanOrEqual(doses, high);

    // The step rises as 1/2 + 3z/4 − z³/4 from z = −1 to 1. Sums of a block at a time keep single precision exact enough.
    private double SoftCount(ReadOnlySpan<float> doses, double levelGy)
    {
        Vector<float> centre = new((float)levelGy), perGy = new((float)(1 / (softness * levelGy)));
        var count = doses.Length / 2.0;
        for (var first = 0; first < doses.Length; first += PointCloud.BlockSize)
        {
            Vector<float> sum = default;
            foreach (var values in MemoryMarshal.Cast<float, Vector<float>>(doses.Slice(first, PointCloud.BlockSize)))
            {
                var offset = Offset(values, centre, perGy);
                sum += offset * (new Vector<float>(0.75f) - offset * offset * 0.25f);
            }

            count += Vector.Sum(sum);
        }

        return count;
    }

    private double BandMean(int goal, ReadOnlySpan<float> doses, ref DoseBand band)
    {
        var rank = matrix.RankOf(goal);
        var reach = Math.Max(2, (int)(BandShare * Math.Min(rank, doses.Length - rank)));
        var lowest = DoseSelection.AtRank(doses, Math.Min(rank + reach, doses.Length - 1), band.Low);
        var highest = DoseSelection.AtRank(doses, Math.Max(rank - reach, 0), band.High);
        Vector<float> low = new(lowest), high = new(highest), sum = default;
        Vector<int> count = default;
        foreach (var values in MemoryMarshal.Cast<float, Vector<float>>(doses))
        {
            var within = Within(values, low, high);
            sum += Vector.ConditionalSelect(within, values - low, default);
            count -= within;
        }

        band = new DoseBand(lowest, highest, Math.Max(1, Vector.Sum(count)));
        return lowest + (double)Vector.Sum(sum) / band.Count;
    }
}

/// <summary>The doses, in Gy, whose mean stands for a D index, and the number of points that have them.</summary>
internal readonly record struct DoseBand(float Low, float High, int Count);
