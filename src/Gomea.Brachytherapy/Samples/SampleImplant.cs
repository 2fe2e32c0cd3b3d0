using Gomea.Imaging;
using Gomea.Optimization.Randomness;

namespace Gomea.Brachytherapy.Samples;

/// <summary>A straight needle along the body's axis, give or take.</summary>
/// <param name="Direction">The unit vector towards the tip.</param>
internal sealed record SampleNeedle(Vector3D FirstDwellMm, Vector3D Direction, int DwellCount)
{
    public const double StepMm = 2.5;

    /// <summary>The needle's closed end, which the source cannot reach.</summary>
    public const double DeadSpaceMm = 5;

    public IEnumerable<Vector3D> DwellsMm => Enumerable.Range(0, DwellCount).Select(dwell => FirstDwellMm - Direction * (StepMm * dwell));

    public Vector3D[] PathFromTipMm => [FirstDwellMm + Direction * DeadSpaceMm, FirstDwellMm - Direction * (StepMm * DwellCount + 20)];
}

/// <summary>
/// Needles in a ring along the prostate's edge, a few around the urethra, and those at the back pushed on into the vesicles.
/// A hard implant has fewer, which stray further from where they were meant to go.
/// </summary>
internal static class SampleImplant
{
    private const double UrethraClearanceMm = 6;

    public static SampleNeedle[] Place(SampleAnatomy anatomy, bool hard, RandomStream random)
    {
        var radii = anatomy.RadiiMm;
        var ringCount = hard ? 11 : 14;
        var ring = Enumerable.Range(0, ringCount).Select(needle => double.SinCosPi(2 * (needle + 0.5) / ringCount - 0.5))
            .Select(angle => new Vector3D(0.8 * radii.X * angle.CosPi * (1 + 0.12 * angle.SinPi), 0.76 * radii.Y * angle.SinPi, 0));
        Vector3D[] inner = [new(8.5, -4, 0), new(-8.5, -4, 0), new(7, 6, 0), new(-7, 6, 0)];
        var (strayMm, tilt) = hard ? (1.7, 0.045) : (0.6, 0.015);
        var needles = new List<SampleNeedle>();
        foreach (var aim in ring.Concat(inner))
        {
            var centre = ClearOfUrethra(aim + new Vector3D(random.NextNormal(), random.NextNormal(), 0) * strayMm, anatomy);
            var direction = new Vector3D(tilt * random.NextNormal(), tilt * random.NextNormal(), 1).Normalized();
            var reachesVesicle = aim.Y > 0.3 * radii.Y;
            var depthMm = (reachesVesicle ? anatomy.VesicleCentreMm.Z + 4 : radii.Z + 1) + strayMm * random.NextNormal();
            needles.Add(new SampleNeedle(centre + direction * depthMm, direction, (int)((depthMm + radii.Z + (hard ? 12 : 6)) / SampleNeedle.StepMm) + 1));
        }

        return [.. needles];
    }

    private static Vector3D ClearOfUrethra(Vector3D centreMm, SampleAnatomy anatomy)
    {
        var away = centreMm - anatomy.UrethraAt(0);
        return away.Length >= UrethraClearanceMm ? centreMm : anatomy.UrethraAt(0) + away.Normalized() * UrethraClearanceMm;
    }
}
