namespace Gomea.Imaging.Points;

/// <summary>Landmarks or the points of a contour, in LPS millimetres.</summary>
/// <param name="Dimension">2 if the source gave only x and y (Z is then 0), else 3.</param>
internal sealed record PointList(IReadOnlyList<Vector3D> PointsMm, int Dimension)
{
    public int Count => PointsMm.Count;

    /// <summary>Whether the source says that these are outlines, whose points match no others one by one.</summary>
    public bool IsContour { get; init; }

    /// <summary>For each point, the structure or curve that it belongs to, if the source keeps several apart.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>What reading changed or noticed, in sentences for the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public PointList WithNote(string note) => this with { Notes = [.. Notes, note] };
}
