using Gomea.Imaging;
using Gomea.Registration.Images;
using Gomea.Registration.Objectives;
using Gomea.Registration.Results;

namespace Gomea.Registration.Samples;

/// <summary>A textured body with three organs, and the same body after a smooth deformation that is known everywhere.</summary>
internal static class BreathingPhantom
{
    private static readonly Vector3D ExtentMm = new(128, 128, 96);

    private static readonly Ellipsoid Body = new(default, new(54, 46, 40), 400);

    private static readonly Ellipsoid[] Organs =
    [
        new(new(-22, -4, 2), new(17, 24, 24), -280),
        new(new(22, 8, -6), new(18, 20, 17), 260),
        new(new(12, -24, 14), new(9, 9, 9), 520),
    ];

    public static SamplePair Create(int sizeX = 64, int sizeY = 64, int sizeZ = 40)
    {
        var spacingMm = new Vector3D(ExtentMm.X / sizeX, ExtentMm.Y / sizeY, ExtentMm.Z / sizeZ);
        var grid = new ImageGrid(sizeX, sizeY, sizeZ, spacingMm, (spacingMm - ExtentMm) / 2);
        Vector3D[] landmarks = [.. Enumerable.Range(0, 400).Select(i => (LowDiscrepancy.Point(i, 3) - Vector3D.One / 2) * 108).Where(point => Body.DepthMm(point) > 5).Take(72)];
        return new SamplePair(
            SamplePair.Paint(grid, VoxelType.Int16, point => Intensity(Deform(point))),
            SamplePair.Paint(grid, VoxelType.Int16, Intensity),
            [.. landmarks.Take(12).Select(point => new PointGroup([point], [Deform(point)]))],
            new Validation
            {
                Landmarks = new PointGroup(landmarks[12..], [.. landmarks[12..].Select(Deform)]),
                Labels = (SamplePair.Paint(grid, VoxelType.UInt8, point => Label(Deform(point))), SamplePair.Paint(grid, VoxelType.UInt8, Label)),
            });
    }

    /// <summary>The true map from fixed to moving: a shift, a push from below as in breathing, and a twist.</summary>
    public static Vector3D Deform(Vector3D pointMm)
    {
        double Bump(Vector3D centreMm, double widthMm) => Math.Exp(-Math.Pow((pointMm - centreMm).Length / widthMm, 2));
        var twist = new Vector3D(-pointMm.Y, pointMm.X, 0) * (0.3 * Bump(new(10, 0, 10), 38));
        return pointMm + new Vector3D(2, -1.5, 1) + new Vector3D(0, 2, 11) * Bump(new(-20, 0, -12), 30) + twist;
    }

    private static double Label(Vector3D pointMm) => Array.FindIndex(Organs, organ => organ.DepthMm(pointMm) > 0) + 1;

    private static double Intensity(Vector3D pointMm)
    {
        var (x, y, z) = pointMm;
        var texture = Math.Sin(0.31 * x + 0.13 * y) * Math.Sin(0.27 * y - 0.11 * z) + Math.Sin(0.35 * z + 0.09 * x) * Math.Cos(0.17 * x - 0.21 * y);
        var intensity = Body.Contrast + 55 * texture;
        foreach (var organ in Organs)
        {
            intensity += organ.Contrast * SamplePair.Inside(organ.DepthMm(pointMm), 3);
        }

        return intensity * SamplePair.Inside(Body.DepthMm(pointMm), 3);
    }

    private sealed record Ellipsoid(Vector3D CentreMm, Vector3D RadiiMm, double Contrast)
    {
        /// <summary>Roughly how far a point lies inside.</summary>
        public double DepthMm(Vector3D pointMm)
        {
            var (x, y, z) = pointMm - CentreMm;
            return (1 - new Vector3D(x / RadiiMm.X, y / RadiiMm.Y, z / RadiiMm.Z).Length) * RadiiMm.Z;
        }
    }
}
