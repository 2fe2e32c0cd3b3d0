using Gomea.Imaging;

namespace Gomea.Registration.Redistribution;

/// <summary>Which solutions gather at an objective's corner (dissertation 7.3).</summary>
internal enum CornerMeaning
{
    Minimum,
    Maximum,
}

/// <summary>A front of three objectives, each scaled to run from 0 at its corner of the triangle to 1 furthest from it.</summary>
internal sealed class NormalizedFront
{
    private readonly double factor;
    private readonly (double Least, double Range)[] extents;

    /// <param name="objectives">Three finite values for each point.</param>
    public NormalizedFront(IReadOnlyList<double[]> objectives, CornerMeaning corners = CornerMeaning.Minimum)
    {
        // Halving keeps the range of the largest values finite.
        factor = corners == CornerMeaning.Minimum ? 0.5 : -0.5;
        extents =
        [
            .. Enumerable.Range(0, 3).Select(objective => objectives.Select(point => factor * point[objective]))
                .Select(values => (values.Min(), values.Max() - values.Min())),
        ];
        Points = [.. objectives.Select(Scale)];
    }

    public IReadOnlyList<Vector3D> Points { get; }

    public int Count => Points.Count;

    public int[][] Neighbours => field ??= LayoutQuality.NearestNeighbours([.. Points]);

    public Vector3D Scale(double[] objectives) =>
        Vector3D.From([.. extents.Select((extent, objective) => extent.Range > 0 ? (factor * objectives[objective] - extent.Least) / extent.Range : 0.5)]);

    /// <summary>The front seen along the diagonal of its cube. Many points may fall together, and some outside the triangle.</summary>
    public Vector3D[] Projection() =>
        [.. Points.Select(point => Triangle.PlaceOf(Vector3D.One * ((1 + point.Dot(Vector3D.One)) / 3) - point))];
}
