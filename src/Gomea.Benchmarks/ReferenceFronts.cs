using System.Collections.Concurrent;
using Gomea.Optimization.Indicators;

namespace Gomea.Benchmarks;

/// <summary>Spreads points over fronts that are known in closed form.</summary>
internal static class ReferenceFronts
{
    /// <summary>The size of the dissertation's reference sets.</summary>
    public const int Size = 5000;

    /// <summary>The dissertation's IGD to reach, for fronts that span about 1 in two objectives.</summary>
    public const double UsualTarget = 5e-3;

    /// <summary>A front that is the same in every dimension, computed when first asked for.</summary>
    public static Func<int, IReadOnlyList<double[]>?> Fixed(Func<IEnumerable<double[]>> points)
    {
        var front = new Lazy<double[][]>(() => [.. points()]);
        return _ => front.Value;
    }

    public static Func<int, IReadOnlyList<double[]>?> ByDimension(Func<int, IEnumerable<double[]>?> points)
    {
        const int MostRemembered = 32;
        var fronts = new ConcurrentDictionary<int, double[][]?>();
        return dimension =>
        {
            if (fronts.Count > MostRemembered)
            {
                fronts.Clear();
            }

            return fronts.GetOrAdd(dimension, key => points(key)?.ToArray());
        };
    }

    /// <summary>A curve at even steps of its parameter, from 0 to 1.</summary>
    public static IEnumerable<double[]> Curve(Func<double, double[]> pointAt, int count = Size) =>
        Enumerable.Range(0, count).Select(i => pointAt((double)i / (count - 1)));

    /// <summary>At most <see cref="Size"/> of the non-dominated points, at even steps among them.</summary>
    public static IEnumerable<double[]> NonDominatedPart(IEnumerable<double[]> candidates)
    {
        var points = candidates.ToArray();
        var front = Dominance.NonDominated(points);
        var count = Math.Min(Size, front.Length);
        return Enumerable.Range(0, count).Select(i => points[front[(int)((long)i * (front.Length - 1) / Math.Max(1, count - 1))]]);
    }

    /// <summary>The finest regular lattice of at most <see cref="Size"/> points whose coordinates add up to 1.</summary>
    public static IEnumerable<double[]> Simplex(int objectives)
    {
        static IEnumerable<int[]> Compositions(int parts, int total) => parts == 1
            ? [[total]]
            : Enumerable.Range(0, total + 1).SelectMany(head => Compositions(parts - 1, total - head).Select(tail => (int[])[head, .. tail]));

        var divisions = 1;
        for (double points = objectives; (points *= (double)(divisions + objectives) / (divisions + 1)) < Size + 0.5;)
        {
            divisions++;
        }

        return Compositions(objectives, divisions).Select(parts => parts.Select(part => (double)part / divisions).ToArray());
    }

    /// <summary>The positive part of the unit sphere.</summary>
    public static IEnumerable<double[]> Sphere(int objectives) => Simplex(objectives).Select(point =>
    {
        var length = Math.Sqrt(point.Sum(value => value * value));
        return point.Select(value => value / length).ToArray();
    });

    /// <summary>The non-dominated part of a surface over the unit cube of <paramref name="parameters"/> dimensions, on a regular grid.</summary>
    public static IEnumerable<double[]> Surface(int parameters, Func<double[], double[]> pointAt)
    {
        var side = Math.Max(3, (int)Math.Pow(4 * Size, 1.0 / parameters));
        double[] Position(int index) => [.. Enumerable.Range(0, parameters).Select(axis => index / (int)Math.Pow(side, axis) % side / (side - 1.0))];
        return NonDominatedPart(Enumerable.Range(0, (int)Math.Pow(side, parameters)).Select(index => pointAt(Position(index))));
    }
}
