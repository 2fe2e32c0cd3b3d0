using Gomea.Benchmarks.Kernels;
using Gomea.Optimization;
using Gomea.Optimization.Problems;
using static Gomea.Benchmarks.EllipsoidBenchmarks;
using static Gomea.Benchmarks.ReferenceFronts;
using static Gomea.Benchmarks.SumDefinition;

namespace Gomea.Benchmarks;

/// <summary>The papers' own two-objective problems (dissertation 2.9.1; Bouter 2016, 5.1.2; Bosman and Alderliesten, table 1).</summary>
internal static class TwoObjectiveBenchmarks
{
    private static readonly VariableRanges FirstInUnitRange = new((0, 1), (double.NegativeInfinity, double.PositiveInfinity));

    public static IEnumerable<Benchmark> All() =>
    [
        Define("genmed", "genMED", "The squared distances to two points: separable, with a convex front.", 30, GenMed) with
        {
            ReferenceFront = Fixed(() => Curve(t => [t * t, (1 - t) * (1 - t)])),
        },
        Define("mosoreb", "MOSoREB", "A straight front behind SoREB's rotated blocks.", 21, MoSoreb) with
        {
            Dimensions = DimensionRule.Steps(BlockSize + 1, BlockSize),
            Bounds = _ => FirstInUnitRange,
        },
        Define("sphere-soreb", "Sphere-SoREB", "Normalised SoREB against a sphere around (1, 1, ...), whose values run up to the dimension.", 20, SphereSoreb) with
        {
            Dimensions = DimensionRule.Steps(BlockSize, BlockSize),
            DefaultTarget = dimension => UsualTarget * dimension,
            ReferenceFront = ByDimension(SphereSorebFront),
            ReferencePoint = dimension => [1.1, 1.1 * dimension],
        },
        Define("bd1", "BD1", "A straight front behind Rosenbrock's valley.", 10, Bd1) with
        {
            Dimensions = DimensionRule.AtLeast(3),
            Bounds = _ => FirstInUnitRange,
            InitialRange = new VariableRanges((0, 1), (-5.12, 5.12)),
        },
        Define("bd2", "BD2", "The sphere against Rosenbrock, both scaled, over the same variables.", 10, Bd2) with
        {
            InitialRange = new VariableRanges((-5.12, 5.12)),
            DefaultTarget = dimension => dimension <= Bd2Front.MostVariables ? UsualTarget : null,
            ReferenceFront = ByDimension(dimension => dimension <= Bd2Front.MostVariables ? Bd2Front.Trace(dimension) : null),
        },
    ];

    private static Benchmark Define(string name, string title, string summary, int dimension, Func<BenchmarkInstance, Problem> build) => new(name, title, summary)
    {
        ObjectiveCount = 2,
        DefaultDimension = dimension,
        Dimensions = DimensionRule.AtLeast(2),
        InitialRange = UnitRange,
        DefaultTarget = _ => UsualTarget,
        ReferenceFront = Fixed(() => Curve(t => [t, 1 - t])),
        ReferencePoint = _ => [1.1, 1.1],
        Build = build,
    };

    private static Problem GenMed(BenchmarkInstance instance) =>
        instance.Sum(instance.Singles(), new LeadingVariables<SphereKernel>(2, new SphereKernel(0)), Outer(3, (sums, f) =>
        {
            var (a, b, rest) = (sums[0], sums[1], sums[2]);
            f[0] = ((a - 1) * (a - 1) + b * b + rest) / 2;
            f[1] = (a * a + (b - 1) * (b - 1) + rest) / 2;
        }));

    private static void StraightFront(ReadOnlySpan<double> sums, Span<double> f) => (f[0], f[1]) = (sums[0], 1 - sums[0] + sums[1]);

    private static Problem MoSoreb(BenchmarkInstance instance)
    {
        var subfunctions = IndexSets.Windows(1, 1, 1).Then(Blocks(instance.Dimension - 1, 1));
        return instance.Sum(subfunctions, new LeadingVariables<EllipsoidKernel>(1, Strong(subfunctions)), Outer(2, StraightFront), countsBlocks: true);
    }

    private static Problem Bd1(BenchmarkInstance instance) => instance.Sum(
        IndexSets.Windows(1, 1, 1).Then(IndexSets.Windows(instance.Dimension - 2, 2, 1, 1)),
        new LeadingVariables<RosenbrockKernel>(1, new RosenbrockKernel()),
        Outer(2, StraightFront));

    private static Problem Bd2(BenchmarkInstance instance) => instance.Sum(
        instance.Singles().Then(IndexSets.Windows(instance.Dimension - 1, 2, 1)),
        new TwoSums<SphereKernel, RosenbrockKernel>(instance.Dimension, new SphereKernel(0), new RosenbrockKernel()),
        Outer(2, (sums, f) => (f[0], f[1]) = (sums[0] / instance.Dimension, sums[1] / (instance.Dimension - 1))));

    private static Problem SphereSoreb(BenchmarkInstance instance)
    {
        var blocks = Blocks(instance.Dimension);
        var atOnes = blocks.Count * RotatedOnes().Sum(axis => axis.Weight * axis.One * axis.One);
        return instance.Sum(
            blocks.Then(instance.Singles()),
            new TwoSums<EllipsoidKernel, SphereKernel>(blocks.Count, Strong(blocks), new SphereKernel(1)),
            Outer(2, (sums, f) => (f[0], f[1]) = (sums[0] / atOnes, sums[1])));
    }

    // Along the ellipsoid's axes both objectives are separable, and w y² + price (y - one)² is least at one price / (price + w).
    private static IEnumerable<double[]> SphereSorebFront(int dimension)
    {
        var axes = RotatedOnes();
        var atOnes = axes.Sum(axis => axis.Weight * axis.One * axis.One);
        return Curve(t =>
        {
            var price = Math.Pow(10, -3 + 12 * t);
            var shares = axes.Select(axis => (axis.Weight, axis.One, Y: axis.One * price / (price + axis.Weight))).ToArray();
            return [shares.Sum(axis => axis.Weight * axis.Y * axis.Y) / atOnes, dimension / BlockSize * shares.Sum(axis => Math.Pow(axis.Y - axis.One, 2))];
        });
    }

    private static (double Weight, double One)[] RotatedOnes() =>
        [.. EllipsoidKernel.Rotation(BlockSize, 45).Chunk(BlockSize).Select((row, axis) => (EllipsoidKernel.Weight(axis, BlockSize, 6), row.Sum()))];
}
