using System.Numerics;
using Gomea.Imaging;

namespace Gomea.Registration.Redistribution;

/// <summary>The equilateral triangle of side 1 onto which a front is mapped. A <em>layout</em> is x and y for each point in turn.</summary>
internal static class Triangle
{
    public static readonly double Height = Math.Sqrt(3) / 2;

    /// <summary>One for each objective: bottom left, bottom right and top.</summary>
    public static IReadOnlyList<Vector3D> Corners { get; } = [new(0, 0, 0), new(1, 0, 0), new(0.5, Height, 0)];

    /// <summary>The place with these barycentric weights, which sum to 1.</summary>
    public static Vector3D PlaceOf(Vector3D weights) => new(weights.Y + weights.Z / 2, weights.Z * Height, 0);

    public static Vector3D WeightsOf(Vector3D place) => new(1 - place.X - place.Y / Height / 2, place.X - place.Y / Height / 2, place.Y / Height);

    /// <summary>The place itself, or for one outside a place on the edge near it.</summary>
    public static Vector3D Inside(Vector3D place)
    {
        var shares = Vector3D.From([.. WeightsOf(place).ToArray().Select(weight => Math.Max(0, weight))]);
        return PlaceOf(shares / shares.Dot(Vector3D.One));
    }

    /// <summary>1 in the lanes whose place is outside, else 0.</summary>
    public static Vector<double> CountOutside(Vector<double> x, Vector<double> y)
    {
        var inset = y * (0.5 / Height);
        var least = Vector.Min(y, Vector.Min(x - inset, Vector<double>.One - x - inset));
        return Vector.ConditionalSelect(Vector.GreaterThanOrEqual(least, new Vector<double>(-1e-12)), Vector<double>.Zero, Vector<double>.One);
    }

    public static Vector3D[] PlacesOf(IReadOnlyList<double> layout) => [.. layout.Chunk(2).Select(place => Vector3D.From(place))];

    public static double[] LayoutOf(IEnumerable<Vector3D> places) => [.. places.SelectMany(place => place.ToArray(2))];

    /// <summary>
    /// Evenly spread places in rows from the bottom up: the triangular lattice, with shorter rows where the count leaves it incomplete.
    /// </summary>
    public static Vector3D[] Lattice(int count)
    {
        var rows = RowCount(count);
        var places = new List<Vector3D>();
        for (var row = 0; row < rows; row++)
        {
            var (full, above) = (rows * (rows + 1) / 2, (rows - row - 1) * (rows - row) / 2);
            var length = count - places.Count - (int)Math.Ceiling((double)above * count / full);
            var up = row / Math.Max(1.0, rows - 1);
            places.AddRange(Enumerable.Range(0, length).Select(column => length == 1 ? 0.5 : column / (length - 1.0))
                .Select(along => PlaceOf(new((1 - up) * (1 - along), (1 - up) * along, up))));
        }

        return [.. places];
    }

    /// <summary>The distance between neighbours in a complete lattice of this many places, interpolated between such lattices.</summary>
    public static double EvenSpacing(int count) => 2 / (Math.Sqrt(8.0 * Math.Max(3, count) + 1) - 3);

    private static int RowCount(int count) => (int)Math.Ceiling((Math.Sqrt(8.0 * count + 1) - 1) / 2);
}
