using Gomea.Imaging;

namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>Dose calculation points in single precision, in whole blocks. The last block is filled up with points that get no dose.</summary>
internal sealed class PointCloud
{
    /// <summary>
    /// The points in a block: a multiple of three vectors of any width, and an odd number of cache lines, so that rows of
    /// blocks do not compete for the same lines.
    /// </summary>
    public const int BlockSize = 240;

    private const float FarAwayMm = 1e7f;

    public PointCloud(IReadOnlyList<Vector3D> pointsMm)
    {
        Count = pointsMm.Count;
        BlockCount = BlocksFor(Count);
        (X, Y, Z) = (new float[BlockCount * BlockSize], new float[BlockCount * BlockSize], new float[BlockCount * BlockSize]);
        X.AsSpan(Count).Fill(FarAwayMm);
        for (var index = 0; index < Count; index++)
        {
            var point = pointsMm[index];
            (X[index], Y[index], Z[index]) = ((float)point.X, (float)point.Y, (float)point.Z);
        }
    }

    public int Count { get; }

    public int BlockCount { get; }

    public float[] X { get; }

    public float[] Y { get; }

    public float[] Z { get; }

    public static int BlocksFor(int count) => (count + BlockSize - 1) / BlockSize;
}
