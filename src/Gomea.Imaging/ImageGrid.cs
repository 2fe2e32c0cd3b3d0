namespace Gomea.Imaging;

/// <summary>
/// Where voxels lie, in LPS millimetres: world = origin + direction · (spacing ∘ index), with whole indices at voxel centres.
/// The direction is inverted as it is, so it need not be orthonormal.
/// </summary>
internal sealed class ImageGrid
{
    public ImageGrid(int sizeX, int sizeY, int sizeZ, Vector3D spacingMm, Vector3D originMm = default, Matrix3D? direction = null)
    {
        (SizeX, SizeY, SizeZ) = (sizeX, sizeY, sizeZ);
        (SpacingMm, OriginMm, Direction) = (spacingMm, originMm, direction ?? Matrix3D.Identity);
        StepsMm = Direction.ScaleColumns(spacingMm);
        InverseSteps = StepsMm.Inverse();
    }

    /// <summary>2 for a single slice, else 3.</summary>
    public int Dimension => SizeZ == 1 ? 2 : 3;

    public int SizeX { get; }

    public int SizeY { get; }

    public int SizeZ { get; }

    public int VoxelCount => SizeX * SizeY * SizeZ;

    public Vector3D SpacingMm { get; }

    /// <summary>The centre of the first voxel.</summary>
    public Vector3D OriginMm { get; }

    /// <summary>Its columns are the unit directions of the three index axes.</summary>
    public Matrix3D Direction { get; }

    /// <summary>Its columns are the steps from a voxel to the next along each axis.</summary>
    public Matrix3D StepsMm { get; }

    /// <summary>Takes a step in the world to a step in indices.</summary>
    public Matrix3D InverseSteps { get; }

    public Vector3D CentreMm => IndexToWorld(new Vector3D(SizeX - 1, SizeY - 1, SizeZ - 1) / 2);

    /// <summary>Whether this is a slice in the plane z = 0, so that two coordinates say everything.</summary>
    public bool IsFlat => SizeZ == 1 && OriginMm.Z == 0 && IsAxial && Direction.Z == Matrix3D.Identity.Z;

    /// <summary>For the result of <see cref="Flattened"/>, the slice as it lies in space.</summary>
    public ImageGrid? Unflattened { get; private init; }

    private bool IsAxial => Math.Abs(Direction.X.Z) < 1e-6 && Math.Abs(Direction.Y.Z) < 1e-6;

    public int Size(int axis) => axis == 0 ? SizeX : axis == 1 ? SizeY : SizeZ;

    public int Offset(int x, int y, int z) => (z * SizeY + y) * SizeX + x;

    /// <summary>The inverse of <see cref="Offset"/>.</summary>
    public Vector3D IndexOf(int offset) => new(offset % SizeX, offset / SizeX % SizeY, offset / (SizeX * SizeY));

    public Vector3D IndexToWorld(Vector3D index) => OriginMm + StepsMm * index;

    public Vector3D WorldToIndex(Vector3D pointMm) => InverseSteps * (pointMm - OriginMm);

    /// <summary>Whether a point lies in one of the voxels, each of which reaches half a step from its centre.</summary>
    public bool Contains(Vector3D pointMm)
    {
        var (x, y, z) = WorldToIndex(pointMm);
        return x >= -0.5 && x < SizeX - 0.5 && y >= -0.5 && y < SizeY - 0.5 && z >= -0.5 && z < SizeZ - 0.5;
    }

    /// <summary>Whether both have the same voxels in the same places, apart from rounding (a hundredth of a voxel).</summary>
    public bool Matches(ImageGrid other) =>
        (SizeX, SizeY, SizeZ) == (other.SizeX, other.SizeY, other.SizeZ)
        && new Vector3D[] { default, new(SizeX - 1, 0, 0), new(0, SizeY - 1, 0), new(0, 0, SizeZ - 1) }
            .All(corner => (WorldToIndex(other.IndexToWorld(corner)) - corner).Length < 0.01);

    /// <summary>
    /// The coordinates of a point in this slice's plane: x and y for an axial slice, else the distances along its rows and columns.
    /// </summary>
    public Vector3D ToPlane(Vector3D pointMm) =>
        IsAxial ? pointMm with { Z = 0 } : (Direction.Inverse() * pointMm) with { Z = 0 };

    /// <summary>A slice's grid in the coordinates of <see cref="ToPlane"/>; a volume's grid stays as it is.</summary>
    public ImageGrid Flattened() => Dimension == 3 || IsFlat
        ? this
        : new(SizeX, SizeY, 1, SpacingMm with { Z = 1 }, ToPlane(OriginMm), new(ToPlane(Direction.X), ToPlane(Direction.Y), Matrix3D.Identity.Z))
        {
            Unflattened = this,
        };
}
