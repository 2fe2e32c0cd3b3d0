using Gomea.Benchmarks.Kernels;
using Gomea.Optimization;
using static Gomea.Benchmarks.SumDefinition;

namespace Gomea.Benchmarks;

/// <summary>Sums of rotated ellipsoids over blocks, chains and lattices (dissertation 2.9.1 and 3.5.1; Olieman 2.5).</summary>
internal static class EllipsoidBenchmarks
{
    public const int BlockSize = 5;

    public static IEnumerable<Benchmark> All() =>
    [
        new("soreb", "SoREB", "Independent blocks of 5 strongly dependent variables: ellipsoids of condition 1e6, rotated by 45 degrees.")
        {
            DefaultDimension = 80,
            Dimensions = DimensionRule.Steps(BlockSize, BlockSize),
            InitialRange = FarRange,
            Build = instance =>
            {
                var blocks = Blocks(instance.Dimension);
                return instance.Sum(blocks, Strong(blocks), countsBlocks: true);
            },
        },
        Overlapping("osoreb", "OSoREB", "SoREB with a rotated pair across each border between blocks.", 20, DimensionRule.Steps(BlockSize, BlockSize),
            dimension => Blocks(dimension).Then(IndexSets.Windows(dimension / BlockSize - 1, 2, BlockSize, BlockSize - 1))),
        new("reb-chain-weak", "Weak REB chain", "Overlapping pairs of weakly dependent variables: condition 10, rotated by 5 degrees.")
        {
            DefaultDimension = 80,
            Dimensions = DimensionRule.AtLeast(2),
            InitialRange = FarRange,
            Build = instance =>
            {
                var pairs = Chain(instance.Dimension, 2, 1);
                return instance.Sum(pairs, new EllipsoidKernel(pairs, 1, 5));
            },
        },
        Overlapping("reb-chain-strong", "Strong REB chain", "Overlapping pairs of strongly dependent variables.", 20, DimensionRule.AtLeast(2),
            dimension => Chain(dimension, 2, 1)),
        Overlapping("reb5-small-overlap", "REB5, small overlap", "Strongly dependent blocks of 5 that share one variable with the next.", 21,
            DimensionRule.Steps(BlockSize, 4), dimension => Chain(dimension, BlockSize, 4)),
        Overlapping("reb5-large-overlap", "REB5, large overlap", "Strongly dependent blocks of 5 that share four variables with the next.", 20,
            DimensionRule.AtLeast(BlockSize), dimension => Chain(dimension, BlockSize, 1)),
        Overlapping("reb-grid", "REB grid", "An ellipsoid over each vertex of a square grid and its neighbours.", 16, Power("square", 2, 2),
            dimension => Lattice(dimension, 2, wraps: false), -45),
        Overlapping("reb-torus", "REB torus", "The REB grid with its edges joined.", 16, Power("square", 2, 3),
            dimension => Lattice(dimension, 2, wraps: true), -45),
        Overlapping("reb-cube", "REB cube", "An ellipsoid over each vertex of a cubic lattice and its neighbours.", 27, Power("cube", 3, 2),
            dimension => Lattice(dimension, 3, wraps: false), -45),
    ];

    /// <param name="condition">The power of ten.</param>
    public static Benchmark RebChain(double condition, double angleDegrees) => new("reb-chain", "REB chain", "Overlapping pairs of variables, as strongly dependent as you choose.")
    {
        DefaultDimension = 20,
        Dimensions = DimensionRule.AtLeast(2),
        InitialRange = FarRange,
        Build = instance =>
        {
            var pairs = Chain(instance.Dimension, 2, 1);
            return instance.Sum(pairs, new EllipsoidKernel(pairs, condition, angleDegrees));
        },
    };

    public static IndexSets Blocks(int variables, int first = 0) => IndexSets.Windows(variables / BlockSize, BlockSize, BlockSize, first);

    public static EllipsoidKernel Strong(IndexSets blocks, double angleDegrees = 45) => new(blocks, 6, angleDegrees);

    private static Benchmark Overlapping(
        string name, string title, string summary, int defaultDimension, DimensionRule rule, Func<int, IndexSets> blocksFor, double angleDegrees = 45) =>
        new(name, title, summary)
        {
            DefaultDimension = defaultDimension,
            Dimensions = rule,
            InitialRange = FarRange,
            Build = instance =>
            {
                var blocks = blocksFor(instance.Dimension);
                return instance.Sum(blocks, Strong(blocks, angleDegrees));
            },
        };

    private static IndexSets Chain(int dimension, int size, int step) => IndexSets.Windows((dimension - size) / step + 1, size, step);

    private static int Side(int dimension, int axes) => (int)Math.Round(Math.Pow(dimension, 1.0 / axes));

    private static DimensionRule Power(string shape, int axes, int smallestSide) => new(
        $"a {shape} number of at least {Math.Pow(smallestSide, axes)}",
        dimension => Side(dimension, axes) >= smallestSide && Math.Pow(Side(dimension, axes), axes) == dimension);

    // Each vertex, then its next neighbour along each axis, then its previous one: in a grid, right, down, left and up.
    private static IndexSets Lattice(int dimension, int axes, bool wraps)
    {
        var side = Side(dimension, axes);
        IEnumerable<int> Neighbourhood(int vertex)
        {
            yield return vertex;
            for (var direction = 1; direction >= -1; direction -= 2)
            {
                for (var step = 1; step < dimension; step *= side)
                {
                    var position = vertex / step % side;
                    var moved = (position + direction + side) % side;
                    if (wraps || moved == position + direction)
                    {
                        yield return vertex + (moved - position) * step;
                    }
                }
            }
        }

        return IndexSets.From(Enumerable.Range(0, dimension).Select(Neighbourhood));
    }
}
