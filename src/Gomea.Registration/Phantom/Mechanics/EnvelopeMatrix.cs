using System.Runtime.Intrinsics;
using Gomea.Optimization.Sampling;
using Xyz = System.Runtime.Intrinsics.Vector256<double>;

namespace Gomea.Registration.Phantom.Mechanics;

/// <summary>A positive definite matrix over nodes. Each row is stored from its first entry to the diagonal, which also holds its Cholesky factor.</summary>
internal sealed class EnvelopeMatrix
{
    private readonly int[] firsts, starts;
    private readonly double[] values;
    private readonly bool[] isHeld;

    /// <param name="firsts">The first column of each row.</param>
    /// <param name="isHeld">The nodes that are left out, and whose solution is 0.</param>
    public EnvelopeMatrix(int[] firsts, bool[] isHeld)
    {
        (this.firsts, this.isHeld, starts) = (firsts, isHeld, new int[firsts.Length + 1]);
        for (var row = 0; row < firsts.Length; row++)
        {
            starts[row + 1] = starts[row] + row - firsts[row] + 1;
        }

        values = new double[starts[^1]];
    }

    /// <summary>Adds to an entry and to its mirror image.</summary>
    public void Add(int first, int second, double value)
    {
        if (!isHeld[first] && !isHeld[second])
        {
            Row(Math.Max(first, second))[^(1 + Math.Abs(first - second))] += value;
        }
    }

    /// <summary>The diagonal then holds the inverses of the factor's.</summary>
    public void Factorize()
    {
        for (var i = 0; i < firsts.Length; i++)
        {
            var row = Row(i);
            for (var j = firsts[i]; j < i; j++)
            {
                var (from, at) = (Math.Max(firsts[i], firsts[j]), j - firsts[i]);
                var above = Row(j);
                row[at] = (row[at] - Triangle.Dot(row[(from - firsts[i])..at], above[(from - firsts[j])..])) * above[^1];
            }

            row[^1] = isHeld[i] ? 0 : 1 / Math.Sqrt(row[^1] - Triangle.Dot(row[..^1], row));
        }
    }

    /// <summary>Solves for the three axes at once, in place.</summary>
    public void Solve(Xyz[] vector)
    {
        for (var i = 0; i < vector.Length; i++)
        {
            var row = Row(i);
            var known = vector.AsSpan(firsts[i], row.Length - 1);
            var (even, odd, j) = (Xyz.Zero, Xyz.Zero, 0);
            for (; j < known.Length - 1; j += 2)
            {
                (even, odd) = (even + row[j] * known[j], odd + row[j + 1] * known[j + 1]);
            }

            vector[i] = (vector[i] - even - odd - (j < known.Length ? row[j] * known[j] : Xyz.Zero)) * row[^1];
        }

        for (var i = vector.Length - 1; i >= 0; i--)
        {
            var row = Row(i);
            var earlier = vector.AsSpan(firsts[i], row.Length - 1);
            var solved = -(vector[i] *= row[^1]);
            for (var j = 0; j < earlier.Length; j++)
            {
                earlier[j] = Vector256.MultiplyAddEstimate(Vector256.Create(row[j]), solved, earlier[j]);
            }
        }
    }

    private Span<double> Row(int row) => values.AsSpan(starts[row], starts[row + 1] - starts[row]);
}
