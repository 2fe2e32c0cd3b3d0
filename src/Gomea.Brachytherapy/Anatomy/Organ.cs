using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Optimization.Randomness;

namespace Gomea.Brachytherapy.Anatomy;

/// <summary>How dose calculation points are spread over an organ.</summary>
internal enum PointPattern
{
    /// <summary>A low-discrepancy sequence with a random shift, whose indices err far less for the same number of points.</summary>
    Even,

    /// <summary>Independent points, as in the dissertation.</summary>
    Random,
}

/// <summary>A volume for which indices are computed: one or more structures, less any that are cut out of it.</summary>
internal sealed class Organ
{
    private const int PointsForVolume = 100_000;
    private const double LeastRemainder = 0.05;

    // The powers of 1 / g for the root g of x⁴ = x + 1, whose multiples fill the unit cube evenly.
    private static readonly Vector3D Step = new(0.8191725133961645, 0.6710436067037893, 0.5497004779019703);

    private readonly IReadOnlyList<Solid> cutOut;
    private readonly double[] volumeUpTo;

    /// <param name="name">What the protocol calls it.</param>
    /// <param name="title">What the structure set calls it.</param>
    public Organ(string name, string title, IReadOnlyList<Solid> parts, IReadOnlyList<Solid>? cutOut = null)
    {
        (Name, Title, Parts, this.cutOut) = (name, title, parts, cutOut ?? []);
        var volumeCc = 0.0;
        volumeUpTo = [.. parts.Select(part => volumeCc += part.VolumeCc)];
        var remainder = parts.Count == 1 && this.cutOut.Count == 0
            ? 1
            : UnitPoints(PointPattern.Even, 0).Take(PointsForVolume).Count(unit => PointAt(unit) is not null) / (double)PointsForVolume;
        VolumeCc = remainder >= LeastRemainder ? volumeCc * remainder : throw new InputException($"Almost nothing is left of '{title}' without the structures that overlap it.");
    }

    public string Name { get; }

    public string Title { get; }

    public IReadOnlyList<Solid> Parts { get; }

    public double VolumeCc { get; }

    /// <summary>Points that each stand for the same volume.</summary>
    public Vector3D[] Sample(int count, PointPattern pattern, ulong seed) =>
        [.. UnitPoints(pattern, seed).Select(PointAt).Where(point => point is not null).Select(point => point!.Value).Take(count)];

    public bool IsWithin(Vector3D pointMm, double marginMm) => Parts.Any(part => part.IsWithin(pointMm, marginMm));

    private static IEnumerable<Vector3D> UnitPoints(PointPattern pattern, ulong seed)
    {
        var random = new RandomStream(seed);
        var point = new Vector3D(random.NextDouble(), random.NextDouble(), random.NextDouble());
        while (true)
        {
            yield return point;
            point = pattern == PointPattern.Even ? point + Step : new(random.NextDouble(), random.NextDouble(), random.NextDouble());
            point -= new Vector3D(Math.Floor(point.X), Math.Floor(point.Y), Math.Floor(point.Z));
        }
    }

    // Null where the point is cut out, or belongs to an earlier part as well.
    private Vector3D? PointAt(Vector3D unit)
    {
        var (index, share) = Shares.Pick(volumeUpTo, unit.X);
        var point = Parts[index].PointAt(unit with { X = share });
        return AnyContains(Parts, index, point) || AnyContains(cutOut, cutOut.Count, point) ? null : point;
    }

    private static bool AnyContains(IReadOnlyList<Solid> solids, int count, Vector3D pointMm)
    {
        for (var index = 0; index < count; index++)
        {
            if (solids[index].Contains(pointMm))
            {
                return true;
            }
        }

        return false;
    }
}
