using Gomea.Benchmarks.Kernels;
using Gomea.Optimization.Problems;
using static Gomea.Benchmarks.ReferenceFronts;
using static Gomea.Benchmarks.SumDefinition;

namespace Gomea.Benchmarks;

/// <summary>Zitzler, Deb and Thiele's problems: f0 comes from the first variable, and f1 = g h(f0, g) with g from the sum over the others.</summary>
internal static class ZdtBenchmarks
{
    public static IEnumerable<Benchmark> All() =>
    [
        Zdt(1, "A convex front.", 30, new IdentityKernel(), MeanDistance, Convex),
        Zdt(2, "A concave front.", 30, new IdentityKernel(), MeanDistance, Concave),
        Zdt(3, "A front in five pieces.", 30, new IdentityKernel(), MeanDistance, Disconnected) with
        {
            ReferenceFront = Fixed(() => NonDominatedPart(Curve(f => [f, Disconnected(f, 1)], 20 * Size))),
        },
        Zdt(4, "ZDT1's front behind many local fronts.", 10, new RastriginKernel(10, 2, 0), (sum, _) => 1 + sum, Convex) with
        {
            Bounds = _ => new VariableRanges((0, 1), (-5, 5)),
        },
        Zdt(6, "A concave front, with most solutions at one end.", 10, new IdentityKernel(), (sum, count) => 1 + 9 * Math.Sqrt(Math.Sqrt(sum / count)), Concave, Biased) with
        {
            ReferenceFront = Fixed(Zdt6Front),
        },
    ];

    private static Benchmark Zdt<TRest>(
        int number, string summary, int dimension, TRest rest, Func<double, int, double> distance, Func<double, double, double> shape, Func<double, double>? first = null)
        where TRest : struct, ISubfunctionKernel => new($"zdt{number}", $"ZDT{number}", summary)
        {
            ObjectiveCount = 2,
            DefaultDimension = dimension,
            Dimensions = DimensionRule.AtLeast(2),
            Bounds = _ => UnitRange,
            DefaultTarget = _ => UsualTarget,
            ReferenceFront = Fixed(() => Curve(f => [f, shape(f, 1)])),
            ReferencePoint = _ => [1.1, 1.1],
            Build = instance => instance.Sum(instance.Singles(), new LeadingVariables<TRest>(1, rest), Outer(2, (sums, f) =>
            {
                // Rounding can leave a running sum just below zero, where the roots are undefined.
                var (position, g) = (Math.Max(0, sums[0]), distance(Math.Max(0, sums[1]), instance.Dimension - 1));
                f[0] = first?.Invoke(position) ?? position;
                f[1] = g * shape(f[0], g);
            })),
        };

    private static double MeanDistance(double sum, int count) => 1 + 9 * sum / count;

    private static double Convex(double f, double g) => 1 - Math.Sqrt(f / g);

    private static double Concave(double f, double g) => 1 - f / g * (f / g);

    private static double Disconnected(double f, double g) => Convex(f, g) - f / g * double.SinPi(10 * f);

    private static double Biased(double x) => 1 - Math.Exp(-4 * x) * Math.Pow(double.SinPi(6 * x), 6);

    // The first objective is lowest where its derivative first vanishes, at tan(6 pi x) = 9 pi.
    private static IEnumerable<double[]> Zdt6Front()
    {
        var lowest = Biased(Math.Atan(9 * Math.PI) / (6 * Math.PI));
        return Curve(t => [double.Lerp(lowest, 1, t), Concave(double.Lerp(lowest, 1, t), 1)]);
    }
}
