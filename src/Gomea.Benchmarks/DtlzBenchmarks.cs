using Gomea.Benchmarks.Kernels;
using Gomea.Optimization.Problems;
using static Gomea.Benchmarks.ReferenceFronts;
using static Gomea.Benchmarks.SumDefinition;

namespace Gomea.Benchmarks;

/// <summary>Deb, Thiele, Laumanns and Zitzler's problems: the first variables place a point on the front, and a sum over the others moves it away.</summary>
internal static class DtlzBenchmarks
{
    /// <summary>Writes the objectives. It may change the positions.</summary>
    private delegate void Placement(Span<double> positions, double sum, int distanceVariables, Span<double> objectives);

    public static IEnumerable<Benchmark> All() => Enumerable.Range(1, 7).Select(number => Dtlz(number, 3));

    private static Benchmark Dtlz(int number, int m)
    {
        var (rugged, smooth) = (new RastriginKernel(1, 10, 0.5), new SphereKernel(0.5));
        var benchmark = number switch
        {
            1 => Define(m, "A flat front behind many local fronts.", 5, rugged, (p, sum, _, f) => FrontShape.Linear.Place(p, 0.5 * (1 + 100 * sum), f)) with
            {
                ReferenceFront = Fixed(() => Simplex(m).Select(point => point.Select(value => value / 2).ToArray())),
                ReferencePoint = _ => [.. Enumerable.Repeat(0.55, m)],
            },
            2 => Define(m, "A spherical front.", 10, smooth, (p, sum, _, f) => FrontShape.Spherical.Place(p, 1 + sum, f)),
            3 => Define(m, "A spherical front behind many local fronts.", 10, rugged, (p, sum, _, f) => FrontShape.Spherical.Place(p, 1 + 100 * sum, f)),
            4 => Define(m, "A spherical front, with most solutions at one corner.", 10, smooth, Crowded),
            5 => Define(m, "A front that is a curve.", 10, smooth, Degenerate) with { ReferenceFront = Arc(m) },
            6 => Define(m, "A curve that is hard to approach.", 10, new TenthRootKernel(), Degenerate) with { ReferenceFront = Arc(m) },
            _ => Define(m, "A front in separate patches.", 20, new IdentityKernel(), Patches) with
            {
                ReferenceFront = Fixed(() => Surface(m - 1, p => PointAt(p, Patches))),
                ReferencePoint = _ => [.. Enumerable.Repeat(1.1, m - 1), 2.2 * m],
            },
        };
        return benchmark with { Name = $"dtlz{number}", Title = $"DTLZ{number}", Rescale = count => Dtlz(number, count) };
    }

    private static Benchmark Define<TRest>(int m, string summary, int distanceVariables, TRest rest, Placement place)
        where TRest : struct, ISubfunctionKernel => new("", "", summary)
        {
            ObjectiveCount = m,
            DefaultDimension = m - 1 + distanceVariables,
            Dimensions = DimensionRule.AtLeast(m),
            Bounds = _ => UnitRange,

            // With more objectives, how low the IGD can go depends mostly on the size of the archive.
            DefaultTarget = _ => m == 2 ? UsualTarget : null,
            ReferenceFront = Fixed(() => Sphere(m)),
            ReferencePoint = _ => [.. Enumerable.Repeat(1.1, m)],
            Build = instance => instance.Sum(instance.Singles(), new LeadingVariables<TRest>(m - 1, rest), Outer(m, (sums, f) =>
            {
                Span<double> positions = stackalloc double[m - 1];
                sums[..^1].CopyTo(positions);
                place(positions, Math.Max(0, sums[^1]), instance.Dimension - m + 1, f);
            })),
        };

    private static double[] PointAt(double[] positions, Placement place)
    {
        var point = new double[positions.Length + 1];
        place(positions, 0, 1, point);
        return point;
    }

    // Above three objectives the front is more than this curve, and not known.
    private static Func<int, IReadOnlyList<double[]>?> Arc(int m) =>
        m > 3 ? _ => null : Fixed(() => Curve(t => PointAt([.. Enumerable.Repeat(t, m - 1)], Degenerate)));

    private static void Crowded(Span<double> positions, double sum, int count, Span<double> objectives)
    {
        foreach (ref var position in positions)
        {
            position = Math.Pow(position, 100);
        }

        FrontShape.Spherical.Place(positions, 1 + sum, objectives);
    }

    private static void Degenerate(Span<double> positions, double sum, int count, Span<double> objectives)
    {
        foreach (ref var position in positions[1..])
        {
            position = (1 + 2 * sum * position) / (2 * (1 + sum));
        }

        FrontShape.Spherical.Place(positions, 1 + sum, objectives);
    }

    private static void Patches(Span<double> positions, double sum, int count, Span<double> objectives)
    {
        positions.CopyTo(objectives);
        objectives[^1] = (2 + 9 * sum / count) * objectives.Length;
        foreach (var position in positions)
        {
            objectives[^1] -= position * (1 + double.SinPi(3 * position));
        }
    }
}
