namespace Gomea.Imaging;

/// <summary>A 2D or 3D image, label map or vector field in memory.</summary>
/// <param name="Voxels">Components vary fastest, then x, y, z and the volume. Slope and intercept have been applied.</param>
/// <param name="StoredType">The type that the values came in, and that writers round them to.</param>
/// <param name="Components">1, or the length of each voxel's vector.</param>
internal sealed record VoxelImage(ImageGrid Grid, float[] Voxels, VoxelType StoredType = VoxelType.Float32, int Components = 1)
{
    /// <summary>More than 1 for a time series.</summary>
    public int VolumeCount => Voxels.Length / (Grid.VoxelCount * Components);

    /// <summary>The name of the file format that it was read from.</summary>
    public string? Format { get; init; }

    /// <summary>The value that the file declares to mean "outside the scan".</summary>
    public float? PaddingValue { get; init; }

    /// <summary>For a DICOM dose grid, the factor that turns its values into dose. It has not been applied.</summary>
    public double? DoseScaling { get; init; }

    /// <summary>What reading changed or noticed, in sentences for the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public ref float this[int x, int y, int z = 0] => ref Voxels[Grid.Offset(x, y, z) * Components];

    public static VoxelImage Zeros(ImageGrid grid, VoxelType storedType = VoxelType.Float32, int components = 1) =>
        new(grid, new float[grid.VoxelCount * components], storedType, components);

    public VoxelImage WithNote(string note) => this with { Notes = [.. Notes, note] };

    /// <summary>The least, greatest and mean finite value (NaN if there is none), and how many values are not finite.</summary>
    public (double Min, double Max, double Mean, int NonFiniteCount) Statistics()
    {
        var (min, max, sum, count) = (float.PositiveInfinity, float.NegativeInfinity, 0.0, 0);
        foreach (var value in Voxels)
        {
            if (float.IsFinite(value))
            {
                min = value < min ? value : min;
                max = value > max ? value : max;
                sum += value;
                count++;
            }
        }

        return count == 0 ? (double.NaN, double.NaN, double.NaN, Voxels.Length) : (min, max, sum / count, Voxels.Length - count);
    }
}
