using Gomea.Imaging;
using Gomea.Registration.Phantom.Mechanics;

namespace Gomea.Registration.Phantom;

/// <summary>The distance to a shape's surface, negative inside: a smoothed chamfer distance on the measuring lattice.</summary>
internal sealed class SurfaceDistance
{
    private const int Margin = 5;

    private readonly Cell low, size;
    private readonly float[] distances;

    public SurfaceDistance(Cell[] samples)
    {
        var (from, to) = Mask.Extent(samples.Select(cell => cell.ToVector()));
        (low, size) = (Cell.Holding(from - Margin * Vector3D.One, 1), Cell.Holding(to - from + (2 * Margin + 1) * Vector3D.One, 1));
        var inside = new bool[size.X * size.Y * size.Z];
        Array.ForEach(samples, cell => inside[Offset(cell) - Offset(low)] = true);
        var (inward, outward) = (Chamfer(inside, false), Chamfer(inside, true));
        distances = [.. inside.Select((isInside, at) => (float)Mask.SampleMm * (isInside ? 0.5f - inward[at] : outward[at] - 0.5f))];
        foreach (var step in (int[])[1, size.X, size.X * size.Y, 1, size.X, size.X * size.Y])
        {
            var before = distances.ToArray();
            for (var at = step; at < distances.Length - step; at++)
            {
                distances[at] = (before[at - step] + 2 * before[at] + before[at + step]) / 4;
            }
        }
    }

    /// <summary>Interpolated linearly. Well outside the shape it is infinite.</summary>
    public (double DistanceMm, Vector3D Slope) At(Vector3D pointMm)
    {
        var index = (pointMm - Mask.CentreOf(low)) / Mask.SampleMm;
        if (!(index.X >= 0 && index.Y >= 0 && index.Z >= 0 && index.X < size.X - 1 && index.Y < size.Y - 1 && index.Z < size.Z - 1))
        {
            return (double.PositiveInfinity, default);
        }

        var cell = Cell.Holding(index, 1);
        var ((u, v, w), at, row, layer) = (index - cell.ToVector(), Offset(cell), size.X, size.X * size.Y);

        // The value along an edge in x, and its slope; then the same across a face.
        (double Value, double X) Edge(int first) => (double.Lerp(distances[first], distances[first + 1], u), distances[first + 1] - distances[first]);
        (double Value, double X, double Y) Face(int first) =>
            (Edge(first), Edge(first + row)) is var (a, b) ? (double.Lerp(a.Value, b.Value, v), double.Lerp(a.X, b.X, v), b.Value - a.Value) : default;
        var (near, far) = (Face(at), Face(at + layer));
        return (double.Lerp(near.Value, far.Value, w), new Vector3D(double.Lerp(near.X, far.X, w), double.Lerp(near.Y, far.Y, w), far.Value - near.Value) / Mask.SampleMm);
    }

    private int Offset(Cell cell) => (cell.Z * size.Y + cell.Y) * size.X + cell.X;

    // In lattice steps, to the nearest cell of one kind. Steps that wrap around a row only join cells of the margin.
    private float[] Chamfer(bool[] inside, bool toInside)
    {
        var steps = Cell.Around(1).Select(step => (Offset: Offset(step), Length: (float)step.ToVector().Length)).Where(step => step.Offset < 0).ToArray();
        var found = Array.ConvertAll(inside, isInside => isInside == toInside ? 0 : 2f * Margin + size.X);
        var reach = -steps.Min(step => step.Offset);
        foreach (var sign in (int[])[1, -1])
        {
            for (var at = sign > 0 ? reach : found.Length - 1 - reach; (uint)at < found.Length; at += sign)
            {
                foreach (var (offset, length) in steps)
                {
                    found[at] = float.MinNative(found[at], found[at + sign * offset] + length);
                }
            }
        }

        return found;
    }
}
