using System.Numerics;

namespace Gomea.Brachytherapy.Review;

/// <summary>Marching squares: the lines along which a rectangle of values crosses a level, in pixel coordinates.</summary>
internal static class LevelLines
{
    public static List<List<Vector2>> Trace(SlicePixels pixels, float level)
    {
        var next = Link(pixels, level);
        var lines = new List<List<Vector2>>();

        // Lines that start on the border come first, so that none is entered halfway.
        foreach (var start in next.Keys.Except(next.Values).Concat(next.Keys).ToArray().Where(next.ContainsKey))
        {
            List<Vector2> line = [Crossing(pixels, start, level)];
            for (var edge = start; next.Remove(edge, out edge);)
            {
                line.Add(Crossing(pixels, edge, level));
            }

            lines.Add(line);
        }

        return lines;
    }

    // For each edge that a line crosses, the next one. An edge is twice its first pixel, plus 1 if it runs downwards.
    private static Dictionary<int, int> Link(SlicePixels pixels, float level)
    {
        var next = new Dictionary<int, int>();
        for (var cell = 0; cell < pixels.Columns * (pixels.Rows - 1); cell++)
        {
            if (cell % pixels.Columns == pixels.Columns - 1)
            {
                continue;
            }

            // Clockwise around the cell, a line runs from each edge that enters the high values to the next that leaves them.
            ReadOnlySpan<int> corners = [cell, cell + 1, cell + pixels.Columns + 1, cell + pixels.Columns];
            ReadOnlySpan<int> edges = [2 * corners[0], 2 * corners[1] + 1, 2 * corners[3], 2 * corners[0] + 1];
            for (var side = 0; side < 4; side++)
            {
                var exit = (side + 1) % 4;
                if (pixels.Values[corners[side]] < level && pixels.Values[corners[exit]] >= level)
                {
                    while (pixels.Values[corners[(exit + 1) % 4]] >= level)
                    {
                        exit = (exit + 1) % 4;
                    }

                    next[edges[side]] = edges[exit];
                }
            }
        }

        return next;
    }

    private static Vector2 Crossing(SlicePixels pixels, int edge, float level)
    {
        var (pixel, downwards) = (edge / 2, edge % 2 == 1);
        var (from, to) = (pixels.Values[pixel], pixels.Values[pixel + (downwards ? pixels.Columns : 1)]);
        return new Vector2(pixel % pixels.Columns, pixel / pixels.Columns) + (downwards ? Vector2.UnitY : Vector2.UnitX) * ((level - from) / (to - from));
    }
}
