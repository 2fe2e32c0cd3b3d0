using Gomea.Imaging;

namespace Gomea.Registration.Meshes;

/// <summary>A box along the axes, with its faces.</summary>
internal readonly record struct Box(Vector3D Low, Vector3D High)
{
    public static Box Empty => new(Vector3D.One * double.PositiveInfinity, Vector3D.One * double.NegativeInfinity);

    public Vector3D Extent => High - Low;

    public Vector3D Centre => (Low + High) / 2;

    public double LongestSide => Math.Max(Extent.X, Math.Max(Extent.Y, Extent.Z));

    public static Box Around(ReadOnlySpan<Vector3D> points)
    {
        var box = Empty;
        foreach (var point in points)
        {
            box = box.Including(point);
        }

        return box;
    }

    public Box Including(Vector3D point) => new(Least(Low, point), Greatest(High, point));

    public Box Widened(Vector3D margin) => new(Low - margin, High + margin);

    public Box Within(Box other) => new(Greatest(Low, other.Low), Least(High, other.High));

    public bool Contains(Vector3D point) =>
        point.X >= Low.X && point.X <= High.X && point.Y >= Low.Y && point.Y <= High.Y && point.Z >= Low.Z && point.Z <= High.Z;

    /// <summary>The point at the given share of each side.</summary>
    public Vector3D At(Vector3D shares) => Low + new Vector3D(shares.X * Extent.X, shares.Y * Extent.Y, shares.Z * Extent.Z);

    private static Vector3D Least(Vector3D a, Vector3D b) => new(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y), double.MinNative(a.Z, b.Z));

    private static Vector3D Greatest(Vector3D a, Vector3D b) => new(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y), double.MaxNative(a.Z, b.Z));
}
