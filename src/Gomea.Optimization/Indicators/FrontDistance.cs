namespace Gomea.Optimization.Indicators;

/// <summary>Mean distances between a front and a reference front, without normalisation. Points that are not finite are left out.</summary>
internal static class FrontDistance
{
    /// <summary>The mean distance from each reference point to the nearest point of the front; infinite for an empty front.</summary>
    public static double Igd(IReadOnlyList<double[]> front, IReadOnlyList<double[]> reference) => MeanNearest(reference, front, onlyWorse: false);

    /// <summary>As <see cref="Igd"/>, counting only the objectives in which the front's point is worse.</summary>
    public static double IgdPlus(IReadOnlyList<double[]> front, IReadOnlyList<double[]> reference) => MeanNearest(reference, front, onlyWorse: true);

    /// <summary>The mean distance from each point of the front to the nearest reference point.</summary>
    public static double Gd(IReadOnlyList<double[]> front, IReadOnlyList<double[]> reference) => MeanNearest(front, reference, onlyWorse: false);

    private static double MeanNearest(IReadOnlyList<double[]> from, IReadOnlyList<double[]> to, bool onlyWorse)
    {
        var targets = to.Where(IsFinite).ToArray();
        if (targets.Length == 0)
        {
            return double.PositiveInfinity;
        }

        var tree = new NearestPointTree(targets, onlyWorse);
        var (sum, count) = (0.0, 0);
        foreach (var point in from)
        {
            if (IsFinite(point))
            {
                (sum, count) = (sum + tree.DistanceFrom(point), count + 1);
            }
        }

        return count == 0 ? double.PositiveInfinity : sum / count;
    }

    private static bool IsFinite(double[] point) => Array.TrueForAll(point, double.IsFinite);
}
