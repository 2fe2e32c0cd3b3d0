namespace Gomea.Imaging.Points;

/// <summary>Landmarks or the points of a contour, in LPS millimetres.</summary>
/// <param name="Dimension">2 if the source gave only x and y (Z is then 0), else 3.</param>
internal sealed record PointList(IReadOnlyList<Vector3D> PointsMm, int Dimension)
{
    public int Count => PointsMm.Count;

    /// <summary>Whether the source says that these are outlines, whose points match no others one by one.</summary>
    public bool IsContour { get; init; }
}
