using System.Numerics;
using Gomea.Imaging;
using Gomea.Optimization.Problems;
using Gomea.Registration.Images;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Gomea.Registration.Search;

/// <summary>
/// Finds the rigid or affine map from mesh space to the moving image's world, by Levenberg-Marquardt on a fixed set of
/// points, coarse to fine. Squared differences give way to correlation here, as intensities are not normalised yet.
/// </summary>
internal sealed class PreAlignment
{
    public const int TierCount = 4;

    private const int MostIterations = 40;

    private readonly RegistrationInput input;
    private readonly MeshPlan plan;
    private readonly IntensityVolume[] inFixed;
    private readonly IntensityVolume[] inMoving;
    private readonly Similarity similarity;
    private readonly PointRows points;
    private readonly SampleSet samples;

    /// <param name="inFixed">The tiers of the fixed image, finest first.</param>
    public PreAlignment(RegistrationInput input, MeshPlan plan, IntensityVolume[] inFixed, IntensityVolume[] inMoving, SimilarityMeasure measure)
    {
        (this.input, this.plan, this.inFixed, this.inMoving) = (input, plan, inFixed, inMoving);
        similarity = Similarity.Create(measure == SimilarityMeasure.Nmi ? measure : SimilarityMeasure.Ncc);
        samples = new SampleSet(input.Dimension == 2 ? 8192 : 16384);
        points = DrawPoints(samples.Count);
    }

    private enum Freedom
    {
        Shift,
        Rigid,
        Affine,
    }

    public AffineMap Find(PreAlignmentKind kind)
    {
        if (kind == PreAlignmentKind.None)
        {
            return plan.MeshToWorld;
        }

        // A tier of a few voxels holds too little to align.
        var coarsest = Enumerable.Range(0, TierCount).LastOrDefault(tier => inFixed[tier].Grid.VoxelCount >= Math.Pow(16, input.Dimension));
        var map = Starts(coarsest).Select(start => Improve(Improve(start, coarsest, Freedom.Shift), coarsest, Freedom.Rigid)).MaxBy(start => Merit(start, coarsest));
        for (var tier = coarsest; tier >= 0; tier--)
        {
            map = Improve(map, tier, kind == PreAlignmentKind.Affine ? Freedom.Affine : Freedom.Rigid);
        }

        return map;
    }

    /// <summary>The intensities at corresponding points under a map, slightly smoothed. They last until the next call.</summary>
    public SampleSet Pairs(AffineMap map)
    {
        Evaluate(map, tier: 1);
        return samples;
    }

    private static Vector3D CentreOfIntensity(IntensityVolume volume)
    {
        const int Count = 4096;
        var (grid, indices) = (volume.Grid, new PointRows(Count));
        var voxels = new Box(default, new Vector3D(grid.SizeX - 1, grid.SizeY - 1, grid.SizeZ - 1));
        var (moment, mass) = (voxels.Centre * 1e-9, 1e-9);
        for (var i = 0; i < Count; i++)
        {
            indices[i] = voxels.At(LowDiscrepancy.Point(i, grid.Dimension));
        }

        for (var i = 0; i < Count; i++)
        {
            var intensity = volume.Sample(indices.Load(i - i % Vector<float>.Count))[i % Vector<float>.Count];
            (moment, mass) = (moment + indices[i] * intensity, mass + intensity);
        }

        return grid.IndexToWorld(moment / mass);
    }

    // The Cayley transform, which is an exact rotation by about this vector.
    private static Matrix3D Rotation(Vector3D turn)
    {
        var unit = Matrix3D.Identity;
        Matrix3D Half(double sign) => new(unit.X + turn.Cross(unit.X) * sign, unit.Y + turn.Cross(unit.Y) * sign, unit.Z + turn.Cross(unit.Z) * sign);
        return Half(-0.5).Inverse() * Half(0.5);
    }

    // The images as their headers place them, centre on centre, and with their centres of intensity together.
    private IEnumerable<AffineMap> Starts(int tier)
    {
        Vector3D[] shifts = [default, input.Moving.Grid.CentreMm - input.Fixed.Grid.CentreMm, CentreOfIntensity(inMoving[tier]) - CentreOfIntensity(inFixed[tier])];
        return shifts.Distinct().Select(shift => plan.MeshToWorld with { Shift = shift });
    }

    // A small overlap can match well by chance.
    private double Merit(AffineMap map, int tier)
    {
        var sums = Evaluate(map, tier);
        return sums[0] > 0 ? (1 - similarity.Dissimilarity(sums)) * Math.Sqrt(sums[0]) : double.NegativeInfinity;
    }

    private PointRows DrawPoints(int count)
    {
        const int MostDraws = 4_000_000;
        var inside = Enumerable.Range(0, MostDraws)
            .Select(i => plan.Core.At(LowDiscrepancy.Point(i, input.Dimension)))
            .Where(point => input.FixedMask is not { } mask || mask.NearestTo(plan.MeshToWorld.Apply(point)) != 0)
            .Take(count).DefaultIfEmpty(plan.Core.Centre).ToArray();
        var rows = new PointRows(count);
        for (var i = 0; i < count; i++)
        {
            rows[i] = inside[i % inside.Length];
        }

        return rows;
    }

