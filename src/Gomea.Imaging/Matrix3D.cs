namespace Gomea.Imaging;

/// <summary>A 3 × 3 matrix, given by its columns: where it takes the three unit vectors.</summary>
internal readonly record struct Matrix3D(Vector3D X, Vector3D Y, Vector3D Z)
{
    public static Matrix3D Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    public double Determinant => X.Dot(Y.Cross(Z));

    public double this[int row, int column] => Column(column)[row];

    public static Vector3D operator *(in Matrix3D matrix, Vector3D vector) =>
        matrix.X * vector.X + matrix.Y * vector.Y + matrix.Z * vector.Z;

    public static Matrix3D operator *(in Matrix3D a, in Matrix3D b) => new(a * b.X, a * b.Y, a * b.Z);

    public Vector3D Column(int index) => index == 0 ? X : index == 1 ? Y : Z;

    public Matrix3D ScaleColumns(Vector3D factors) => new(X * factors.X, Y * factors.Y, Z * factors.Z);

    public Matrix3D Transposed() => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    public Matrix3D Inverse() =>
        new Matrix3D(Y.Cross(Z) / Determinant, Z.Cross(X) / Determinant, X.Cross(Y) / Determinant).Transposed();

    /// <summary>The top left <paramref name="count"/> × <paramref name="count"/> elements, row after row.</summary>
    public double[] ToRowMajor(int count = 3)
    {
        var rows = Transposed();
        return [.. Enumerable.Range(0, count).SelectMany(row => rows.Column(row).ToArray(count))];
    }
}
