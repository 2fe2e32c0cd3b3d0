using Gomea.Imaging;
using Gomea.Registration.Objectives;
using Gomea.Registration.Results;

namespace Gomea.Registration.Samples;

/// <summary>
/// After the dissertation's figure 6.5: a square with a disc in it (moving) becomes a four-pointed star without one (fixed).
/// Pixels are 1 mm. The disc's contour corresponds to the one point at which it vanishes.
/// </summary>
internal static class SquareToStar
{
    private const int Size = 160;
    private const double HalfSideMm = 45;
    private const double TipMm = 54;
    private const double WaistMm = 29;
    private const double DiscRadiusMm = 14;

    private static readonly Vector3D Centre = new((Size - 1) / 2.0, (Size - 1) / 2.0, 0);

    public static SamplePair Create()
    {
        var grid = new ImageGrid(Size, Size, 1, Vector3D.One);
        double InStar(Vector3D point) => SamplePair.Inside(Depth(point, TipMm, WaistMm), 1.5);
        double InSquare(Vector3D point) => SamplePair.Inside(Depth(point, HalfSideMm, HalfSideMm), 1.5);
        double InDisc(Vector3D point) => SamplePair.Inside(DiscRadiusMm - (point - Centre).Length, 1.5);
        return new SamplePair(
            SamplePair.Paint(grid, VoxelType.UInt8, point => 140 * InStar(point)),
            SamplePair.Paint(grid, VoxelType.UInt8, point => 140 * InSquare(point) + 110 * InDisc(point)),
            Contours(pointsPerSide: 50, phase: 0),
            new Validation { Contours = Contours(pointsPerSide: 173, phase: 0.5) });
    }

    // How far a point lies inside the outline whose corners are at (±tip, ±tip) and whose sides are drawn in to the waist.
    private static double Depth(Vector3D point, double tipMm, double waistMm)
    {
        var (x, y, _) = point - Centre;
        var (far, near) = (Math.Max(Math.Abs(x), Math.Abs(y)), Math.Min(Math.Abs(x), Math.Abs(y)));
        var slope = (tipMm - waistMm) / tipMm;
        return (waistMm + slope * near - far) / Math.Sqrt(1 + slope * slope);
    }

    private static PointGroup[] Contours(int pointsPerSide, double phase)
    {
        Vector3D[] Outline(double tipMm, double waistMm)
        {
            Vector3D Corner(int index) => Centre + Polar(index / 8.0, index % 2 == 0 ? waistMm : tipMm * Math.Sqrt(2));
            return [.. from side in Enumerable.Range(0, 8)
                       from step in Enumerable.Range(0, pointsPerSide)
                       select Corner(side) + (Corner(side + 1) - Corner(side)) * ((step + phase) / pointsPerSide)];
        }

        Vector3D[] disc = [.. Enumerable.Range(0, 2 * pointsPerSide).Select(step => Centre + Polar((step + phase) / (2 * pointsPerSide), DiscRadiusMm))];
        return [new(Outline(TipMm, WaistMm), Outline(HalfSideMm, HalfSideMm)), new([Centre], disc)];
    }

    private static Vector3D Polar(double turns, double radiusMm) => new Vector3D(double.CosPi(2 * turns), double.SinPi(2 * turns), 0) * radiusMm;
}
