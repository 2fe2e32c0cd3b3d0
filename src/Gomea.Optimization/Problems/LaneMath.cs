using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gomea.Optimization.Problems;

/// <summary>Functions for kernels. They have no branches, so a lane's result never depends on its neighbours.</summary>
internal static class LaneMath
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Square(Vector<double> x) => x * x;

    /// <summary>The square of sin(pi x). Twice this is 1 - cos(2 pi x), without the cancellation near whole numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> SinPiSquared(Vector<double> x) => Square(SinPiOfHalfPeriod(x - Vector.Round(x)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Cos(Vector<double> x) => Vector<double>.One - 2 * SinPiSquared(x * (0.5 / Math.PI));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Sin(Vector<double> x)
    {
        var turns = x * (1 / Math.PI);
        var whole = Vector.Round(turns);
        var parity = whole - 2 * Vector.Floor(whole * 0.5);
        return SinPiOfHalfPeriod(turns - whole) * (Vector<double>.One - 2 * parity);
    }

    // The Taylor series to the 21st power, which is exact to rounding on [-0.5, 0.5], in two halves that run side by side.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SinPiOfHalfPeriod(Vector<double> x)
    {
        var angle = x * Math.PI;
        var second = angle * angle;
        var fourth = second * second;
        var even = Step(new(1 / 51090942171709440000.0), fourth, 1 / 355687428096000.0);
        var odd = Step(new(1 / 121645100408832000.0), fourth, 1 / 1307674368000.0);
        even = Step(Step(Step(Step(even, fourth, 1 / 6227020800.0), fourth, 1 / 362880.0), fourth, 1 / 120.0), fourth, 1);
        odd = Step(Step(Step(odd, fourth, 1 / 39916800.0), fourth, 1 / 5040.0), fourth, 1 / 6.0);
        return angle * (even - second * odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Step(Vector<double> sum, Vector<double> x, double coefficient) =>
        Vector.MultiplyAddEstimate(sum, x, new Vector<double>(coefficient));
}
