using Gomea.Imaging;

namespace Gomea.Brachytherapy.Anatomy;

/// <summary>A box along the axes.</summary>
internal readonly record struct Box(Vector3D LowMm, Vector3D HighMm)
{
    public Vector3D SizeMm => HighMm - LowMm;

    public static Box Around(IEnumerable<Vector3D> pointsMm) => pointsMm.Select(point => new Box(point, point)).Aggregate((a, b) => new Box(
        new(Math.Min(a.LowMm.X, b.LowMm.X), Math.Min(a.LowMm.Y, b.LowMm.Y), Math.Min(a.LowMm.Z, b.LowMm.Z)),
        new(Math.Max(a.HighMm.X, b.HighMm.X), Math.Max(a.HighMm.Y, b.HighMm.Y), Math.Max(a.HighMm.Z, b.HighMm.Z))));

    public Box Grown(double marginMm) => new(LowMm - Vector3D.One * marginMm, HighMm + Vector3D.One * marginMm);
}
