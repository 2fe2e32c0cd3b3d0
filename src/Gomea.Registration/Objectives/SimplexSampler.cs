using System.Numerics;
using Gomea.Imaging;
using Gomea.Optimization.Problems;
using Gomea.Registration.Images;
using Gomea.Registration.Meshes;

namespace Gomea.Registration.Objectives;

/// <summary>An image, and the map from mesh space to its voxel indices.</summary>
internal sealed class PlacedVolume(IntensityVolume volume, in AffineMap meshToWorld)
{
    private readonly AffineMap toIndex = meshToWorld.Then(AffineMap.WorldToIndex(volume.Grid));

    public IntensityVolume Volume { get; } = volume;

    public AffineMap MeshToIndex => toIndex;

    public LaneMap ToIndex { get; } = new(meshToWorld.Then(AffineMap.WorldToIndex(volume.Grid)));

    /// <summary>The map from a simplex's barycentric coordinates to voxel indices.</summary>
    public LaneMap Frame(in Corners corners)
    {
        var origin = toIndex.Apply(corners[0]);
        var edges = new Matrix3D(toIndex.Apply(corners[1]) - origin, toIndex.Apply(corners[2]) - origin, toIndex.Apply(corners[3]) - origin);
        return new LaneMap(new AffineMap(edges, origin));
    }
}

/// <summary>
/// Reads both images at the same barycentric points of a simplex and its twin. Weighted by the sum of the two volumes,
/// these samples estimate the dissertation's two sums over pixels (6.4.1) at a cost that is the same for every simplex.
/// </summary>
/// <param name="weights">How much each place in the fixed image counts, or null where all count alike.</param>
internal sealed class SimplexSampler(PlacedVolume inFixed, PlacedVolume inMoving, PlacedVolume? weights, int dimension, int samplesPerSimplex)
{
    // Neighbours use different points, so that the samples do not fall in step with the voxels.
    public const int PatternCount = 37;

    public (PlacedVolume Fixed, PlacedVolume Moving, PlacedVolume? Weights) Images => (inFixed, inMoving, weights);

    public int SamplesPerSimplex { get; } = samplesPerSimplex;

    /// <summary>The barycentric coordinates of corners 1 to 3, pattern after pattern.</summary>
    public PointRows Patterns { get; } = CreatePatterns(dimension, PatternCount * samplesPerSimplex);

    public int PatternStart(int simplex) => simplex % PatternCount * SamplesPerSimplex;

    /// <summary>Returns false, and reads no intensity, if no sample has any weight.</summary>
    /// <param name="gradientOf">The image whose gradient is wanted too.</param>
    public bool Sample(int simplex, in Corners fixedCorners, in Corners movingCorners, SampleSet samples, Side? gradientOf = null)
    {
        var start = PatternStart(simplex);
        if (weights is null)
        {
            samples.Weight.AsSpan().Fill(1);
        }
        else if (!Read(weights, fixedCorners, start, samples.Weight))
        {
            return false;
        }

        Read(inFixed, fixedCorners, start, samples.Fixed, gradientOf == Side.Fixed ? samples.Gradient : null);
        Read(inMoving, movingCorners, start, samples.Moving, gradientOf == Side.Moving ? samples.Gradient : null);
        return true;
    }

    /// <summary>The mean of another image over a simplex.</summary>
    public double Mean(PlacedVolume image, int simplex, in Corners corners)
    {
        var frame = image.Frame(corners);
        var sum = Vector<float>.Zero;
        for (var i = 0; i < SamplesPerSimplex; i += Vector<float>.Count)
        {
            sum += image.Volume.Sample(frame.Apply(Patterns.Load(PatternStart(simplex) + i)));
        }

        return Vector.Sum(sum) / SamplesPerSimplex;
    }

    // The gaps between the sorted coordinates of a uniform point in the cube are uniform barycentric coordinates.
    private static PointRows CreatePatterns(int dimension, int count)
    {
        var patterns = new PointRows(count);
        for (var i = 0; i < count; i++)
        {
            var sorted = LowDiscrepancy.Point(i, dimension).ToArray().OrderDescending().ToArray();
            patterns[i] = new Vector3D(sorted[0] - sorted[1], sorted[1] - sorted[2], sorted[2]);
        }

        return patterns;
    }

    // Returns whether any value is above zero.
    private bool Read(PlacedVolume image, in Corners corners, int start, float[] values)
    {
        var frame = image.Frame(corners);
        var any = Vector<float>.Zero;
        for (var i = 0; i < values.Length; i += Vector<float>.Count)
        {
            any |= values.At(i) = image.Volume.Sample(frame.Apply(Patterns.Load(start + i)));
        }

        return any != Vector<float>.Zero;
    }

    private void Read(PlacedVolume image, in Corners corners, int start, float[] values, PointRows? gradients)
    {
        if (gradients is null)
        {
            Read(image, corners, start, values);
            return;
        }

        var (frame, toIndex) = (image.Frame(corners), image.ToIndex);
        for (var i = 0; i < values.Length; i += Vector<float>.Count)
        {
            values.At(i) = image.Volume.Sample(frame.Apply(Patterns.Load(start + i)), out var gradient);
            gradients.Store(i, toIndex.PullBack(gradient));
        }
    }
}