    private double[] Evaluate(AffineMap map, int tier)
    {
        var (toFixed, toMoving) = (new PlacedVolume(inFixed[tier], plan.MeshToWorld).ToIndex, new PlacedVolume(inMoving[tier], map).ToIndex);
        var toVoxels = new PlacedVolume(inMoving[0], map).ToIndex;
        for (var i = 0; i < samples.Count; i += Vector<float>.Count)
        {
            var point = points.Load(i);
            samples.Fixed.At(i) = inFixed[tier].Sample(toFixed.Apply(point));
            samples.Moving.At(i) = inMoving[tier].Sample(toMoving.Apply(point), out var gradient);
            samples.Weight.At(i) = inMoving[0].Coverage(toVoxels.Apply(point));
            samples.Gradient.Store(i, toMoving.PullBack(gradient));
        }

        var sums = new double[similarity.SumCount];
        similarity.Add(samples, 1, sums);
        return sums;
    }

    private AffineMap Improve(AffineMap map, int tier, Freedom freedom)
    {
        var sums = Evaluate(map, tier);
        var (leastOverlap, damping) = (sums[0] / 2, 1e-3);
        var equations = sums[0] > 0 ? Linearise(sums, freedom) : default;
        for (var iteration = 0; iteration < MostIterations && equations.Matrix?.Trace() > 0 && damping < 10; iteration++)
        {
            var (matrix, gradient) = equations;
            var step = (matrix + DenseMatrix.CreateIdentity(gradient.Count) * (damping * matrix.Trace() / gradient.Count)).Solve(-gradient);
            var trial = Increment([.. step], freedom).Then(map);
            var trialSums = Evaluate(trial, tier);
            var gain = similarity.Dissimilarity(sums) - similarity.Dissimilarity(trialSums);
            if (!(gain > 0 && trialSums[0] >= leastOverlap && IsPlausible(trial)))
            {
                damping *= 10;
                continue;
            }

            (map, sums, damping) = (trial, trialSums, Math.Max(damping / 5, 1e-4));
            if (gain < 1e-4 * similarity.Dissimilarity(sums))
            {
                break;
            }

            equations = Linearise(sums, freedom);
        }

        return map;
    }

    // No scan shows the same anatomy mirrored, or at a third of its size.
    private static bool IsPlausible(AffineMap map) =>
        Enumerable.Range(0, 3).All(axis => map.Linear.Column(axis).Length is > 1.0 / 3 and < 3) && Math.Abs(map.Linear.Determinant) > 0.1;

    // The parameters are a shift, and then a turn or a matrix, scaled to the millimetres that they move the core's edge.
    private (DenseMatrix Matrix, DenseVector Gradient) Linearise(double[] sums, Freedom freedom)
    {
        similarity.Differentiate(sums, Side.Moving)(samples);
        var count = freedom == Freedom.Shift ? 3 : freedom == Freedom.Rigid ? 6 : 12;
        var (matrix, gradient) = (new double[count * count], new double[count]);
        var (centre, radiusMm) = (plan.Core.Centre, plan.Core.LongestSide / 2);
        for (var i = 0; i < samples.Count; i++)
        {
            var (g, arm) = (samples.Gradient[i], (points[i] - centre) / radiusMm);
            var (a, b, c) = freedom == Freedom.Rigid ? (arm.Cross(g), default, default) : (g * arm.X, g * arm.Y, g * arm.Z);
            ReadOnlySpan<double> row = [g.X, g.Y, g.Z, a.X, a.Y, a.Z, b.X, b.Y, b.Z, c.X, c.Y, c.Z];
            for (var j = 0; j < count; j++)
            {
                gradient[j] += samples.Weight[i] * samples.Slope[i] * row[j];
                var scaled = samples.Weight[i] * samples.Curvature[i] * row[j];
                for (var k = 0; k < count; k++)
                {
                    matrix[j * count + k] += scaled * row[k];
                }
            }
        }

        return (new DenseMatrix(count, count, matrix), new DenseVector(gradient));
    }

    private AffineMap Increment(double[] step, Freedom freedom)
    {
        Vector3D Part(int index) => Vector3D.From(step.AsSpan(3 * index)) / (plan.Core.LongestSide / 2);
        var unit = Matrix3D.Identity;
        var linear = freedom switch
        {
            Freedom.Shift => unit,
            Freedom.Rigid => Rotation(Part(1)),
            _ => new Matrix3D(unit.X + Part(1), unit.Y + Part(2), unit.Z + Part(3)),
        };
        return new AffineMap(linear, plan.Core.Centre + Vector3D.From(step) - linear * plan.Core.Centre);
    }
}
