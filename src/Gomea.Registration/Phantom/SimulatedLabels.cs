using Gomea.Imaging;
using Gomea.Registration.Phantom.Mechanics;

namespace Gomea.Registration.Phantom;

/// <summary>The deformed organs as voxels of an image's grid, which is continued wherever they leave it.</summary>
internal sealed class SimulatedLabels
{
    private const long MostVoxels = 400_000_000;
    private const double Margin = 1e-9;

    private readonly ImageGrid grid;
    private readonly Cell low, size;

    // A bit for each organ.
    private readonly byte[] voxels;

    private SimulatedLabels(ImageGrid grid, Cell low, Cell size) => (this.grid, this.low, this.size, voxels) = (grid, low, size, new byte[size.X * size.Y * size.Z]);

    /// <summary>The voxels that both organs claim, as a share of the smaller one.</summary>
    public double Intersection => voxels.AsSpan().Count((byte)3) / Math.Max(1.0, Math.Min(Count(Organs.Bladder), Count(Organs.Uterus)));

    /// <summary>A voxel belongs to an organ if the material at its centre came from that organ's mask. Null if the nodes span too many voxels.</summary>
    public static SimulatedLabels? Of(PhantomModel model, Vector3D[] nodes, ImageGrid grid)
    {
        var indices = Array.ConvertAll(nodes, grid.WorldToIndex);
        var (from, to) = Mask.Extent(indices);
        var span = to - from + 2 * Vector3D.One;
        if (!(span.X * span.Y * span.Z <= MostVoxels))
        {
            return null;
        }

        var labels = new SimulatedLabels(grid, Cell.Holding(from, 1), Cell.Holding(span, 1));
        var sources = model.Source.Select(mask => Array.ConvertAll(model.Mesh.Nodes, mask.Grid.WorldToIndex)).ToArray();
        foreach (var (corners, organ, _) in model.Mesh.Tetrahedra)
        {
            labels.Paint(corners, indices, sources[organ], model.Source[organ], (byte)(1 << organ));
        }

        return labels;
    }

    public int Count(int organ) => voxels.AsSpan().Count((byte)(1 << organ)) + voxels.AsSpan().Count((byte)3);

    /// <summary>Equation 2.6, for a target on the same grid.</summary>
    public double Dice(int organ, Mask target)
    {
        var shared = 0;
        for (var row = 0; row < size.Y * size.Z; row++)
        {
            var line = voxels.AsSpan(row * size.X, size.X);
            for (var x = line.IndexOfAnyExcept((byte)0); x >= 0 && x < line.Length; x++)
            {
                shared += (line[x] >> organ & 1) == 1 && target.Has(low.X + x, low.Y + row % size.Y, low.Z + row / size.Y) ? 1 : 0;
            }
        }

        return 2.0 * shared / (Count(organ) + target.Count);
    }

    public bool Contains(int organ, Vector3D pointMm) =>
        grid.WorldToIndex(pointMm) is var index && (At(Mask.Nearest(index.X), Mask.Nearest(index.Y), Mask.Nearest(index.Z)) >> organ & 1) == 1;

    /// <summary>The grid itself, with 1 for the bladder and 2 for the vagina-uterus, which wins where they meet.</summary>
    public VoxelImage ToImage() => new(
        grid,
        [.. Enumerable.Range(0, grid.VoxelCount).Select(offset => Math.Min(2f, At(offset % grid.SizeX, offset / grid.SizeX % grid.SizeY, offset / (grid.SizeX * grid.SizeY))))],
        VoxelType.UInt8);

    private static (int First, int Last) Between(double a, double b, double c, double d) =>
        ((int)Math.Ceiling(Math.Min(Math.Min(a, b), Math.Min(c, d))), (int)Math.Floor(Math.Max(Math.Max(a, b), Math.Max(c, d))));

    private byte At(int x, int y, int z) =>
        (uint)(x - low.X) < size.X && (uint)(y - low.Y) < size.Y && (uint)(z - low.Z) < size.Z ? voxels[((z - low.Z) * size.Y + y - low.Y) * size.X + x - low.X] : default;

    private void Paint(Corners corners, Vector3D[] indices, Vector3D[] sourceIndices, Mask source, byte bit)
    {
        var (a, b, c, d) = (indices[corners.A], indices[corners.B], indices[corners.C], indices[corners.D]);
        var (toShares, toSource) = (corners.Edges(indices).Inverse(), corners.Edges(sourceIndices));
        var (xs, ys, zs) = (Between(a.X, b.X, c.X, d.X), Between(a.Y, b.Y, c.Y, d.Y), Between(a.Z, b.Z, c.Z, d.Z));
        for (var z = zs.First; z <= zs.Last; z++)
        {
            for (var y = ys.First; y <= ys.Last; y++)
            {
                var (shares, row) = (toShares * (new Vector3D(xs.First, y, z) - a), ((z - low.Z) * size.Y + y - low.Y) * size.X - low.X);
                for (var x = xs.First; x <= xs.Last; x++, shares += toShares.X)
                {
                    if ((shares.X >= -Margin) & (shares.Y >= -Margin) & (shares.Z >= -Margin) & (shares.X + shares.Y + shares.Z <= 1 + Margin)
                        && source.HasIndex(sourceIndices[corners.A] + toSource * shares))
                    {
                        voxels[row + x] |= bit;
                    }
                }
            }
        }
    }
}
