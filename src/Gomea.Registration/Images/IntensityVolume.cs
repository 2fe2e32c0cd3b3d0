using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Gomea.Imaging;

namespace Gomea.Registration.Images;

/// <summary>
/// An image with values from 0 to 1, interpolated linearly at a point in each vector lane. Beyond its edge it repeats the
/// edge. Values are held in 16 bits, so that one 32-bit load fetches two neighbours along x.
/// </summary>
internal sealed class IntensityVolume
{
    public const float Unit = 1f / ushort.MaxValue;

    private readonly ushort[] values;
    private readonly int rowStep;
    private readonly int sliceStep;

    /// <param name="range">The image's values that become 0 and 1. Those outside are cut off.</param>
    public IntensityVolume(VoxelImage image, IntensityRange range)
    {
        Grid = image.Grid;
        (rowStep, sliceStep) = (Grid.SizeX, Grid.SizeX * Grid.SizeY);

        // The padding is read, with weight 0, at the last voxel along each axis.
        values = new ushort[Grid.VoxelCount + sliceStep + rowStep + 2];
        var (low, scale) = ((float)range.Low, (float)(ushort.MaxValue / range.Width));
        for (var voxel = 0; voxel < Grid.VoxelCount; voxel++)
        {
            values[voxel] = (ushort)(Math.Clamp((image.Voxels[voxel] - low) * scale, 0, ushort.MaxValue) + 0.5f);
        }
    }

    public ImageGrid Grid { get; }

    /// <summary>With their padding.</summary>
    public ReadOnlySpan<ushort> Values => values;

    /// <summary>The values at continuous voxel indices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Sample(in Lanes3 index)
    {
        var offset = Locate(index, out var share);
        var front = Lerp(AlongX(offset, 0, share.X, out _), AlongX(offset, rowStep, share.X, out _), share.Y);
        if (Grid.SizeZ == 1)
        {
            return front * Unit;
        }

        var back = Lerp(AlongX(offset, sliceStep, share.X, out _), AlongX(offset, sliceStep + rowStep, share.X, out _), share.Y);
        return Lerp(front, back, share.Z) * Unit;
    }

    /// <summary>The values, and their derivatives by the indices.</summary>
    public Vector<float> Sample(in Lanes3 index, out Lanes3 gradient)
    {
        var offset = Locate(index, out var share);
        var front = InSlice(offset, 0, share, out var frontByX, out var frontByY);
        var (backByX, backByY) = (frontByX, frontByY);
        var back = Grid.SizeZ == 1 ? front : InSlice(offset, sliceStep, share, out backByX, out backByY);
        gradient = new Lanes3(
            Inside(index.X, Grid.SizeX) & Lerp(frontByX, backByX, share.Z) * Unit,
            Inside(index.Y, Grid.SizeY) & Lerp(frontByY, backByY, share.Z) * Unit,
            Inside(index.Z, Grid.SizeZ) & (back - front) * Unit);
        return Lerp(front, back, share.Z) * Unit;
    }

    /// <summary>1 inside the image, falling to 0 over the voxel that straddles its outer face.</summary>
    public Vector<float> Coverage(in Lanes3 index)
    {
        static Vector<float> Along(Vector<float> at, int size) =>
            Vector.ClampNative(Vector.MinNative(at + Vector<float>.One, new Vector<float>(size) - at), Vector<float>.Zero, Vector<float>.One);
        return Along(index.X, Grid.SizeX) * Along(index.Y, Grid.SizeY) * Along(index.Z, Grid.SizeZ);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Lerp(Vector<float> from, Vector<float> to, Vector<float> share) => Vector.MultiplyAddEstimate(to - from, share, from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Inside(Vector<float> at, int size) =>
        Vector.GreaterThanOrEqual<float>(at, Vector<float>.Zero) & Vector.LessThan<float>(at, new Vector<float>(size - 1));

    // NaN fails the comparison and becomes 0, so that no index can leave the array.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Split(Vector<float> at, int size, out Vector<float> share)
    {
        at = Vector.MinNative(at & Vector.GreaterThan<float>(at, Vector<float>.Zero), new Vector<float>(size - 1));
        var whole = Vector.ConvertToInt32Native(at);
        share = at - Vector.ConvertToSingle(whole);
        return whole;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> Locate(in Lanes3 index, out Lanes3 share)
    {
        var offset = Split(index.X, Grid.SizeX, out var x) + Split(index.Y, Grid.SizeY, out var y) * rowStep + Split(index.Z, Grid.SizeZ, out var z) * sliceStep;
        share = new Lanes3(x, y, z);
        return offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> InSlice(Vector<int> offset, int step, in Lanes3 share, out Vector<float> byX, out Vector<float> byY)
    {
        var near = AlongX(offset, step, share.X, out var nearByX);
        byY = AlongX(offset, step + rowStep, share.X, out var farByX) - near;
        byX = Lerp(nearByX, farByX, share.Y);
        return near + byY * share.Y;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> AlongX(Vector<int> offset, int step, Vector<float> share, out Vector<float> difference)
    {
        var pairs = Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count ? GatherPairs(offset, step) : LoadPairs(offset, step);
        var left = Vector.ConvertToSingle(pairs & new Vector<int>(ushort.MaxValue));
        difference = Vector.ConvertToSingle(pairs >>> 16) - left;
        return Vector.MultiplyAddEstimate(difference, share, left);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe Vector<int> GatherPairs(Vector<int> offset, int step)
    {
        fixed (ushort* start = &values[step])
        {
            return Avx2.GatherVector256((int*)start, offset.AsVector256(), sizeof(ushort)).AsVector();
        }
    }

    private Vector<int> LoadPairs(Vector<int> offset, int step)
    {
        Span<int> pairs = stackalloc int[Vector<int>.Count];
        for (var lane = 0; lane < pairs.Length; lane++)
        {
            pairs[lane] = values[offset[lane] + step] | values[offset[lane] + step + 1] << 16;
        }

        return new Vector<int>(pairs);
    }
}
