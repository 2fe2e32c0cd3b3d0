using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.Surrogates;

/// <summary>RVEA's unit directions in objective space, seen from the least value of each objective.</summary>
internal sealed class ReferenceVectors
{
    private readonly Lazy<double[]> gaps;

    private ReferenceVectors(IEnumerable<double[]> directions)
    {
        Directions = [.. directions.Select(direction => Length(direction) is var length ? Array.ConvertAll(direction, value => value / length) : [])];
        gaps = new(() => [.. Directions.Select(one => Math.Max(1e-12, Angle(Directions.Where(other => other != one).Max(other => Triangle.Dot(one, other)))))]);
    }

    public double[][] Directions { get; }

    /// <summary>The finest simplex lattice of at most <paramref name="most"/> points, and at least the axes.</summary>
    public static ReferenceVectors Even(int objectives, int most)
    {
        static IEnumerable<double[]> Lattice(int axes, int steps) => axes == 1
            ? [[steps]]
            : Enumerable.Range(0, steps + 1).SelectMany(first => Lattice(axes - 1, steps - first).Select(rest => (double[])[first, .. rest]));
        return new(Lattice(objectives, Enumerable.Range(1, most).TakeWhile(steps => steps == 1 || Lattice(objectives, steps).Take(most + 1).Count() <= most).Last()));
    }

    /// <summary>These directions, stretched to the ranges of some points.</summary>
    public ReferenceVectors ScaledTo(IReadOnlyList<double[]> points)
    {
        var ranges = points[0].Select((_, axis) => points.Max(point => point[axis]) - points.Min(point => point[axis])).ToArray();
        return ranges.All(range => range > 0 && double.IsFinite(range * range)) ? new(Directions.Select(direction => direction.Zip(ranges, (share, range) => share * range).ToArray())) : this;
    }

    /// <summary>For each point, the direction nearest in angle, and its angle-penalized distance.</summary>
    /// <param name="progress">From 0 to 1; the angle weighs more toward the end.</param>
    public (int Direction, double Distance)[] Assign(IReadOnlyList<double[]> points, double progress = 0)
    {
        var origin = points[0].Select((_, axis) => points.Min(point => point[axis])).ToArray();
        return [.. points.Select(point =>
        {
            var offset = point.Zip(origin, (value, least) => value - least).ToArray();
            var (length, nearest, most) = (Length(offset), 0, double.NegativeInfinity);
            for (var index = 0; index < Directions.Length; index++)
            {
                var along = Triangle.Dot(offset, Directions[index]);
                (nearest, most) = along > most ? (index, along) : (nearest, most);
            }

            return (nearest, length == 0 || progress == 0 ? length : length * (1 + offset.Length * progress * progress * Angle(most / length) / gaps.Value[nearest]));
        })];
    }

    /// <summary>The directions to which no point is assigned.</summary>
    public int Inactive(IReadOnlyList<double[]> points) => Directions.Length - Assign(points).DistinctBy(each => each.Direction).Count();

    private static double Length(double[] vector) => Math.Sqrt(Triangle.Dot(vector, vector));

    private static double Angle(double cosine) => Math.Acos(Math.Min(cosine, 1));
}
