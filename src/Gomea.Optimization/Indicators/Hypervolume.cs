namespace Gomea.Optimization.Indicators;

/// <summary>
/// The exact volume that points dominate below a reference point: by a sweep for two and three objectives, and above
/// that by the WFG algorithm (While, Bradstreet and Barone, 2012), whose time grows steeply with the objectives.
/// </summary>
internal static class Hypervolume
{
    /// <summary>Points that are not finite and strictly below the reference point add nothing.</summary>
    public static double Of(IReadOnlyList<double[]> points, IReadOnlyList<double> referencePoint)
    {
        var reference = referencePoint.ToArray();
        var inside = points.Where(point => point.Zip(reference).All(pair => double.IsFinite(pair.First) && pair.First < pair.Second));
        return Volume([.. inside], reference, reference.Length);
    }

    // Over the first `width` objectives. Sorted by the last of them, each point adds a slab that reaches to the reference.
    private static double Volume(List<double[]> points, double[] reference, int width)
    {
        var last = width - 1;
        points.Sort((a, b) => a[last].CompareTo(b[last]));
        var (volume, left, staircase) = (0.0, reference[0], new List<(double X, double Y)>());
        for (var i = 0; i < points.Count; i++)
        {
            var point = points[i];
            var gain = width switch
            {
                1 => i == 0 ? 1 : 0,
                2 => Math.Max(0, left - point[0]),
                3 => AddStep(staircase, point[0], point[1], reference),
                _ => Exclusive(points, i, reference, last),
            };
            left = Math.Min(left, point[0]);
            volume += gain * (reference[last] - point[last]);
        }

        return volume;
    }

    // The area that a point adds to a staircase, which is sorted by rising x and falling y.
    private static double AddStep(List<(double X, double Y)> staircase, double x, double y, double[] reference)
    {
        var first = ~staircase.BinarySearch((x, double.NegativeInfinity));
        var top = first > 0 ? staircase[first - 1].Y : reference[1];
        if (top <= y)
        {
            return 0;
        }

        var (area, left, end) = (0.0, x, first);
        for (; end < staircase.Count && staircase[end].Y >= y; end++)
        {
            area += (staircase[end].X - left) * (top - y);
            (left, top) = staircase[end];
        }

        area += ((end < staircase.Count ? staircase[end].X : reference[0]) - left) * (top - y);
        staircase.RemoveRange(first, end - first);
        staircase.Insert(first, (x, y));
        return area;
    }

    // What a point dominates in the first `width` objectives and no point before it does.
    private static double Exclusive(List<double[]> points, int index, double[] reference, int width)
    {
        var (point, box, overlaps) = (points[index], 1.0, new List<double[]>());
        for (var axis = 0; axis < width; axis++)
        {
            box *= reference[axis] - point[axis];
        }

        foreach (var other in points.Take(index))
        {
            var overlap = new double[width];
            for (var axis = 0; axis < width; axis++)
            {
                overlap[axis] = Math.Max(point[axis], other[axis]);
            }

            if (!overlaps.Exists(kept => Dominance.Covers(kept, overlap)))
            {
                overlaps.RemoveAll(kept => Dominance.Covers(overlap, kept));
                overlaps.Add(overlap);
            }
        }

        return box - Volume(overlaps, reference, width);
    }
}
