namespace Gomea.Brachytherapy.Protocols;

/// <summary>The least coverage and least sparing indices (dissertation 5.2.4).</summary>
internal static class LeastIndex
{
    private const double Lambda = 10;

    /// <summary>The least margin among the goals of a role, and their mean in which each weighs λ times the next better one.</summary>
    /// <param name="margins">One for each goal.</param>
    public static (double Plain, double Weighted) Of(CriterionRole role, IReadOnlyList<Goal> goals, ReadOnlySpan<double> margins)
    {
        Span<double> sorted = stackalloc double[Protocol.MostCriteria];
        var count = 0;
        for (var goal = 0; goal < goals.Count; goal++)
        {
            if (goals[goal].Role == role)
            {
                sorted[count++] = margins[goal];
            }
        }

        sorted[..count].Sort();
        double sum = 0, weights = 0, weight = 1;
        foreach (var margin in sorted[..count])
        {
            (sum, weights, weight) = (sum + weight * margin, weights + weight, weight / Lambda);
        }

        return count == 0 ? (double.NaN, double.NaN) : (sorted[0], sum / weights);
    }
}
