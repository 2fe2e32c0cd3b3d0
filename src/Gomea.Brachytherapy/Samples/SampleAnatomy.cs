using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Optimization.Randomness;

namespace Gomea.Brachytherapy.Samples;

/// <summary>
/// A synthetic pelvis in patient coordinates (LPS, mm), with the prostate at the origin. Each organ is a stack of slightly
/// bent ellipses, whose size and place vary with the seed.
/// </summary>
internal sealed class SampleAnatomy
{
    public const double SliceStepMm = 1.5;

    private const int Corners = 40;
    private const double UrethraRadiusMm = 2.8;

    private readonly double rectumGapMm;
    private readonly double bladderRadiusMm;
    private readonly double urethraBendMm;
    private readonly double lean;

    public SampleAnatomy(bool hard, RandomStream random)
    {
        var size = hard ? 1.08 : 1;
        RadiiMm = new Vector3D(23.5 + 2 * random.NextDouble(), 16.5 + 2 * random.NextDouble(), 21.5 + 2 * random.NextDouble()) * size;
        rectumGapMm = hard ? 0.5 : 1;
        bladderRadiusMm = 25 + 3 * random.NextDouble();
        urethraBendMm = 3 + 2 * random.NextDouble();
        lean = 0.1 * (random.NextDouble() - 0.5);
    }

    /// <summary>The prostate's half width, depth and length.</summary>
    public Vector3D RadiiMm { get; }

    /// <summary>Where the left seminal vesicle is thickest. The right one mirrors it.</summary>
    public Vector3D VesicleCentreMm => new(0.42 * RadiiMm.X, 0.75 * RadiiMm.Y, RadiiMm.Z + 6);

    public Vector3D UrethraAt(double z) => new(lean * z, -2 - urethraBendMm * Math.Min(1.6, Math.Pow(z / RadiiMm.Z, 2)), z);

    public Structure[] Structures(string frameOfReference)
    {
        Structure Draw(int number, string name, string type, string colour, params Func<double, Ellipse?>[] parts) => new(number, name, type, colour, frameOfReference,
            [.. Enumerable.Range(-40, 101).SelectMany(slice => parts.Select(part => part(slice * SliceStepMm))).OfType<Ellipse>().Select(ellipse => ellipse.ToContour())]);
        return
        [
            Draw(1, "Prostate", "CTV", "#e5484d", Prostate),
            Draw(2, "Seminal vesicles", "CTV", "#b658c4", z => Vesicle(z, 1), z => Vesicle(z, -1)),
            Draw(3, "Urethra", "ORGAN", "#30a46c", z => Math.Abs(z) < RadiiMm.Z + 5 ? new Ellipse(UrethraAt(z), UrethraRadiusMm, UrethraRadiusMm) : null),
            Draw(4, "Rectum", "ORGAN", "#ad7f58", Rectum),
            Draw(5, "Bladder", "ORGAN", "#e2a336", Bladder),
        ];
    }

    // The radius of a rounded body, as a share of its largest, at a height from -1 to 1.
    private static double? Girth(double height, double squareness = 2) =>
        Math.Abs(height) < 0.99 ? Math.Pow(1 - Math.Pow(Math.Abs(height), squareness), 1 / squareness) : null;

    // Narrow at the apex and blunt at the base, and wider at the back than at the front.
    private Ellipse? Prostate(double z) => Girth(z / RadiiMm.Z, z > 0 ? 4 : 2.3) * (1 + 0.1 * z / RadiiMm.Z) is { } girth
        ? new Ellipse(new(lean * z, 0, z), RadiiMm.X * girth, RadiiMm.Y * girth, Taper: 0.12)
        : null;

    private Ellipse? Vesicle(double z, int side)
    {
        var above = z - VesicleCentreMm.Z;
        return Girth(above / 7) is { } girth ? new Ellipse(new(side * (VesicleCentreMm.X + 0.3 * above), VesicleCentreMm.Y + 0.1 * above, z), 9 * girth, 4.5 * girth) : null;
    }

    private Ellipse? Rectum(double z) => Math.Abs(z) < RadiiMm.Z + 16
        ? new Ellipse(new(0, RadiiMm.Y + rectumGapMm + 12 + 0.002 * z * z, z), 19, 12)
        : null;

    private Ellipse? Bladder(double z)
    {
        var heightMm = 0.8 * bladderRadiusMm;
        return Girth((z - RadiiMm.Z - heightMm + 0.5) / heightMm, 3) is { } girth ? new Ellipse(new(0, -15, z), 1.1 * bladderRadiusMm * girth, 0.9 * bladderRadiusMm * girth) : null;
    }

    private sealed record Ellipse(Vector3D CentreMm, double HalfWidthMm, double HalfDepthMm, double Taper = 0)
    {
        public Contour ToContour() => new(ContourKind.Closed, [.. Enumerable.Range(0, Corners).Select(corner =>
        {
            var (sin, cos) = double.SinCosPi(2.0 * corner / Corners);
            return new Vector3D(Math.Round(CentreMm.X + HalfWidthMm * cos * (1 + Taper * sin), 3), Math.Round(CentreMm.Y + HalfDepthMm * sin, 3), CentreMm.Z);
        })]);
    }
}
