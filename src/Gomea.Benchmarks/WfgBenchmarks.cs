using System.Buffers;
using Gomea.Optimization;
using Gomea.Optimization.Problems;
using static Gomea.Benchmarks.ReferenceFronts;
using static Gomea.Benchmarks.SumDefinition;
using static Gomea.Benchmarks.WfgTransitions;

namespace Gomea.Benchmarks;

/// <summary>
/// Huband, Hingston, Barone and While's problems. The variables are reduced to one value for each objective: groups of
/// position variables, then the distance variables. WFG1 to WFG5 reduce by sums, and so have partial evaluations.
/// </summary>
/// <param name="positions">The number of position variables, a multiple of one less than the objectives.</param>
internal sealed class WfgBenchmarks(int number, int m, int positions)
{
    private const int UsualDistanceVariables = 20;

    private static readonly string[] Summaries =
    [
        "A mixed front behind a flat region and a strong bias.",
        "A convex front in pieces, with dependent pairs of variables.",
        "A flat front, with dependent pairs of variables.",
        "A concave front behind many local fronts.",
        "A concave front behind deceptive optima.",
        "A concave front, with all distance variables dependent.",
        "A concave front, with positions biased by later variables.",
        "A concave front, with distances biased by earlier variables.",
        "A concave front: deceptive, multimodal, biased and not separable.",
    ];

    private bool HasPairs => number is 2 or 3;

    public static IEnumerable<Benchmark> All() => Enumerable.Range(1, 9).Select(number => Wfg(number, 2));

    /// <summary>By default with 4 position variables for two objectives, and otherwise 2 for each objective but one.</summary>
    public static Benchmark Wfg(int number, int m, int? positions = null) => new WfgBenchmarks(number, m, positions ?? (m == 2 ? 4 : 2 * (m - 1))).Define();

    private static double Normalised(double value, int variable) => value / (2.0 * (variable + 1));

    private Benchmark Define() => new($"wfg{number}", $"WFG{number}", Summaries[number - 1])
    {
        ObjectiveCount = m,
        DefaultDimension = positions + UsualDistanceVariables,
        Dimensions = HasPairs ? DimensionRule.Steps(positions + 2, 2) : DimensionRule.AtLeast(positions + 1),
        Bounds = dimension => new VariableRanges([.. Enumerable.Range(1, dimension).Select(i => (0.0, 2.0 * i))]),
        DefaultTarget = _ => m == 2 ? 4 * UsualTarget : null,

        // Above two objectives WFG3's front is more than the line that its authors meant, and not known.
        ReferenceFront = number == 3 && m > 2 ? _ => null : Fixed(Front),
        ReferencePoint = _ => [.. Enumerable.Range(1, m).Select(i => 2.2 * i)],
        Rescale = count => Wfg(number, count),
        Build = instance => number <= 5 ? AsSums(instance) : new BlackBoxProblem(instance.Dimension, m, instance.InitialRange, Evaluate) { Limits = instance.Bounds },
    };

    private IEnumerable<double[]> Front()
    {
        double[] PointAt(double[] position)
        {
            var point = new double[m];
            Place([.. position, 0], point);
            return point;
        }

        return number <= 3 ? Surface(m - 1, PointAt) : Sphere(m).Select(point => point.Select((value, i) => 2 * (i + 1) * value).ToArray());
    }

    private int GroupOf(int variable) => Math.Min(variable / (positions / (m - 1)), m - 1);

    private Problem AsSums(BenchmarkInstance instance)
    {
        var width = HasPairs ? 2 : 1;
        var subfunctions = IndexSets.Windows(positions, 1, 1).Then(IndexSets.Windows((instance.Dimension - positions) / width, width, width, positions));
        var groups = Enumerable.Range(0, subfunctions.Count).Select(index => GroupOf(subfunctions[index][0])).ToArray();
        double Weight(int index) => number == 1 ? index + 1 : 1;
        var groupWeights = Enumerable.Range(0, groups.Length).GroupBy(index => groups[index]).Select(group => group.Sum(Weight)).ToArray();
        var kernel = new ScalarKernel(subfunctions, (index, values) => Term(subfunctions[index][0], values) * Weight(index) / groupWeights[groups[index]], groups);
        return instance.Sum(subfunctions, kernel, Outer(m, Place));
    }

    private double Term(int variable, ReadOnlySpan<double> values)
    {
        var (y, isPosition) = (Normalised(values[0], variable), variable < positions);
        return number switch
        {
            1 => Math.Pow(isPosition ? y : Flat(Shift(y)), 0.02),
            2 or 3 => isPosition ? y : NonSeparable([Shift(y), Shift(Normalised(values[1], variable + 1))]),
            4 => Multimodal(y, 10),
            _ => Deceive(y),
        };
    }

    private double Evaluate(ReadOnlySpan<double> x, Span<double> objectives)
    {
        var rented = ArrayPool<double>.Shared.Rent(x.Length);
        var y = rented.AsSpan(0, x.Length);
        Transform(x, y);
        Span<double> reduced = stackalloc double[m];
        var groupSize = positions / (m - 1);
        for (var group = 0; group < m; group++)
        {
            var values = group < m - 1 ? y.Slice(group * groupSize, groupSize) : y[positions..];
            reduced[group] = number is 6 or 9 ? NonSeparable(values) : Mean(values);
        }

        ArrayPool<double>.Shared.Return(rented);
        Place(reduced, objectives);
        return 0;
    }

    // The bias reads the mean of the untransformed variables before (WFG8) or after (WFG7, WFG9) each one.
    private void Transform(ReadOnlySpan<double> x, Span<double> y)
    {
        var sum = 0.0;
        for (var seen = 0; seen < x.Length; seen++)
        {
            var i = number == 8 ? seen : x.Length - 1 - seen;
            var (plain, isPosition) = (Normalised(x[i], i), i < positions);
            var isBiased = number switch { 7 => isPosition, 8 => !isPosition, 9 => seen > 0, _ => false };
            var value = isBiased ? Bias(plain, sum / seen) : plain;
            y[i] = number == 9 ? (isPosition ? Deceive(value) : Multimodal(value, 95)) : isPosition ? value : Shift(value);
            sum += plain;
        }
    }

    private void Place(ReadOnlySpan<double> reduced, Span<double> objectives)
    {
        var distance = Unit(reduced[^1]);
        Span<double> p = stackalloc double[m - 1];
        for (var i = 0; i < p.Length; i++)
        {
            p[i] = (number == 3 && i > 0 ? distance : 1) * (Unit(reduced[i]) - 0.5) + 0.5;
        }

        (number <= 2 ? FrontShape.Convex : number == 3 ? FrontShape.Linear : FrontShape.Concave).Place(p, 1, objectives);
        objectives[^1] = number switch
        {
            1 => 1 - p[0] - double.CosPi(10 * p[0] + 0.5) / (10 * Math.PI),
            2 => 1 - p[0] * Math.Pow(double.CosPi(5 * p[0]), 2),
            _ => objectives[^1],
        };
        for (var i = 0; i < m; i++)
        {
            objectives[i] = distance + 2 * (i + 1) * objectives[i];
        }
    }
}
