using System.Runtime.CompilerServices;
using Gomea.Imaging;

namespace Gomea.Registration.Meshes;

/// <summary>Which of the two images, and so which of the two meshes.</summary>
internal enum Side
{
    Fixed,
    Moving,
}

/// <summary>
/// The corners of a tetrahedron. A triangle in the plane z = 0 has a fourth corner one unit above its first, so that the
/// same arithmetic serves both: that corner's barycentric coordinate is 0, and the determinant is that of the triangle.
/// </summary>
[InlineArray(4)]
internal struct Corners
{
    private Vector3D first;
}

/// <summary>The geometry of one simplex.</summary>
internal static class Simplex
{
    /// <summary>
    /// A simplex counts as folded unless it keeps this share of its volume at rest. That is many orders of magnitude above
    /// the rounding error of the determinant, so no simplex whose exact volume is zero or negative can pass.
    /// </summary>
    public const double LeastVolumeRatio = 1e-6;

    public static bool IsFolded(double volumeRatio) => !(volumeRatio >= LeastVolumeRatio);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(ReadOnlySpan<Vector3D> positions, ReadOnlySpan<int> vertices, out Corners corners)
    {
        Unsafe.SkipInit(out corners);
        corners[0] = positions[vertices[0]];
        corners[1] = positions[vertices[1]];
        corners[2] = positions[vertices[2]];
        corners[3] = vertices.Length == 4 ? positions[vertices[3]] : Apex(corners[0]);
    }

    /// <summary>The fourth corner of a triangle.</summary>
    public static Vector3D Apex(Vector3D firstCorner) => firstCorner with { Z = firstCorner.Z + 1 };

    /// <summary>The edges from the first corner, as columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3D Edges(in Corners corners) => new(corners[1] - corners[0], corners[2] - corners[0], corners[3] - corners[0]);

    public static double Determinant(in Corners corners) =>
        (corners[1] - corners[0]).Dot((corners[2] - corners[0]).Cross(corners[3] - corners[0]));

    /// <summary>The derivative of <see cref="Determinant"/> by each corner.</summary>
    public static void DeterminantGradient(in Corners corners, out Corners gradient)
    {
        var (a, b, c) = Edges(corners);
        gradient = default;
        gradient[1] = b.Cross(c);
        gradient[2] = c.Cross(a);
        gradient[3] = a.Cross(b);
        gradient[0] = -(gradient[1] + gradient[2] + gradient[3]);
    }

    /// <summary>Takes the barycentric coordinates of corners 1 to 3 to a point.</summary>
    public static AffineMap FromBarycentric(in Corners corners) => new(Edges(corners), corners[0]);

    public static bool IsInside(Vector3D barycentric, double tolerance = 0) =>
        barycentric.X >= -tolerance && barycentric.Y >= -tolerance && barycentric.Z >= -tolerance
        && barycentric.X + barycentric.Y + barycentric.Z <= 1 + tolerance;
}
