namespace Gomea.Analysis.Statistics;

/// <summary>A rectangle in which one set of runs attains more often than another.</summary>
/// <param name="Difference">The first set's share of runs that attain it, minus the second's.</param>
internal readonly record struct AttainmentCell(double Left, double Right, double Bottom, double Top, double Difference);

/// <summary>The empirical attainment function of runs with two minimized objectives (Grunert da Fonseca, Fonseca and Hall, 2001).</summary>
internal static class Attainment
{
    /// <summary>The corners of the region that at least <paramref name="level"/> of the runs attain, by rising first objective.</summary>
    public static IReadOnlyList<double[]> Surface(IReadOnlyList<IReadOnlyList<double[]>> fronts, int level)
    {
        List<double[]> corners = [];
        var sorted = Unattained(fronts.Count);
        var lowest = Unattained(fronts.Count);
        var points = Sweep(fronts);
        for (var index = 0; index < points.Length; index++)
        {
            var (x, y, run) = points[index];
            if (y < lowest[run])
            {
                var place = Array.BinarySearch(sorted, lowest[run]);
                for (; place > 0 && sorted[place - 1] > y; place--)
                {
                    sorted[place] = sorted[place - 1];
                }

                sorted[place] = lowest[run] = y;
            }

            var isLastAtX = index + 1 == points.Length || points[index + 1].X > x;
            if (isLastAtX && sorted[level - 1] < (corners.Count == 0 ? double.PositiveInfinity : corners[^1][1]))
            {
                corners.Add([x, sorted[level - 1]]);
            }
        }

        return corners;
    }

    /// <summary>
    /// Where two sets of runs differ, up to a corner. Each strip holds what is true at its left edge, so the cells are exact if
    /// the points have no more than <paramref name="mostStrips"/> values of the first objective.
    /// </summary>
    public static IReadOnlyList<AttainmentCell> Difference(
        IReadOnlyList<IReadOnlyList<double[]>> first, IReadOnlyList<IReadOnlyList<double[]>> second, double[] corner, int mostStrips)
    {
        var points = Sweep([.. first, .. second]);
        var edges = Grid.Over(points.Select(point => point.X).Where(x => x < corner[0]), mostStrips, logarithmic: false);
        var lowest = Unattained(first.Count + second.Count);
        List<AttainmentCell> cells = [];
        for (int strip = 0, next = 0; strip < edges.Length; strip++)
        {
            for (; next < points.Length && points[next].X <= edges[strip]; next++)
            {
                lowest[points[next].Run] = Math.Min(lowest[points[next].Run], points[next].Y);
            }

            var right = strip + 1 < edges.Length ? edges[strip + 1] : corner[0];
            var rising = lowest.Index().Where(run => run.Item < corner[1]).OrderBy(run => run.Item).ToList();
            long lead = 0;
            for (var place = 0; place < rising.Count; place++)
            {
                lead += rising[place].Index < first.Count ? second.Count : -first.Count;
                var top = place + 1 < rising.Count ? rising[place + 1].Item : corner[1];
                if (lead != 0 && top > rising[place].Item)
                {
                    cells.Add(new AttainmentCell(edges[strip], right, rising[place].Item, top, (double)lead / (first.Count * second.Count)));
                }
            }
        }

        return cells;
    }

    private static double[] Unattained(int runs) => [.. Enumerable.Repeat(double.PositiveInfinity, runs)];

    private static (double X, double Y, int Run)[] Sweep(IReadOnlyList<IReadOnlyList<double[]>> fronts) =>
    [
        .. fronts.SelectMany((front, run) => front.Select(point => (X: point[0], Y: point[1], Run: run)))
            .Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))
            .OrderBy(point => point.X),
    ];
}
