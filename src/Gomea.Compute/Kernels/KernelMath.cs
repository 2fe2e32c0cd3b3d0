using ILGPU;

namespace Gomea.Compute.Kernels;

/// <summary>Functions in double precision, for which PTX has no instruction. They are exact to a few roundings on every device.</summary>
internal static class KernelMath
{
    private const double LogOfTwo = 0.69314718055994531;
    private const double SmallestNormal = 2.2250738585072014e-308;

    public static double Square(double x) => x * x;

    /// <summary>Turns NaN and both infinities into positive infinity.</summary>
    public static double UndefinedAsWorst(double x) => double.IsFinite(x) ? x : double.PositiveInfinity;

    /// <summary>sin(pi x), by its Taylor series over half a period.</summary>
    public static double SinPi(double x)
    {
        var whole = Math.Floor(x + 0.5);
        var angle = (x - whole) * Math.PI;
        var square = -angle * angle;
        var series = 1 / 355687428096000.0 + square * (1 / 121645100408832000.0 + square * (1 / 51090942171709440000.0));
        series = 1 / 39916800.0 + square * (1 / 6227020800.0 + square * (1 / 1307674368000.0 + square * series));
        series = 1 + square * (1 / 6.0 + square * (1 / 120.0 + square * (1 / 5040.0 + square * (1 / 362880.0 + square * series))));
        return angle * series * (1 - 2 * (whole - 2 * Math.Floor(whole * 0.5)));
    }

    /// <summary>For x = m 2^e with m in [0.707, 1.414), ln m = 2 atanh((m - 1) / (m + 1)) by its series.</summary>
    public static double Log(double x)
    {
        const long RootOfHalf = 0x3FE6A09E667F3BCD;
        if (!double.IsFinite(x) || x <= 0)
        {
            return double.IsNaN(x) || x < 0 ? double.NaN : x == 0 ? double.NegativeInfinity : x;
        }

        var bits = (long)Interop.FloatAsInt(x < SmallestNormal ? x * (1L << 54) : x);
        var exponent = (bits - RootOfHalf) >> 52;
        var mantissa = Interop.IntAsFloat((ulong)(bits - exponent * (1L << 52)));
        var ratio = (mantissa - 1) / (mantissa + 1);
        var series = 0.0;
        for (var power = 21; power > 0; power -= 2)
        {
            series = series * ratio * ratio + 2.0 / power;
        }

        return series * ratio + (exponent - (x < SmallestNormal ? 54 : 0)) * LogOfTwo;
    }

    /// <summary>Results below 1e-304 are 0.</summary>
    public static double Exp(double x)
    {
        if (double.IsNaN(x) || Math.Abs(x) > 700)
        {
            return double.IsNaN(x) ? x : x < 0 ? 0.0 : double.PositiveInfinity;
        }

        var doublings = Math.Floor(x / LogOfTwo + 0.5);
        var rest = x - doublings * LogOfTwo;
        var series = 1.0;
        for (var power = 13; power > 0; power--)
        {
            series = 1 + series * rest * (1.0 / power);
        }

        return series * Interop.IntAsFloat((ulong)((long)doublings + 1023) << 52);
    }
}
