namespace Gomea.Optimization.Indicators;

/// <summary>A balanced tree of bounding boxes over fixed points, for the distance to the nearest one.</summary>
internal sealed class NearestPointTree
{
    private const int LeafSize = 6;

    private readonly double[][] points;
    private readonly int width;
    private readonly bool onlyAbove;
    private readonly double[] low, high;
    private int lastNearest;

    /// <param name="points">At least one; they are reordered.</param>
    /// <param name="onlyAbove">Count only the coordinates in which a point lies above the query.</param>
    public NearestPointTree(double[][] points, bool onlyAbove)
    {
        (this.points, this.onlyAbove, width) = (points, onlyAbove, points[0].Length);
        var nodes = 4 * (points.Length / LeafSize + 1);
        (low, high) = (new double[nodes * width], new double[nodes * width]);
        Build(1, 0, points.Length, new double[points.Length]);
    }

    public double DistanceFrom(double[] query)
    {
        // Queries tend to come in order along a front, so the last answer is a tight first bound.
        var best = SquaredGap(query, points[lastNearest], points[lastNearest], 0);
        Search(query, 1, 0, points.Length, ref best);
        return Math.Sqrt(best);
    }

    private void Build(int node, int first, int end, double[] keys)
    {
        var widest = 0;
        for (var axis = 0; axis < width; axis++)
        {
            var at = node * width + axis;
            (low[at], high[at]) = (double.PositiveInfinity, double.NegativeInfinity);
            for (var i = first; i < end; i++)
            {
                (low[at], high[at]) = (Math.Min(low[at], points[i][axis]), Math.Max(high[at], points[i][axis]));
            }

            widest = high[at] - low[at] > high[node * width + widest] - low[node * width + widest] ? axis : widest;
        }

        if (end - first > LeafSize)
        {
            for (var i = first; i < end; i++)
            {
                keys[i] = points[i][widest];
            }

            Array.Sort(keys, points, first, end - first);
            Build(2 * node, first, (first + end) / 2, keys);
            Build(2 * node + 1, (first + end) / 2, end, keys);
        }
    }

    private void Search(double[] query, int node, int first, int end, ref double best)
    {
        if (SquaredGap(query, low, high, node * width) >= best)
        {
            return;
        }

        if (end - first > LeafSize)
        {
            Search(query, 2 * node, first, (first + end) / 2, ref best);
            Search(query, 2 * node + 1, (first + end) / 2, end, ref best);
            return;
        }

        for (var i = first; i < end; i++)
        {
            var gap = SquaredGap(query, points[i], points[i], 0);
            if (gap < best)
            {
                (best, lastNearest) = (gap, i);
            }
        }
    }

    private double SquaredGap(double[] query, double[] boxLow, double[] boxHigh, int offset)
    {
        var sum = 0.0;
        for (var axis = 0; axis < query.Length; axis++)
        {
            var gap = double.MaxNative(boxLow[offset + axis] - query[axis], onlyAbove ? 0 : double.MaxNative(0, query[axis] - boxHigh[offset + axis]));
            sum += gap * gap;
        }

        return sum;
    }
}
