using System.Numerics;

namespace Gomea.Optimization.Sampling;

/// <summary>Symmetric and lower-triangular matrices, stored as the rows of their lower triangle.</summary>
internal static class Triangle
{
    public static int Length(int size) => size * (size + 1) / 2;

    public static int RowStart(int row) => Length(row);

    /// <summary>Replaces a covariance matrix with its Cholesky factor. Returns false, leaving rubbish, if it is not positive definite.</summary>
    public static bool Factorize(Span<double> matrix, int size)
    {
        for (var i = 0; i < size; i++)
        {
            var row = matrix.Slice(RowStart(i), i + 1);
            for (var j = 0; j < i; j++)
            {
                var above = matrix.Slice(RowStart(j), j + 1);
                row[j] = (row[j] - Dot(row[..j], above)) / above[j];
            }

            var pivot = row[i] - Dot(row[..i], row);
            if (!(pivot > 1e-15 * row[i]))
            {
                return false;
            }

            row[i] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>Replaces b with the z for which Lz = b. A zero on the diagonal gives 0.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> vector)
    {
        for (var i = 0; i < vector.Length; i++)
        {
            var row = factor.Slice(RowStart(i), i + 1);
            vector[i] = row[i] > 0 ? (vector[i] - Dot(row[..i], vector)) / row[i] : 0;
        }
    }

    /// <summary>Replaces b with the z for which Lᵀz = b.</summary>
    public static void SolveTransposed(ReadOnlySpan<double> factor, Span<double> vector)
    {
        for (var i = vector.Length - 1; i >= 0; i--)
        {
            var row = factor.Slice(RowStart(i), i + 1);
            vector[i] /= row[i];
            for (var j = 0; j < i; j++)
            {
                vector[j] -= row[j] * vector[i];
            }
        }
    }

    /// <summary>The dot product over the length of <paramref name="first"/>.</summary>
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var (i, sum) = (0, 0.0);
        if (first.Length >= Vector<double>.Count)
        {
            var sums = Vector<double>.Zero;
            for (; i <= first.Length - Vector<double>.Count; i += Vector<double>.Count)
            {
                sums = Vector.MultiplyAddEstimate(new Vector<double>(first[i..]), new Vector<double>(second[i..]), sums);
            }

            sum = Vector.Sum(sums);
        }

        for (; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }
}
