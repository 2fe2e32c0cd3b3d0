namespace Gomea.Registration.Search;

/// <summary>
/// Keeps a search in the useful part of the front: solutions that gain at least half of what a good solution gains in
/// dissimilarity, and in guidance error, over not deforming at all. Deformation is not limited.
/// </summary>
internal sealed class Steering(double[] good, double[] undeformed)
{
    private readonly double[] limits = [.. good.Select((value, objective) =>
        objective == 1 ? double.PositiveInfinity : Math.Max(1.01 * value, (value + undeformed[objective]) / 2) + 1e-12)];

    /// <summary>0 inside, and otherwise below 1, so that one folded simplex is always worse.</summary>
    public double Violation(ReadOnlySpan<double> objectives)
    {
        var excess = 0.0;
        for (var objective = 0; objective < limits.Length; objective++)
        {
            excess += Math.Max(0, objectives[objective] / limits[objective] - 1);
        }

        return excess / (1 + excess);
    }
}
