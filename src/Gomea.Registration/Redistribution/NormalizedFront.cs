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
    /// <param name="objectives">Three finite values for each point.</param>
    public NormalizedFront(IReadOnlyList<double[]> objectives, CornerMeaning corners = CornerMeaning.Minimum)
    {
        double[] Scaled(int objective)
        {
            // Halving keeps the range of the largest values finite.
            double[] values = [.. objectives.Select(point => point[objective] / (corners == CornerMeaning.Minimum ? 2 : -2))];
            var (least, range) = (values.Min(), values.Max() - values.Min());
            return Array.ConvertAll(values, value => range > 0 ? (value - least) / range : 0.5);
        }

        Points = [.. Scaled(0).Zip(Scaled(1), Scaled(2)).Select(point => new Vector3D(point.First, point.Second, point.Third))];
    }

    public IReadOnlyList<Vector3D> Points { get; }

    public int Count => Points.Count;

    public int[][] Neighbours => field ??= LayoutQuality.NearestNeighbours([.. Points]);

    /// <summary>The front seen along the diagonal of its cube. Many points may fall together, and some outside the triangle.</summary>
    public Vector3D[] Projection() =>
        [.. Points.Select(point => Triangle.PlaceOf(Vector3D.One * ((1 + point.Dot(Vector3D.One)) / 3) - point))];
}
