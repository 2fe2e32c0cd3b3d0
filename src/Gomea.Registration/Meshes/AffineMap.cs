using System.Runtime.CompilerServices;
using Gomea.Imaging;

namespace Gomea.Registration.Meshes;

/// <summary>The map x ↦ Linear · x + Shift.</summary>
internal readonly record struct AffineMap(Matrix3D Linear, Vector3D Shift)
{
    public static AffineMap Identity => new(Matrix3D.Identity, default);

    public static AffineMap WorldToIndex(ImageGrid grid) => new(grid.InverseSteps, -(grid.InverseSteps * grid.OriginMm));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Apply(Vector3D point) => new(
        Linear.X.X * point.X + Linear.Y.X * point.Y + Linear.Z.X * point.Z + Shift.X,
        Linear.X.Y * point.X + Linear.Y.Y * point.Y + Linear.Z.Y * point.Z + Shift.Y,
        Linear.X.Z * point.X + Linear.Y.Z * point.Y + Linear.Z.Z * point.Z + Shift.Z);

    /// <summary>This map, followed by <paramref name="next"/>.</summary>
    public AffineMap Then(in AffineMap next) => new(next.Linear * Linear, next.Apply(Shift));

    public AffineMap Inverse()
    {
        var inverse = Linear.Inverse();
        return new AffineMap(inverse, -(inverse * Shift));
    }
}
