using Gomea.Benchmarks.Kernels;
using Gomea.Optimization;
using Gomea.Optimization.Problems;
using static Gomea.Benchmarks.SumDefinition;

namespace Gomea.Benchmarks;

/// <summary>The single-objective problems of dissertation 2.9.1, and Griewank.</summary>
internal static class ClassicBenchmarks
{
    public static IEnumerable<Benchmark> All() =>
    [
        new("sphere", "Sphere", "The sum of squares: separable, with one optimum.")
        {
            DefaultDimension = 1000,
            InitialRange = FarRange,
            Build = instance => instance.Sum(instance.Singles(), new SphereKernel(0)),
        },
        new("rosenbrock", "Rosenbrock", "A curved valley in which each variable depends on its neighbours.")
        {
            DefaultDimension = 100,
            Dimensions = DimensionRule.AtLeast(2),
            InitialRange = FarRange,
            Build = instance => instance.Sum(IndexSets.Windows(instance.Dimension - 1, 2, 1), new RosenbrockKernel()),
        },
        new("rastrigin", "Rastrigin", "Separable, with a local optimum near every whole number.")
        {
            DefaultDimension = 100,
            InitialRange = FarRange,
            Build = instance => instance.Sum(instance.Singles(), new RastriginKernel(10, 1, 0)),
        },
        new("michalewicz", "Michalewicz", "Separable on [0, pi], with more and narrower optima in each later variable. The target is 95% of the optimum.")
        {
            DefaultDimension = 100,
            Bounds = _ => new VariableRanges((0, Math.PI)),
            DefaultTarget = dimension => 0.95 * MichalewiczOptimum(dimension),
            Build = instance => instance.Sum(instance.Singles(), new MichalewiczKernel()),
        },
        new("griewank", "Griewank", "A sum of squares minus a product of cosines, with many shallow optima.")
        {
            DefaultDimension = 100,
            InitialRange = FarRange,
            Build = Griewank,
        },
        new("step", "Step", "The sphere on variables rounded down: all plateaus, with no gradient.")
        {
            DefaultDimension = 1000,
            InitialRange = FarRange,
            Build = instance => instance.Sum(instance.Singles(), new StepKernel()),
        },
    ];

    /// <summary>Each term is lowest on one of the two peaks of its fast sine that lie nearest to pi / 2.</summary>
    public static double MichalewiczOptimum(int dimension)
    {
        // From here on a term's minimum is within 1e-6 of -1.
        const int Searched = 3000;
        static double Lowest(int frequency, int peak)
        {
            double Term(double phase) => -Math.Sin(Math.PI * Math.Sqrt(phase / frequency)) * Math.Pow(double.SinPi(phase), 20);
            var (low, high) = (peak + 0.25, peak + 0.75);
            while (high - low > 1e-8)
            {
                var third = (high - low) / 3;
                (low, high) = Term(low + third) < Term(high - third) ? (low, high - third) : (low + third, high);
            }

            return Term(low);
        }

        return Enumerable.Range(1, Math.Min(dimension, Searched)).Sum(i => Math.Min(Lowest(i, i / 4), Lowest(i, Math.Max(0, i / 4 - 1))))
            - Math.Max(0, dimension - Searched);
    }

    private static Problem Griewank(BenchmarkInstance instance)
    {
        var count = instance.Dimension * GriewankKernel.Totals;
        var subfunctions = new IndexSets([.. Enumerable.Range(0, count + 1)], [.. Enumerable.Range(0, count).Select(index => index / GriewankKernel.Totals)]);
        var outer = Outer(GriewankKernel.Totals, (sums, f) => f[0] = sums[0] / 4000 + (1 - ProductTotals.Value(sums[1..])));
        return instance.Sum(subfunctions, new GriewankKernel(), outer);
    }
}
