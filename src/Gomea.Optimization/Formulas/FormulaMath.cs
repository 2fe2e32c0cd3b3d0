using System.Numerics;
using System.Runtime.CompilerServices;
using Gomea.Optimization.Problems;
using Lanes = System.Numerics.Vector<double>;

namespace Gomea.Optimization.Formulas;

/// <summary>The arithmetic of formulas. A lane's result never depends on its neighbours, and what is undefined stays NaN.</summary>
internal static class FormulaMath
{
    // Past these, the vector forms lose digits or send the whole vector down another path.
    private const double LargestExponent = 700;
    private const double LargestAngle = 1e4;

    public static Lanes Add(Lanes a, Lanes b) => a + b;

    public static Lanes Subtract(Lanes a, Lanes b) => a - b;

    public static Lanes Multiply(Lanes a, Lanes b) => a * b;

    public static Lanes Divide(Lanes a, Lanes b) => a / b;

    public static Lanes Negate(Lanes a) => -a;

    public static Lanes Square(Lanes a) => a * a;

    public static Lanes Power(Lanes a, Lanes b) => UnlessUndefined(a, b, EachLane(a, b, Math.Pow));

    /// <param name="exponent">The same whole number in all lanes.</param>
    public static Lanes WholePower(Lanes a, Lanes exponent)
    {
        var result = Lanes.One;
        for (var rest = (int)Math.Abs(exponent[0]); rest > 0; rest >>= 1, a *= a)
        {
            result = (rest & 1) == 1 ? result * a : result;
        }

        return exponent[0] < 0 ? Lanes.One / result : result;
    }

    public static Lanes Less(Lanes a, Lanes b) => UnlessUndefined(a, b, OneWhere(Vector.LessThan(a, b)));

    public static Lanes AtMost(Lanes a, Lanes b) => UnlessUndefined(a, b, OneWhere(Vector.LessThanOrEqual(a, b)));

    public static Lanes Equal(Lanes a, Lanes b) => UnlessUndefined(a, b, OneWhere(Vector.Equals(a, b)));

    public static Lanes If(Lanes condition, Lanes then, Lanes otherwise) =>
        UnlessUndefined(condition, condition, Vector.ConditionalSelect(Vector.Equals(condition, Lanes.Zero), otherwise, then));

    public static Lanes Min(Lanes a, Lanes b) => Vector.Min(a, b);

    public static Lanes Max(Lanes a, Lanes b) => Vector.Max(a, b);

    public static Lanes Abs(Lanes a) => Vector.Abs(a);

    public static Lanes Sign(Lanes a) => Less(Lanes.Zero, a) - Less(a, Lanes.Zero);

    public static Lanes Sqrt(Lanes a) => Vector.SquareRoot(a);

    public static Lanes Cbrt(Lanes a) => EachLane(a, Math.Cbrt);

    public static Lanes Exp(Lanes a) => Beyond(LargestExponent, a, Vector.Exp(Vector.ConditionalSelect(Within(LargestExponent, a), a, Lanes.Zero)), Math.Exp);

    public static Lanes Log(Lanes a) => Vector.Log(a);

    public static Lanes Log2(Lanes a) => EachLane(a, Math.Log2);

    public static Lanes Log10(Lanes a) => EachLane(a, Math.Log10);

    public static Lanes Sin(Lanes a) => Beyond(LargestAngle, a, LaneMath.Sin(a), Math.Sin);

    public static Lanes Cos(Lanes a) => Beyond(LargestAngle, a, LaneMath.Cos(a), Math.Cos);

    public static Lanes Tan(Lanes a) => EachLane(a, Math.Tan);

    public static Lanes Asin(Lanes a) => EachLane(a, Math.Asin);

    public static Lanes Acos(Lanes a) => EachLane(a, Math.Acos);

    public static Lanes Atan(Lanes a) => EachLane(a, Math.Atan);

    public static Lanes Atan2(Lanes y, Lanes x) => EachLane(y, x, Math.Atan2);

    public static Lanes Sinh(Lanes a) => EachLane(a, Math.Sinh);

    public static Lanes Cosh(Lanes a) => EachLane(a, Math.Cosh);

    public static Lanes Tanh(Lanes a) => EachLane(a, Math.Tanh);

    public static Lanes Floor(Lanes a) => Vector.Floor(a);

    public static Lanes Ceiling(Lanes a) => Vector.Ceiling(a);

    public static Lanes Round(Lanes a) => EachLane(a, static value => Math.Round(value, MidpointRounding.AwayFromZero));

    /// <summary>Has the sign of the divisor, so that <c>mod(i - 1, n)</c> wraps around.</summary>
    public static Lanes Modulo(Lanes a, Lanes b) => a - b * Vector.Floor(a / b);

    public static Lanes FiniteOrUndefined(Lanes a) => a + (a - a);

    public static Lanes LogarithmTerm(Lanes factor) => ProductTotals.Term(0, factor);

    public static Lanes NegativeTerm(Lanes factor) => ProductTotals.Term(1, factor);

    public static Lanes ZeroTerm(Lanes factor) => ProductTotals.Term(2, factor);

    /// <summary>The product that the sums of the three terms above stand for.</summary>
    public static Lanes Product(Lanes logarithms, Lanes negatives, Lanes zeros) =>
        Exp(logarithms) * (Lanes.One - 2 * Modulo(negatives, new(2))) * Equal(zeros, Lanes.Zero);

    private static Lanes OneWhere(Vector<long> mask) => Vector.ConditionalSelect(mask, Lanes.One, Lanes.Zero);

    private static Lanes UnlessUndefined(Lanes a, Lanes b, Lanes result) => Vector.ConditionalSelect(Vector.IsNaN(a) | Vector.IsNaN(b), new Lanes(double.NaN), result);

    private static Vector<long> Within(double limit, Lanes a) => Vector.LessThan(Vector.Abs(a), new Lanes(limit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Beyond(double limit, Lanes a, Lanes fast, Func<double, double> exact) =>
        Within(limit, a) is var within && within == Vector<long>.AllBitsSet ? fast : Vector.ConditionalSelect(within, fast, EachLane(a, exact));

    private static Lanes EachLane(Lanes a, Func<double, double> function)
    {
        Span<double> results = stackalloc double[Lanes.Count];
        for (var lane = 0; lane < results.Length; lane++)
        {
            results[lane] = function(a[lane]);
        }

        return new Lanes(results);
    }

    private static Lanes EachLane(Lanes a, Lanes b, Func<double, double, double> function)
    {
        Span<double> results = stackalloc double[Lanes.Count];
        for (var lane = 0; lane < results.Length; lane++)
        {
            results[lane] = function(a[lane], b[lane]);
        }

        return new Lanes(results);
    }
}
