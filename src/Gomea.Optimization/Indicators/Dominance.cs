namespace Gomea.Optimization.Indicators;

/// <summary>Pareto dominance between points whose objectives are all minimized.</summary>
internal static class Dominance
{
    /// <summary>Whether <paramref name="first"/> is at least as good in every objective.</summary>
    public static bool Covers(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        for (var i = 0; i < first.Length; i++)
        {
            if (!(first[i] <= second[i]))
            {
                return false;
            }
        }

        return true;
    }

    public static bool Dominates(ReadOnlySpan<double> first, ReadOnlySpan<double> second) => Covers(first, second) && !Covers(second, first);

    /// <summary>The indices of the points that no other dominates, in order of the first objective. Of equal points the first stays; a point with NaN never does.</summary>
    public static int[] NonDominated(IReadOnlyList<double[]> points)
    {
        List<int> front = [];
        var order = Enumerable.Range(0, points.Count).Where(index => !points[index].Any(double.IsNaN))
            .OrderBy(index => points[index], Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b)));
        foreach (var index in order)
        {
            // With two objectives, the last point kept is the best so far in the second.
            var (point, isCovered) = (points[index], false);
            for (var kept = front.Count - 1; !isCovered && kept >= (point.Length == 2 ? Math.Max(0, front.Count - 1) : 0); kept--)
            {
                isCovered = Covers(points[front[kept]], point);
            }

            if (!isCovered)
            {
                front.Add(index);
            }
        }

        return [.. front];
    }
}
