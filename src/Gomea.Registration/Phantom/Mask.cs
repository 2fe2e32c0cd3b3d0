using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Registration.Phantom.Mechanics;

namespace Gomea.Registration.Phantom;

/// <summary>The voxels of an image that belong to one organ or to the applicator.</summary>
internal sealed class Mask
{
    /// <summary>The step of the lattice on which shapes are measured, whatever the image's own.</summary>
    public const double SampleMm = 2;

    private const double LongestMm = 400;

    private readonly bool[] voxels;

    /// <param name="name">For messages: "The bladder in 'source'".</param>
    public Mask(string name, ImageGrid grid, bool[] voxels)
    {
        (Grid, this.voxels, Count) = (grid, voxels, voxels.AsSpan().Count(true));
        if (grid.Dimension < 3 || Count == 0)
        {
            throw new InputException(Count == 0 ? $"{name} has no voxels." : $"{name} is a single slice. The phantom needs a 3D image.");
        }

        var margin = Vector3D.One * Math.Max(grid.SpacingMm.X, Math.Max(grid.SpacingMm.Y, grid.SpacingMm.Z));
        var (low, high) = Extent(Centres);
        (LowMm, HighMm) = (low - margin, high + margin);
        if ((HighMm - LowMm).ToArray().Max() > LongestMm)
        {
            throw new InputException($"{name} spans more than {LongestMm} mm. Check its label, stray voxels and the voxel size.");
        }
    }

    public ImageGrid Grid { get; }

    public int Count { get; }

    public ReadOnlySpan<bool> Voxels => voxels;

    /// <summary>A corner of a box around it.</summary>
    public Vector3D LowMm { get; }

    public Vector3D HighMm { get; }

    public double VolumeCc => Count * Math.Abs(Grid.StepsMm.Determinant) / 1000;

    public IEnumerable<Vector3D> Centres => Enumerable.Range(0, voxels.Length).Where(offset => voxels[offset])
        .Select(offset => Grid.IndexToWorld(new Vector3D(offset % Grid.SizeX, offset / Grid.SizeX % Grid.SizeY, offset / (Grid.SizeX * Grid.SizeY))));

    public static Vector3D CentreOf(Cell sample) => (sample.ToVector() + Vector3D.One / 2) * SampleMm;

    public static (Vector3D Low, Vector3D High) Extent(IEnumerable<Vector3D> points) => points.Aggregate(
        (Low: Vector3D.One * double.MaxValue, High: Vector3D.One * double.MinValue),
        (box, p) => (new(Math.Min(box.Low.X, p.X), Math.Min(box.Low.Y, p.Y), Math.Min(box.Low.Z, p.Z)), new(Math.Max(box.High.X, p.X), Math.Max(box.High.Y, p.Y), Math.Max(box.High.Z, p.Z))));

    public bool Has(int x, int y, int z) => (uint)x < Grid.SizeX && (uint)y < Grid.SizeY && (uint)z < Grid.SizeZ && voxels[Grid.Offset(x, y, z)];

    public bool HasIndex(Vector3D index) => Has(Nearest(index.X), Nearest(index.Y), Nearest(index.Z));

    public bool Contains(Vector3D pointMm) => HasIndex(Grid.WorldToIndex(pointMm));

    /// <summary>The cells of the measuring lattice whose centres it holds, from the feet up.</summary>
    public Cell[] Samples()
    {
        var (low, high) = (Cell.Holding(LowMm, SampleMm), Cell.Holding(HighMm, SampleMm));
        static IEnumerable<int> Range(int first, int last) => Enumerable.Range(first, last - first + 1);
        return [.. from z in Range(low.Z, high.Z) from y in Range(low.Y, high.Y) from x in Range(low.X, high.X) let cell = new Cell(x, y, z) where Contains(CentreOf(cell)) select cell];
    }

    public static int Nearest(double index) => double.ConvertToIntegerNative<int>(Math.Floor(index + 0.5));
}
