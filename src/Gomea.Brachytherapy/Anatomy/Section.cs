using System.Numerics;

namespace Gomea.Brachytherapy.Anatomy;

/// <summary>
/// The area that the contours of one plane enclose, cut into trapezoids between the heights of their corners. A point is
/// inside if an odd number of contours surround it, which makes holes and islands.
/// </summary>
internal sealed class Section
{
    private readonly Trapezoid[] trapezoids;
    private readonly double[] areaUpTo;
    private readonly (Vector2 From, Vector2 To)[] edges;
    private readonly double[] heights;
    private readonly int[] bandStarts;

    /// <param name="budget">The crossings of edges and bands that may still be made; below 0 afterwards if they did not suffice.</param>
    public Section(IReadOnlyList<Vector2[]> polygons, ref long budget)
    {
        Polygons = polygons;
        edges = [.. polygons.SelectMany(polygon => polygon.Select((corner, index) => (corner, polygon[(index + 1) % polygon.Length])))];
        heights = [.. edges.Select(edge => (double)edge.From.Y).Distinct().Order()];
        budget -= edges.Sum(edge => (long)Math.Abs(Band(edge.From.Y) - Band(edge.To.Y)));
        bandStarts = new int[heights.Length];
        trapezoids = budget >= 0 ? Cut() : [];
        var area = 0.0;
        areaUpTo = [.. trapezoids.Select(trapezoid => area += trapezoid.Area)];
        AreaMm2 = area;
    }

    public IReadOnlyList<Vector2[]> Polygons { get; }

    public double AreaMm2 { get; }

    /// <summary>Maps the unit square onto the section, and keeps areas in proportion.</summary>
    public (double X, double Y) PointAt(double u, double v)
    {
        var (index, share) = Shares.Pick(areaUpTo, u);
        return trapezoids[index].PointAt(share, v);
    }

    public bool Contains(double x, double y)
    {
        if (y < heights[0] || y >= heights[^1])
        {
            return false;
        }

        var band = Band(y);
        for (var index = bandStarts[band]; index < bandStarts[band + 1]; index++)
        {
            if (trapezoids[index].Spans(x, y))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>0 inside.</summary>
    public double DistanceMm(double x, double y)
    {
        var point = new Vector2((float)x, (float)y);
        return Contains(x, y) ? 0 : edges.Min(edge =>
        {
            var along = edge.To - edge.From;
            var share = along == default ? 0 : Math.Clamp(Vector2.Dot(point - edge.From, along) / along.LengthSquared(), 0, 1);
            return Vector2.Distance(point, edge.From + along * share);
        });
    }

    private int Band(double y) => Array.BinarySearch(heights, y) is var found && found >= 0 ? found : ~found - 1;

    private Trapezoid[] Cut()
    {
        var crossings = heights.Select(_ => new List<(double Bottom, double Top)>()).ToArray();
        foreach (var (from, to) in edges)
        {
            double XAt(double y) => from.X + ((double)to.X - from.X) * (y - from.Y) / ((double)to.Y - from.Y);
            for (int band = Band(Math.Min(from.Y, to.Y)), end = Band(Math.Max(from.Y, to.Y)); band < end; band++)
            {
                crossings[band].Add((XAt(heights[band]), XAt(heights[band + 1])));
            }
        }

        var pieces = new List<Trapezoid>();
        for (var band = 0; band < heights.Length - 1; band++)
        {
            foreach (var sides in crossings[band].OrderBy(side => side.Bottom + side.Top).Chunk(2))
            {
                var (left, right) = (sides[0], sides[1]);
                pieces.Add(new(heights[band], heights[band + 1] - heights[band], left.Bottom, left.Top, Math.Max(0, right.Bottom - left.Bottom), Math.Max(0, right.Top - left.Top)));
            }

            bandStarts[band + 1] = pieces.Count;
        }

        return [.. pieces];
    }

    private readonly record struct Trapezoid(double Bottom, double Height, double BottomLeft, double TopLeft, double BottomWidth, double TopWidth)
    {
        public double Area => Height * (BottomWidth + TopWidth) / 2;

        public (double X, double Y) PointAt(double shareOfArea, double across)
        {
            var width = Math.Sqrt(double.Lerp(BottomWidth * BottomWidth, TopWidth * TopWidth, shareOfArea));
            var up = BottomWidth + width > 0 ? shareOfArea * (BottomWidth + TopWidth) / (BottomWidth + width) : 0;
            return (double.Lerp(BottomLeft, TopLeft, up) + across * width, Bottom + up * Height);
        }

        public bool Spans(double x, double y)
        {
            var up = (y - Bottom) / Height;
            var fromLeft = x - double.Lerp(BottomLeft, TopLeft, up);
            return fromLeft >= 0 && fromLeft < double.Lerp(BottomWidth, TopWidth, up);
        }
    }
}
