namespace Gomea.Imaging;

/// <summary>A point or a step in space, or a continuous voxel index. In two dimensions Z is 0.</summary>
internal readonly record struct Vector3D(double X, double Y, double Z)
{
    public static Vector3D One => new(1, 1, 1);

    public double Length => Math.Sqrt(Dot(this));

    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector3D operator -(Vector3D a) => default(Vector3D) - a;

    public static Vector3D operator *(Vector3D a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    public static Vector3D operator *(double factor, Vector3D a) => a * factor;

    public static Vector3D operator /(Vector3D a, double divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    /// <summary>The first three values; those that are missing become <paramref name="fill"/>.</summary>
    public static Vector3D From(ReadOnlySpan<double> values, double fill = 0) =>
        new(values.Length > 0 ? values[0] : fill, values.Length > 1 ? values[1] : fill, values.Length > 2 ? values[2] : fill);

    public double Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;

    public Vector3D Cross(Vector3D other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public Vector3D Normalized() => this / Length;

    /// <summary>The same place in LPS if this is RAS, and the other way round.</summary>
    public Vector3D SwapRasAndLps() => new(0 - X, 0 - Y, Z);

    public double[] ToArray(int count = 3) => count == 2 ? [X, Y] : [X, Y, Z];
}
