using Gomea.Imaging;
using Gomea.Optimization.Problems;

namespace Gomea.Registration.Redistribution;

/// <summary>What a layout looks like, in terms that do not grow with the number of points. For each, 1 is ideal.</summary>
/// <param name="ClosestPair">The least distance between two points, as a share of the spacing of an even lattice.</param>
/// <param name="NeighboursKept">The share of each point's five nearest neighbours on the front that are so in the layout too (dissertation 7.2, measure 2).</param>
/// <param name="OrderKept">The share of pairs that an objective and the distance to its corner put in the same order (measure 3).</param>
internal sealed record LayoutQuality(double ClosestPair, double NeighboursKept, double OrderKept)
{
    /// <summary>Up to this multiple of the lattice's F_spread a layout looks even: its points are on average 16% nearer to each other.</summary>
    public const double EvenCrowding = 2;

    private const int Neighbours = 5;

    public static LayoutQuality Of(NormalizedFront front, IReadOnlyList<double> layout)
    {
        var places = Triangle.PlacesOf(layout);
        var (onFront, inLayout) = (front.Neighbours, NearestNeighbours(places));
        return new LayoutQuality(
            places.Select((place, point) => (place - places[inLayout[point][0]]).Length).Min() / Triangle.EvenSpacing(front.Count),
            onFront.Zip(inLayout, (first, second) => (double)first.Intersect(second).Count() / first.Length).Average(),
            Enumerable.Range(0, 3).Average(corner => SameOrder(
                [.. front.Points.Select(point => point[corner])], Array.ConvertAll(places, place => (place - Triangle.Corners[corner]).Length))));
    }

    /// <summary>The layout of least stress among those that look even, or else the most even one.</summary>
    public static int Suggest(IReadOnlyList<Solution> layouts, double latticeSpread) =>
        layouts.Index().MinBy(layout => (Math.Max(layout.Item.Objectives[0], EvenCrowding * latticeSpread), layout.Item.Objectives[1])).Index;

    /// <summary>For each point its few nearest others, the nearest first.</summary>
    public static int[][] NearestNeighbours(Vector3D[] points) => [.. Enumerable.Range(0, points.Length).Select(point =>
    {
        var nearest = new List<(double SquaredDistance, int Other)>();
        for (var other = 0; other < points.Length; other++)
        {
            var step = points[other] - points[point];
            if (other != point && (nearest.Count < Neighbours || step.Dot(step) < nearest[Neighbours - 1].SquaredDistance))
            {
                nearest.Insert(~nearest.BinarySearch((step.Dot(step), other)), (step.Dot(step), other));
            }
        }

        return nearest.Take(Neighbours).Select(entry => entry.Other).ToArray();
    })];

    private static double SameOrder(double[] first, double[] second)
    {
        var reversed = 0;
        for (var i = 0; i < first.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                reversed += (first[i] - first[j]) * (second[i] - second[j]) < 0 ? 1 : 0;
            }
        }

        return 1 - reversed / (first.Length * (first.Length - 1.0) / 2);
    }
}
