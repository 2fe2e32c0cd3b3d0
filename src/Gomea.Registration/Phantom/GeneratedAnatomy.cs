using Gomea.Imaging;

namespace Gomea.Registration.Phantom;

/// <summary>
/// A made-up pelvis: a bladder below a uterus that leans forward, and a tandem with ovoids that raises it. The target is
/// simulated from parameters that no search sees, on a finer mesh than the default.
/// </summary>
internal static class GeneratedAnatomy
{
    public const string Name = "generated";

    private const double TargetSideMm = 7;

    private static readonly ImageGrid Grid = new(76, 90, 92, 2 * Vector3D.One, new Vector3D(-75, -109, -23));
    private static readonly Lazy<PhantomCase> Made = new(Make);

    public static PhantomCase Case => Made.Value;

    internal static double[] Hidden => [2.5, 0.3, -0.35, 0.2, 5, 12, 24, 14, 0.6, 290];

    private static PhantomCase Make()
    {
        var uterus = Tube((new(0, 16, 4), 10), (new(0, 23, 35), 12), (new(0, 25, 62), 14), (new(-1, 18, 86), 16), (new(-3, 3, 106), 22), (new(-4, -9, 118), 23));
        var applicator = Tube((new(1, 13, -18), 4), (new(2, 21, 42), 4), (new(3, 23, 54), 11), (new(3, 24, 66), 3.5), (new(5, 21, 106), 3.5));
        static bool IsBladder(Vector3D p) => new Vector3D((p.X - 2) / 39, (p.Y + 22) / 30, (p.Z - 50 + 0.15 * (p.Y + 22)) / 27).Length <= 1;
        Mask[] source = [Draw(point => IsBladder(point) && !uterus(point)), Draw(uterus)];
        var tandem = Draw(applicator);
        var model = new PhantomModel(source, tandem, TargetSideMm);
        var target = SimulatedLabels.Of(model, model.Simulate(new PhantomParameters(Hidden))!, Grid)!.ToImage();
        return new PhantomCase(source, PhantomCase.OrgansIn(target, "target", [1], [2]), tandem);
    }

    private static Mask Draw(Func<Vector3D, bool> holds) => new(Name, Grid, [
        .. from z in Enumerable.Range(0, Grid.SizeZ) from y in Enumerable.Range(0, Grid.SizeY) from x in Enumerable.Range(0, Grid.SizeX) select holds(Grid.IndexToWorld(new Vector3D(x, y, z)))]);

    private static Func<Vector3D, bool> Tube(params (Vector3D Centre, double Radius)[] knots) => point =>
    {
        for (var knot = 1; knot < knots.Length && Math.Abs(point.X) < 30; knot++)
        {
            var (from, along) = (knots[knot - 1].Centre, knots[knot].Centre - knots[knot - 1].Centre);
            var share = Math.Clamp((point - from).Dot(along) / along.Dot(along), 0, 1);
            if ((point - from - share * along).Length <= double.Lerp(knots[knot - 1].Radius, knots[knot].Radius, share))
            {
                return true;
            }
        }

        return false;
    };
}
