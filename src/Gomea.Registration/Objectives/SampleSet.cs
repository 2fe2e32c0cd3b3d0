using System.Numerics;
using System.Runtime.CompilerServices;
using Gomea.Imaging;
using Gomea.Optimization.Problems;
using Gomea.Registration.Images;

namespace Gomea.Registration.Objectives;

/// <summary>Points or directions, with a flat array for each coordinate.</summary>
internal sealed class PointRows(int count)
{
    public float[] X { get; } = new float[count];

    public float[] Y { get; } = new float[count];

    public float[] Z { get; } = new float[count];

    public Vector3D this[int index]
    {
        get => new(X[index], Y[index], Z[index]);
        set => (X[index], Y[index], Z[index]) = ((float)value.X, (float)value.Y, (float)value.Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes3 Load(int index) => new(X.At(index), Y.At(index), Z.At(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(int index, in Lanes3 lanes) => (X.At(index), Y.At(index), Z.At(index)) = (lanes.X, lanes.Y, lanes.Z);
}

/// <summary>Pairs of intensities, from 0 to 1, at corresponding points. The count is a whole number of vectors.</summary>
internal sealed class SampleSet(int count)
{
    public int Count { get; } = count;

    public float[] Fixed { get; } = new float[count];

    public float[] Moving { get; } = new float[count];

    public float[] Weight { get; } = new float[count];

    /// <summary>The gradient, in mesh space, of the image whose mesh a gradient solver moves.</summary>
    public PointRows Gradient { get; } = new(count);

    /// <summary>The dissimilarity's derivative by that image's intensity, for each unit of weight.</summary>
    public float[] Slope { get; } = new float[count];

    /// <summary>A positive estimate of the second derivative.</summary>
    public float[] Curvature { get; } = new float[count];

    /// <summary>The nearest count that fills whole vectors, and that is the same on processors with narrower ones.</summary>
    public static int RoundCount(double wanted)
    {
        var unit = Math.Max(8, Vector<float>.Count);
        return Math.Max(1, (int)Math.Round(wanted / unit)) * unit;
    }
}
