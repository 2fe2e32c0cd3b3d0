using Gomea.Imaging;

namespace Gomea.Registration.Results;

/// <summary>
/// A slice of the fixed image's grid, at an index along one of its axes. Its columns and rows run along the other two axes,
/// in their order. A 2D image has the one slice (2, 0).
/// </summary>
/// <param name="Axis">0, 1 or 2: for an axial volume, a sagittal, a coronal or an axial slice.</param>
internal readonly record struct SlicePlane(int Axis, int Index)
{
    /// <summary>A longer side is subsampled, as no screen would show the rest.</summary>
    private const int MostPixelsAlong = 1024;

    public int ColumnAxis => Axis == 0 ? 1 : 0;

    public int RowAxis => Axis == 2 ? 1 : 2;

    /// <summary>The slice as a grid of its own, where it lies in the world.</summary>
    public ImageGrid In(ImageGrid volume)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)Axis, 2u);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)Index, (uint)volume.Size(Axis));
        var (spacingMm, direction) = (volume.SpacingMm, volume.Direction);
        int Step(int axis) => (volume.Size(axis) - 1) / MostPixelsAlong + 1;
        int Pixels(int axis) => (volume.Size(axis) - 1) / Step(axis) + 1;
        return new ImageGrid(
            Pixels(ColumnAxis), Pixels(RowAxis), 1,
            new Vector3D(spacingMm[ColumnAxis] * Step(ColumnAxis), spacingMm[RowAxis] * Step(RowAxis), spacingMm[Axis]),
            volume.OriginMm + volume.StepsMm.Column(Axis) * Index,
            new Matrix3D(direction.Column(ColumnAxis), direction.Column(RowAxis), direction.Column(Axis)));
    }

    /// <summary>An image's own voxels on the slice, row after row.</summary>
    public float[] Cut(VoxelImage image) => Warping.Sample(image, CentresMm(image.Grid), Interpolation.Nearest);

    public Vector3D[] CentresMm(ImageGrid volume)
    {
        var grid = In(volume);
        return [.. Enumerable.Range(0, grid.VoxelCount).Select(pixel => grid.IndexToWorld(grid.IndexOf(pixel)))];
    }
}
