using Gomea.Imaging;
using Gomea.Registration.Images;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;

namespace Gomea.Registration.Results;

/// <summary>A validation landmark: where it is in both images, and where the solution takes the fixed one.</summary>
internal sealed record LandmarkError(Vector3D FixedMm, Vector3D MovingMm, Vector3D MappedMm)
{
    public double ErrorMm => (MappedMm - MovingMm).Length;
}

/// <summary>How good a solution is by data that the search never saw. A measure without its data is null.</summary>
/// <param name="Dice">The mean over the labels, with the moving labels pulled back by nearest neighbour.</param>
/// <param name="ContourErrorMm">The mean distance from a mapped contour point to the other contour's nearest, both ways.</param>
/// <param name="FoldedVoxels">Fixed voxels, inside the mask, at which central differences of the map have no positive determinant.</param>
internal sealed record Accuracy(IReadOnlyList<LandmarkError> Landmarks, double? Dice, double? ContourErrorMm, int FoldedVoxels)
{
    /// <summary>The mean target registration error.</summary>
    public double? TreMm => Landmarks.Count == 0 ? null : Landmarks.Average(landmark => landmark.ErrorMm);

    public double? WorstTreMm => Landmarks.Count == 0 ? null : Landmarks.Max(landmark => landmark.ErrorMm);
}

/// <summary>The truth about an image pair, in world millimetres.</summary>
internal sealed record Validation
{
    /// <summary>Point i of one side matches point i of the other.</summary>
    public PointGroup? Landmarks { get; init; }

    public IReadOnlyList<PointGroup> Contours { get; init; } = [];

    public (VoxelImage Fixed, VoxelImage Moving)? Labels { get; init; }

    /// <param name="map">From fixed to moving.</param>
    /// <param name="mask">On <paramref name="fixedGrid"/>.</param>
    public Accuracy Measure(SpaceMap map, ImageGrid fixedGrid, VoxelImage? mask = null) => new(
        LandmarkErrors(map),
        Dice(map),
        ContourErrorMm(map),
        CountFoldedVoxels(map.On(fixedGrid), mask));

    public double? Dice(SpaceMap map) => Labels is var (inFixed, inMoving) ? Dice(map, inFixed, inMoving) : null;

    public double? ContourErrorMm(SpaceMap map) =>
        Contours.Count == 0 ? null : Contours.Average(contour => ContourErrorMm(map.Apply(contour.Fixed), map.Inverse.Apply(contour.Moving), contour));

    /// <summary>For an estimate of Dice: the same truth with an even subsample of the fixed labels, as alike in its spacings as can be.</summary>
    public Validation Subsampled(int mostVoxels)
    {
        if (Labels is not var (inFixed, inMoving))
        {
            return this;
        }

        var grid = inFixed.Grid;
        int[] strides = [1, 1, 1];
        int Size(int axis) => (grid.Size(axis) + strides[axis] - 1) / strides[axis];
        while (Size(0) * Size(1) * Size(2) > mostVoxels)
        {
            strides[Enumerable.Range(0, 3).Where(axis => Size(axis) > 1).MinBy(axis => (strides[axis] + 1) * grid.SpacingMm[axis])]++;
        }

        var spacingMm = new Vector3D(strides[0] * grid.SpacingMm.X, strides[1] * grid.SpacingMm.Y, strides[2] * grid.SpacingMm.Z);
        var sample = VoxelImage.Zeros(new ImageGrid(Size(0), Size(1), Size(2), spacingMm, grid.OriginMm, grid.Direction));
        for (var voxel = 0; voxel < sample.Voxels.Length; voxel++)
        {
            var index = sample.Grid.IndexOf(voxel);
            sample.Voxels[voxel] = inFixed[(int)index.X * strides[0], (int)index.Y * strides[1], (int)index.Z * strides[2]];
        }

        return this with { Labels = (sample, inMoving) };
    }

    public LandmarkError[] LandmarkErrors(SpaceMap map) =>
        Landmarks is null ? [] : [.. map.Apply(Landmarks.Fixed).Select((mapped, i) => new LandmarkError(Landmarks.Fixed[i], Landmarks.Moving[i], mapped))];

    /// <summary>The error of a pair of contours, given where the points of each map in the other image.</summary>
    public static double ContourErrorMm(IReadOnlyList<Vector3D> mappedFixed, IReadOnlyList<Vector3D> mappedMoving, PointGroup contour) =>
        DistancesMm(mappedFixed, contour.Moving).Concat(DistancesMm(mappedMoving, contour.Fixed)).Average();

    /// <summary>From each point to the nearest target.</summary>
    public static IEnumerable<double> DistancesMm(IReadOnlyList<Vector3D> points, IReadOnlyList<Vector3D> targets)
    {
        var tree = new PointTree(targets);
        return points.Select(point => (point - tree.NearestTo(point)).Length);
    }

    private static double Dice(SpaceMap map, VoxelImage inFixed, VoxelImage inMoving)
    {
        var (gridMap, targets) = (map.On(inFixed.Grid), new Vector3D[inFixed.Grid.SizeX * inFixed.Grid.SizeY]);
        var overlap = new LabelOverlap();
        for (var z = 0; z < inFixed.Grid.SizeZ; z++)
        {
            gridMap.MapSlice(z, targets);
            for (var i = 0; i < targets.Length; i++)
            {
                overlap.Add(inFixed.Voxels[z * targets.Length + i], inMoving.NearestTo(targets[i]));
            }
        }

        return overlap.MeanDice;
    }

    private static int CountFoldedVoxels(SpaceMap.GridMap map, VoxelImage? mask)
    {
        var grid = map.Grid;
        var (width, area, orientation) = (grid.SizeX, grid.SizeX * grid.SizeY, Math.Sign(grid.StepsMm.Determinant));
        Vector3D[][] slices = [new Vector3D[area], new Vector3D[area], new Vector3D[area]];
        var folded = 0;
        map.MapSlice(0, slices[0]);
        for (var z = 0; z < grid.SizeZ; z++)
        {
            var next = Math.Min(z + 1, grid.SizeZ - 1);
            map.MapSlice(next, slices[next % 3]);
            var (below, here, above) = (slices[Math.Max(z - 1, 0) % 3], slices[z % 3], slices[next % 3]);
            for (var i = 0; i < area; i++)
            {
                if (mask is null || mask.Voxels[z * area + i] != 0)
                {
                    var x = i % width;
                    var alongX = here[x < width - 1 ? i + 1 : i] - here[x > 0 ? i - 1 : i];
                    var alongY = here[i + width < area ? i + width : i] - here[i >= width ? i - width : i];
                    var alongZ = grid.SizeZ == 1 ? grid.StepsMm.Z : above[i] - below[i];
                    folded += orientation * alongX.Dot(alongY.Cross(alongZ)) <= 0 ? 1 : 0;
                }
            }
        }

        return folded;
    }
}
