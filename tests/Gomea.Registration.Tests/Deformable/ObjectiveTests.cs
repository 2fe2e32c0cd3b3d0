using Gomea.Imaging;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;

namespace Gomea.Registration.Tests.Deformable;

public sealed class ObjectiveTests
{
    private static readonly ImageGrid Square = new(101, 101, 1, Vector3D.One);

    [Theory]
    [InlineData(2, "Ssd")]
    [InlineData(2, "Nmi")]
    [InlineData(3, "Ncc")]
    public void Partial_evaluations_agree_with_full_ones(int dimension, string measure)
    {
        var input = Pairs.Guided(dimension);
        input = input with { Stiffness = Pairs.Paint(input.Fixed.Grid, point => point.X > 20 ? 5 : 1) };
        var model = new RegistrationModel(input, new RegistrationSettings { Similarity = Enum.Parse<SimilarityMeasure>(measure), GridPoints = 4, MostSamples = 2000 });
        for (var seed = 0UL; seed < 3; seed++)
        {
            PartialEvaluationProperty.Check(new RegistrationProblem(model, model.Finest) { IsBlackBox = seed == 2 && dimension == 2 }, seed);
        }
    }

    // The mean of (x - 2y)² over the square of side 100 is (1/3 - 1 + 4/3) · 100².
    [Fact]
    public void The_squared_difference_of_two_ramps_is_its_integral() =>
        Assert.Equal(20_000.0 / 3, Undeformed(point => point.X, point => 2 * point.Y, SimilarityMeasure.Ssd), 10.0);

    [Fact]
    public void The_correlation_is_that_of_the_voxels()
    {
        static double Waves(Vector3D point) => Math.Sin(point.X / 9) + Math.Cos(point.Y / 7);
        static double Others(Vector3D point) => 30 * Math.Sin(point.X / 9 + 0.5) + point.Y / 4;
        var pearson = MathNet.Numerics.Statistics.Correlation.Pearson(Values(Waves), Values(Others));

        Assert.Equal(1 - pearson, Undeformed(Waves, Others, SimilarityMeasure.Ncc), 0.005);
    }

    [Fact]
    public void Mutual_information_tells_related_from_independent_whatever_the_contrast()
    {
        Assert.Equal(1, Undeformed(point => point.X, point => point.Y, SimilarityMeasure.Nmi), 0.01);
        Assert.Equal(Undeformed(point => point.X, point => point.X, SimilarityMeasure.Nmi), Undeformed(point => point.X, point => -3 * point.X, SimilarityMeasure.Nmi), 1e-4);
        Assert.InRange(Undeformed(point => point.X, point => point.X, SimilarityMeasure.Nmi), 0, 0.45);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Deformation_is_the_mean_squared_strain_times_the_stiffness(int dimension)
    {
        var input = Pairs.Guided(dimension);
        var stretched = new AffineMap(Matrix3D.Identity.ScaleColumns(new(1.1, 1.1, dimension == 2 ? 1 : 1.1)), default);
        var turned = new AffineMap(new Matrix3D(new(Math.Cos(0.1), Math.Sin(0.1), 0), new(-Math.Sin(0.1), Math.Cos(0.1), 0), new(0, 0, 1)), new(2, 1, 0));

        Assert.Equal(0.01, ObjectivesUnder(input, stretched)[1], 1e-12);
        Assert.Equal(0, ObjectivesUnder(input, turned)[1], 1e-12);
        Assert.Equal(0.07, ObjectivesUnder(input with { Stiffness = Pairs.Paint(input.Fixed.Grid, _ => 7) }, stretched)[1], 1e-6);
    }

    [Fact]
    public void The_guidance_error_is_the_distance_that_remains()
    {
        var input = Pairs.Guided(2) with { Guidance = [new([new(40, 50, 0)], [new(46, 58, 0)])] };

        Assert.Equal(10, ObjectivesUnder(input, AffineMap.Identity)[2], 1e-6);
        Assert.Equal(5, ObjectivesUnder(input, AffineMap.Identity with { Shift = new(3, 4, 0) })[2], 1e-6);
    }

    // A fifth of the moving image is twice as bright as anything in the fixed one, on a scale ten times as large.
    [Fact]
    public void Normalising_keeps_what_only_one_image_shows()
    {
        var input = new RegistrationInput(Pairs.Paint(Square, point => point.X > 50 ? 100 : 0), Pairs.Paint(Square, point => point.X > 80 ? 2000 : point.X > 50 ? 1000 : 0));

        Assert.Equal(0.195 * 100 * 100, new RegistrationModel(input, Pairs.AsGiven with { NormaliseIntensities = true }).Undeformed[0], 200.0);
    }

    [Fact]
    public void What_lies_outside_the_mask_does_not_count()
    {
        var input = new RegistrationInput(Pairs.Paint(Square, point => point.Y), Pairs.Paint(Square, point => point.X + point.Y < 110 ? point.Y : 0));

        Assert.True(new RegistrationModel(input, Pairs.AsGiven).Undeformed[0] > 1000);
        Assert.Equal(0, new RegistrationModel(input with { FixedMask = Pairs.Paint(Square, point => point.X + point.Y < 100 ? 1 : 0) }, Pairs.AsGiven).Undeformed[0], 1e-6);
    }

    private static IEnumerable<double> Values(Func<Vector3D, double> value) => Pairs.Paint(Square, value).Voxels.Select(voxel => (double)voxel);

    private static double Undeformed(Func<Vector3D, double> inFixed, Func<Vector3D, double> inMoving, SimilarityMeasure measure) =>
        new RegistrationModel(new(Pairs.Paint(Square, inFixed), Pairs.Paint(Square, inMoving)), Pairs.AsGiven with { Similarity = measure }).Undeformed[0];

    private static double[] ObjectivesUnder(RegistrationInput input, AffineMap map)
    {
        var level = new RegistrationModel(input, Pairs.AsGiven).Finest;
        var rest = level.Lattice.Rest;
        return level.ObjectivesOf(level.TotalsOf(new DualMesh(level.Lattice, rest, [.. rest.Select((point, vertex) => level.Lattice.IsCoreVertex(vertex) ? map.Apply(point) : point)])));
    }
}
