using Gomea.Imaging;
using Gomea.Optimization.Randomness;

namespace Gomea.Registration.Redistribution;

internal static class StartingLayouts
{
    private const int MaxSwapPasses = 50;

    /// <summary>
    /// The lattice, with its places dealt to the points so that no exchange brings two of them nearer to their projections.
    /// Mixing moves one point at a time, so it could not make such exchanges in a full triangle.
    /// </summary>
    public static Vector3D[] OnLattice(NormalizedFront front, CancellationToken cancellation = default)
    {
        var (wanted, places) = (front.Projection(), Triangle.Lattice(front.Count));
        var swapped = true;
        for (var pass = 0; swapped && pass < MaxSwapPasses; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            swapped = false;
            for (var first = 0; first < places.Length; first++)
            {
                for (var second = 0; second < first; second++)
                {
                    if ((wanted[first] - wanted[second]).Dot(places[first] - places[second]) < 0)
                    {
                        (places[first], places[second], swapped) = (places[second], places[first], true);
                    }
                }
            }
        }

        return places;
    }

    /// <summary>The lattice layout, and shaken copies that lie ever further toward the projection.</summary>
    /// <param name="reach">How far the last one goes, from 0 to 1.</param>
    public static double[][] FromLattice(NormalizedFront front, Vector3D[] lattice, int count, double reach, RandomStream random)
    {
        var projection = front.Projection();
        var shake = 0.05 * Triangle.EvenSpacing(front.Count);
        Vector3D Blend(int point, double share) => Triangle.Inside(
            lattice[point] + share * (projection[point] - lattice[point]) + shake * new Vector3D(random.NextNormal(), random.NextNormal(), 0));
        return
        [
            Triangle.LayoutOf(lattice),
            .. Enumerable.Range(1, count - 1).Select(index => Triangle.LayoutOf(Enumerable.Range(0, front.Count).Select(point => Blend(point, reach * index / count)))),
        ];
    }

    /// <summary>Dissertation 7.3.2: half are uniform in the triangle, and half weigh each corner by a random share of the point's nearness to it.</summary>
    public static double[][] AtRandom(NormalizedFront front, int count, RandomStream random)
    {
        double Weight(bool uniform, double distance) => uniform ? -Math.Log(1 - random.NextDouble()) : (1 - distance) * random.NextDouble();
        return
        [
            .. Enumerable.Range(0, count).Select(index => Triangle.LayoutOf(front.Points.Select(point =>
                PlaceOfShares(Vector3D.From([.. point.ToArray().Select(distance => 1e-3 * random.NextDouble() + Weight(index % 2 == 0, distance))]))))),
        ];
    }

    private static Vector3D PlaceOfShares(Vector3D shares) => Triangle.PlaceOf(shares / shares.Dot(Vector3D.One));
}
