using Gomea.Imaging;

namespace Gomea.Registration.Meshes;

/// <summary>A k-d tree in one array: the middle of each range splits it along its longest side.</summary>
internal sealed class PointTree
{
    private readonly Vector3D[] points;
    private readonly int[] numbers;
    private readonly byte[] axes;

    public PointTree(IEnumerable<Vector3D> source)
    {
        points = [.. source];
        numbers = [.. Enumerable.Range(0, points.Length)];
        axes = new byte[points.Length];
        Split(0, points.Length);
    }

    public IReadOnlyList<Vector3D> Points => points;

    /// <summary>Adds the numbers, in the order given at construction, of the points in a box.</summary>
    public void FindIn(in Box box, List<int> found) => FindIn(box, found, 0, points.Length);

    public Vector3D NearestTo(Vector3D point)
    {
        var nearest = (Node: 0, SquaredDistance: double.PositiveInfinity);
        Approach(point, 0, points.Length, ref nearest);
        return points[nearest.Node];
    }

    private void Split(int first, int end)
    {
        if (end - first < 2)
        {
            return;
        }

        var extent = Box.Around(points.AsSpan(first..end)).Extent;
        var axis = extent.X >= extent.Y && extent.X >= extent.Z ? 0 : extent.Y >= extent.Z ? 1 : 2;
        points.AsSpan(first..end).Sort(numbers.AsSpan(first..end), (a, b) => a[axis].CompareTo(b[axis]));
        var middle = (first + end) / 2;
        axes[middle] = (byte)axis;
        Split(first, middle);
        Split(middle + 1, end);
    }

    private void FindIn(in Box box, List<int> found, int first, int end)
    {
        while (first < end)
        {
            var middle = (first + end) / 2;
            var (axis, split) = (axes[middle], points[middle][axes[middle]]);
            if (box.Contains(points[middle]))
            {
                found.Add(numbers[middle]);
            }

            if (box.Low[axis] <= split)
            {
                FindIn(box, found, first, middle);
            }

            first = box.High[axis] >= split ? middle + 1 : end;
        }
    }

    private void Approach(Vector3D point, int first, int end, ref (int Node, double SquaredDistance) nearest)
    {
        if (first >= end)
        {
            return;
        }

        var middle = (first + end) / 2;
        var offset = point - points[middle];
        if (offset.Dot(offset) < nearest.SquaredDistance)
        {
            nearest = (middle, offset.Dot(offset));
        }

        var beyond = offset[axes[middle]];
        Approach(point, beyond < 0 ? first : middle + 1, beyond < 0 ? middle : end, ref nearest);
        if (beyond * beyond < nearest.SquaredDistance)
        {
            Approach(point, beyond < 0 ? middle + 1 : first, beyond < 0 ? end : middle, ref nearest);
        }
    }
}
