using System.Numerics;

namespace Gomea.Optimization.Problems;

/// <summary>
/// A product as three sums: the logarithms of the factors that are not zero, the number of negative factors, and the
/// number of zeros (dissertation 4.2.1). A factor can then be taken out again even if it is zero or the product underflowed.
/// </summary>
internal static class ProductTotals
{
    public const int Count = 3;

    /// <summary>What a factor adds to the <paramref name="total"/>-th of the three sums.</summary>
    public static Vector<double> Term(int total, Vector<double> factor)
    {
        var (zero, one) = (Vector<double>.Zero, Vector<double>.One);
        return total switch
        {
            0 => Vector.Log(Vector.ConditionalSelect(Vector.Equals(factor, zero), one, Vector.Abs(factor))),
            1 => Vector.ConditionalSelect(Vector.LessThan(factor, zero), one, zero),
            _ => Vector.ConditionalSelect(Vector.Equals(factor, zero), one, zero),
        };
    }

    public static double Value(ReadOnlySpan<double> totals) =>
        totals[2] > 0 ? 0 : double.IsOddInteger(totals[1]) ? -Math.Exp(totals[0]) : Math.Exp(totals[0]);
}
