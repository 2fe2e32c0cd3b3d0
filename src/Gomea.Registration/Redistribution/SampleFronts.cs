using Gomea.Imaging;
using Gomea.Optimization.Randomness;

namespace Gomea.Registration.Redistribution;

/// <summary>Generated fronts, the same on every call. No point of one dominates another.</summary>
internal static class SampleFronts
{
    /// <summary>Like a registration's: objectives of very different scale, two of which mostly agree, and most points in one bend.</summary>
    public const string Irregular = "irregular";

    /// <summary>Four tight clusters on a convex surface.</summary>
    public const string Clustered = "clustered";

    /// <summary>An eighth of a sphere, covered at random.</summary>
    public const string Sphere = "sphere";

    /// <summary>A line through space, as when two objectives agree entirely.</summary>
    public const string Curve = "curve";

    public static double[][] Create(string name, int count)
    {
        var random = new RandomStream(7);
        Vector3D Normal() => new(random.NextNormal(), random.NextNormal(), random.NextNormal());
        Vector3D[] centres = [new(4, 1, 1), new(1, 3, 1), new(1, 1, 5), new(2, 2, 2)];
        Func<int, Vector3D> point = name switch
        {
            Irregular => _ => WeightedOptimum(Normal()),
            Clustered => index => Vector3D.One - OnSphere(centres[index % 4] + 0.15 * Normal()),
            Sphere => _ => OnSphere(Normal()),
            Curve => _ => OnCurve(Math.Pow(random.NextDouble(), 2)),
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };
        return [.. Enumerable.Range(0, count).Select(index => point(index).ToArray())];
    }

    private static Vector3D OnSphere(Vector3D direction) => new Vector3D(Math.Abs(direction.X), Math.Abs(direction.Y), Math.Abs(direction.Z)).Normalized();

    private static Vector3D OnCurve(double along) => new(along, Math.Pow(1 - along, 3), Math.Sqrt(along));

    /// <summary>The optimum of a weighted sum of three squared distances, as a search over weights would find it.</summary>
    private static Vector3D WeightedOptimum(Vector3D logWeights)
    {
        Vector3D[] targets = [new(1, 0, 0), new(0, 0, 0), new(0.85, 0.4, 0)];
        var weights = new Vector3D(Math.Exp(1.5 * logWeights.X), Math.Exp(1.5 * logWeights.Y - 1), Math.Exp(1.5 * logWeights.Z));
        var optimum = new Matrix3D(targets[0], targets[1], targets[2]) * weights / weights.Dot(Vector3D.One);
        double Distance(int target) => (optimum - targets[target]).Dot(optimum - targets[target]);
        return new Vector3D(200 + 3000 * Distance(0), 0.05 * Distance(1), 1 + 40 * Distance(2));
    }
}
