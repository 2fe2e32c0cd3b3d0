using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Registration.Meshes;

namespace Gomea.Registration;

/// <summary>Where the meshes lie and how fine they are. It follows from the fixed image's geometry and mask alone.</summary>
internal sealed class MeshPlan
{
    public const int MostCells = 120_000;

    private const double VoxelsPerCellInPlane = 2.5;
    private const double VoxelsPerCellInSpace = 3.5;
    private const int MostDefaultCellsInSpace = 16_000;
    private const int MostDefaultCellsInPlane = 12_000;
    private const int FewestDetailsAcross = 12;
    private const int FewestDefaultCellsAlong = 8;

    private readonly Lazy<Lattice[]> lattices;
    private readonly MeshKind meshKind;

    /// <exception cref="InputException">The input or the settings allow no mesh.</exception>
    public MeshPlan(RegistrationInput input, RegistrationSettings settings)
    {
        var grid = input.Fixed.Grid;
        CheckImages(grid, input.Moving.Grid);
        MeshToWorld = new AffineMap(grid.Direction, default);
        Core = CoreOf(grid, input.FixedMask, MeshToWorld.Inverse());
        CoarsestResolutionMm = Core.Extent.ToArray(grid.Dimension).Order().ElementAt(grid.Dimension - 2) / FewestDetailsAcross;
        meshKind = settings.Mesh;

        var cellsAlong = settings.GridPoints - 1 ?? DefaultCellsAlong(grid);
        LevelCount = settings.Levels ?? DefaultLevels(cellsAlong, exact: settings.GridPoints is not null, grid);
        var division = 1 << (LevelCount - 1);
        if (settings.GridPoints is { } points && cellsAlong % division != 0)
        {
            throw new InputException($"With {LevelCount} levels, gridPoints must be one more than a multiple of {division}, and {points} is not.");
        }

        var coarseCellMm = Core.LongestSide / cellsAlong * division;
        int[] coarsest = [.. Core.Extent.ToArray(grid.Dimension).Select(sideMm => Math.Max(1, (int)Math.Round(sideMm / coarseCellMm)))];
        var cellCount = coarsest.Aggregate(1.0, (product, count) => product * count * division);
        if (cellCount > MostCells)
        {
            throw new InputException($"The mesh would have {cellCount:0} cells, and the limit is {MostCells}. Lower gridPoints or levels.");
        }

        GridPoints = coarsest.Max() * division + 1;
        lattices = new(() => [.. Enumerable.Range(0, LevelCount).Select(level => new Lattice(Core, [.. coarsest.Select(count => count << level)]))]);
    }

    /// <summary>Mesh space is the world along the fixed image's axes; for an axial image the two are the same.</summary>
    public AffineMap MeshToWorld { get; }

    /// <summary>The box of the fixed image's voxel centres, or of its mask with a margin.</summary>
    public Box Core { get; }

    /// <summary>Images that are smoothed beyond this have too little left to register.</summary>
    public double CoarsestResolutionMm { get; }

    public int LevelCount { get; }

    /// <summary>The vertices along the longest side of the finest mesh.</summary>
    public int GridPoints { get; }

    /// <summary>Coarsest first.</summary>
    public IReadOnlyList<Lattice> Lattices => lattices.Value;

    /// <summary>The variables of a reported solution, which lies on the finest lattice.</summary>
    public MeshVariables Variables => field ??= new MeshVariables(Lattices[^1], meshKind);

    private static void CheckImages(ImageGrid inFixed, ImageGrid inMoving)
    {
        if (inFixed.Dimension != inMoving.Dimension)
        {
            throw new InputException($"The fixed image is {inFixed.Dimension}D and the moving image is {inMoving.Dimension}D. Both must be slices, or both volumes.");
        }

        foreach (var (name, grid) in new[] { ("fixed", inFixed), ("moving", inMoving) })
        {
            if (Math.Min(grid.SizeX, grid.SizeY) < 4)
            {
                throw new InputException($"The {name} image has {grid.SizeX} × {grid.SizeY} voxels in a slice. Registration needs at least 4 × 4.");
            }
        }
    }

    private static Box CoreOf(ImageGrid grid, VoxelImage? mask, AffineMap worldToMesh)
    {
        const double MarginVoxels = 3;
        var voxels = new Box(default, new Vector3D(grid.SizeX - 1, grid.SizeY - 1, grid.SizeZ - 1));
        if (mask is not null)
        {
            voxels = MaskedVoxels(mask).Widened(Vector3D.One * MarginVoxels).Within(voxels);
        }

        return new Box(worldToMesh.Apply(grid.IndexToWorld(voxels.Low)), worldToMesh.Apply(grid.IndexToWorld(voxels.High)));
    }

    private static Box MaskedVoxels(VoxelImage mask)
    {
        var (grid, box) = (mask.Grid, Box.Empty);
        for (var row = 0; row < grid.SizeY * grid.SizeZ; row++)
        {
            var values = mask.Voxels.AsSpan(row * grid.SizeX, grid.SizeX);
            if (values.IndexOfAnyExcept(0) is var first and >= 0)
            {
                var (z, y) = Math.DivRem(row, grid.SizeY);
                box = box.Including(new Vector3D(first, y, z)).Including(new Vector3D(values.LastIndexOfAnyExcept(0), y, z));
            }
        }

        return box != Box.Empty ? box : throw new InputException("The fixed mask holds no voxel of the fixed image.");
    }

    private int DefaultLevels(int cellsAlong, bool exact, ImageGrid grid)
    {
        var tiers = 1 + Math.Log2(CoarsestResolutionMm / grid.SpacingMm.ToArray(grid.Dimension).Min());
        var (levels, most) = (1, Math.Min((int)tiers, grid.Dimension == 2 ? 4 : 3));
        while (levels < most && cellsAlong >> levels >= 3 && (!exact || cellsAlong % (1 << levels) == 0))
        {
            levels++;
        }

        return levels;
    }

    private int DefaultCellsAlong(ImageGrid grid)
    {
        double Measure(Vector3D sides) => sides.ToArray(grid.Dimension).Aggregate((a, b) => a * b);
        var (voxelsPerCell, mostCells) = grid.Dimension == 2 ? (VoxelsPerCellInPlane, MostDefaultCellsInPlane) : (VoxelsPerCellInSpace, MostDefaultCellsInSpace);
        var cells = Math.Min(Measure(Core.Extent) / Measure(grid.SpacingMm * voxelsPerCell), mostCells);
        var cellMm = Math.Pow(Measure(Core.Extent) / cells, 1.0 / grid.Dimension);

        // A slab of a few slices still gets four cells across, so it must get fewer along.
        var mostAlong = grid.Dimension == 2 ? int.MaxValue : 64;
        return Math.Clamp((int)Math.Round(Core.LongestSide / cellMm), FewestDefaultCellsAlong, mostAlong);
    }
}
