using Gomea.Compute;
using Gomea.Compute.Kernels;
using Gomea.Compute.Sums;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;
using ILGPU;
using static Gomea.Registration.Objectives.MeshObjectives;

namespace Gomea.Registration.Devices;

/// <summary>
/// <see cref="MeshObjectives.Add"/> on a device, in two and three dimensions. A thread takes one simplex of one solution, and its
/// neighbours the same simplex of the others, so together they read the same few voxels. Geometry is in double precision and samples in single.
/// </summary>
internal readonly struct SimplexTerms(
    DeviceMesh mesh, DeviceImage inFixed, DeviceImage inMoving, DeviceImage weights, DeviceImage stiffness, DeviceGuidance guidance, ArrayView<Float3> patterns,
    double greatestStiffness, double fixedShare, double movingShare, long samplesPerSimplex, int coreSimplexCount, SimilarityMeasure measure) : IDeviceTerms
{
    private const int Bins = MutualInformation.Bins;

    public static SimplexTerms Upload(RegistrationProblem problem, DeviceSession session, object owner)
    {
        var (level, sampler) = (problem.Level, problem.Level.Sampler);
        DeviceImage Image(PlacedVolume? image) => DeviceImage.Upload(image, session, owner);
        return new(
            DeviceMesh.Upload(problem, session, owner),
            Image(sampler.Images.Fixed),
            Image(sampler.Images.Moving),
            Image(sampler.Images.Weights),
            Image(level.Stiffness?.Shares),
            DeviceGuidance.Upload(level.Guidance, session, owner),
            session.Upload<Float3>(owner, [.. sampler.Patterns.X.Select((_, index) => Float3.Of(sampler.Patterns[index]))]),
            level.Stiffness?.Greatest ?? 1,
            level.SampleWeight(1, 0),
            level.SampleWeight(0, 1),
            sampler.SamplesPerSimplex,
            level.Lattice.CoreSimplexCount,
            level.Similarity switch
            {
                SquaredDifference => SimilarityMeasure.Ssd,
                Correlation => SimilarityMeasure.Ncc,
                MutualInformation => SimilarityMeasure.Nmi,
                _ => throw new NotSupportedException($"{level.Similarity.GetType().Name} has no kernel."),
            });
    }

    public void Add(int subfunction, Column x, Column totals, double sign)
    {
        AffineMap fixedShape = mesh.Gather(subfunction, Side.Fixed, x), movingShape = mesh.Gather(subfunction, Side.Moving, x);
        double fixedVolume = mesh.VolumeRatio(subfunction, fixedShape), movingVolume = mesh.VolumeRatio(subfunction, movingShape);
        if (double.IsNaN(fixedVolume + movingVolume) || Simplex.IsFolded(fixedVolume) || Simplex.IsFolded(movingVolume))
        {
            totals[FoldedTotal] += sign;
            return;
        }

        if (subfunction < coreSimplexCount)
        {
            var first = subfunction % SimplexSampler.PatternCount * (int)samplesPerSimplex;
            totals[DeformationTotal] += sign * StiffnessOf(first, fixedShape) * mesh.Energy(subfunction, fixedShape.Linear, movingShape.Linear);
            Compare(first, fixedShape, movingShape, sign * (fixedShare * fixedVolume + movingShare * movingVolume), totals);
        }

        totals[GuidanceTotal] += sign * guidance.Error(fixedShape, movingShape);
    }

    private static void AddToHistogram(float fixedValue, float movingValue, double weight, Column totals)
    {
        float row = fixedValue * (Bins - 1), column = movingValue * (Bins - 1);
        int firstRow = Math.Min((int)row, Bins - 2), firstColumn = Math.Min((int)column, Bins - 2), bin = SimilarityTotals + 1 + firstRow * Bins + firstColumn;
        float down = row - firstRow, across = column - firstColumn;
        double upper = weight * (1 - down), lower = weight * down;
        totals[bin] += upper - upper * across;
        totals[bin + 1] += upper * across;
        totals[bin + Bins] += lower - lower * across;
        totals[bin + Bins + 1] += lower * across;
    }

    private double StiffnessOf(int first, AffineMap shape)
    {
        if (stiffness.IsAbsent)
        {
            return 1;
        }

        var frame = stiffness.Frame(shape);
        var sum = 0f;
        for (var i = first; i < first + samplesPerSimplex; i++)
        {
            sum += stiffness.Sample(frame, patterns[i]);
        }

        return greatestStiffness * sum / samplesPerSimplex;
    }

    // For squared differences, "fixed" stands for the difference.
    private void Compare(int first, AffineMap fixedShape, AffineMap movingShape, double volume, Column totals)
    {
        VoxelFrame fixedFrame = inFixed.Frame(fixedShape), movingFrame = inMoving.Frame(movingShape), weightFrame = weights.Frame(fixedShape);
        float w = 0, f = 0, m = 0, ff = 0, mm = 0, fm = 0;
        for (var i = first; i < first + samplesPerSimplex; i++)
        {
            var point = patterns[i];
            float weight = weights.Sample(weightFrame, point), movingValue = inMoving.Sample(movingFrame, point);
            var fixedValue = inFixed.Sample(fixedFrame, point) - (measure == SimilarityMeasure.Ssd ? movingValue : 0f);
            w += weight;
            f += weight * fixedValue;
            m += weight * movingValue;
            ff += weight * fixedValue * fixedValue;
            mm += weight * movingValue * movingValue;
            fm += weight * fixedValue * movingValue;
            if (measure == SimilarityMeasure.Nmi)
            {
                AddToHistogram(fixedValue, movingValue, volume * weight, totals);
            }
        }

        totals[SimilarityTotals] += volume * w;
        if (measure == SimilarityMeasure.Ssd)
        {
            totals[SimilarityTotals + 1] += volume * ff;
        }
        else if (measure == SimilarityMeasure.Ncc)
        {
            totals[SimilarityTotals + 1] += volume * f;
            totals[SimilarityTotals + 2] += volume * m;
            totals[SimilarityTotals + 3] += volume * ff;
            totals[SimilarityTotals + 4] += volume * mm;
            totals[SimilarityTotals + 5] += volume * fm;
        }
    }
}
