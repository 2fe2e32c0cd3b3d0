using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Algorithms.MultiObjective;

/// <summary>Distances between objective vectors, with each objective divided by its range in the current selection.</summary>
internal sealed class ObjectiveSpace(int objectiveCount)
{
    private const double Far = 1e100;

    private readonly double[] scales = new double[objectiveCount];
    private double[] gaps = [];

    public void Fit(ReadOnlySpan<double[]> points, ReadOnlySpan<int> chosen)
    {
        for (var axis = 0; axis < objectiveCount; axis++)
        {
            var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (var index in chosen)
            {
                if (double.IsFinite(points[index][axis]))
                {
                    (low, high) = (Math.Min(low, points[index][axis]), Math.Max(high, points[index][axis]));
                }
            }

            scales[axis] = high > low ? 1 / (high - low) : 1;
        }
    }

    /// <summary>Always finite: an undefined point is far from everything.</summary>
    public double SquaredDistance(double[] first, double[] second)
    {
        var sum = 0.0;
        for (var axis = 0; axis < scales.Length; axis++)
        {
            var gap = (first[axis] - second[axis]) * scales[axis];
            sum += gap * gap;
        }

        return sum < Far ? sum : Far;
    }

    public int Nearest(ReadOnlySpan<double[]> points, double[] to)
    {
        var (nearest, least) = (0, double.PositiveInfinity);
        for (var index = 0; index < points.Length; index++)
        {
            var distance = SquaredDistance(points[index], to);
            if (distance < least)
            {
                (nearest, least) = (index, distance);
            }
        }

        return nearest;
    }

    /// <summary>
    /// Scattered subset selection (dissertation 2.8.1): moves <paramref name="count"/> far-apart candidates to the start,
    /// beginning with the largest in a random objective and adding the farthest from all chosen so far.
    /// </summary>
    public void Scatter(ReadOnlySpan<double[]> points, Span<int> candidates, int count, ref RandomStream random)
    {
        gaps = gaps.Length < candidates.Length ? new double[2 * candidates.Length] : gaps;
        var axis = random.Next(objectiveCount);
        for (var i = 0; i < candidates.Length; i++)
        {
            gaps[i] = points[candidates[i]][axis];
        }

        for (var chosen = 0; chosen < count; chosen++)
        {
            var next = chosen;
            for (var i = chosen + 1; i < candidates.Length; i++)
            {
                next = gaps[i] > gaps[next] ? i : next;
            }

            (candidates[chosen], candidates[next], gaps[next]) = (candidates[next], candidates[chosen], gaps[chosen]);
            for (var i = chosen + 1; i < candidates.Length; i++)
            {
                var gap = SquaredDistance(points[candidates[i]], points[candidates[chosen]]);
                gaps[i] = chosen == 0 ? gap : Math.Min(gaps[i], gap);
            }
        }
    }
}
