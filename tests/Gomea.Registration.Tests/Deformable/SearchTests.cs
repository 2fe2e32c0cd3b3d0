using Gomea.Imaging;
using Gomea.Optimization.Threading;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;
using Gomea.Registration.Results;
using Gomea.Registration.Search;

namespace Gomea.Registration.Tests.Deformable;

public sealed class SearchTests
{
    [Theory]
    [InlineData("Ssd")]
    [InlineData("Ncc")]
    [InlineData("Nmi")]
    public void A_known_deformation_is_found_across_intensity_scales(string measure)
    {
        var (pair, similarity) = (Pairs.Phantom, Enum.Parse<SimilarityMeasure>(measure));
        var moving = pair.Moving with { Voxels = Array.ConvertAll(pair.Moving.Voxels, value => (similarity == SimilarityMeasure.Nmi ? -3 : 3) * value + 500) };
        var model = new RegistrationModel(new(pair.Fixed, moving), new RegistrationSettings { Similarity = similarity });
        var front = Pairs.Search(model, new SearchSettings());
        double ErrorMm(int row) => pair.Truth.LandmarkErrors(model.MapOf(front[row].Variables)).Average(landmark => landmark.ErrorMm);

        Assert.True(ErrorMm(front.Count - 1) > 2, $"Pre-alignment alone leaves {ErrorMm(front.Count - 1)} mm.");
        Assert.InRange(ErrorMm(new TradeOff(model).Suggest(front)), 0, pair.Fixed.Grid.SpacingMm.X / 3);
        Assert.All(front, solution => Assert.Equal(0, model.MeshOf(solution.Variables).CountFolded()));
    }

    [Theory]
    [InlineData(true, "Dual")]
    [InlineData(false, "Dual")]
    [InlineData(false, "Single")]
    public void A_front_is_true_unfolded_and_the_same_on_any_number_of_threads(bool warmStart, string mesh)
    {
        var model = new RegistrationModel(Pairs.Guided(2), new RegistrationSettings { Mesh = Enum.Parse<MeshKind>(mesh), GridPoints = 9, Levels = 2, MostSamples = 3000 });
        var settings = new SearchSettings { WarmStart = warmStart, GenerationsPerLevel = 12 };
        var front = Pairs.Search(model, settings);
        var again = new RegistrationProblem(model, model.Finest).EvaluateEach([.. front.Select(solution => solution.Variables)], WorkerTeam.Single);

        Assert.Equal(front.Select(solution => solution.Variables), Pairs.Search(model, settings, threads: 2).Select(solution => solution.Variables));
        Assert.Equal(front.Select(solution => solution.Objectives), again.Select(solution => solution.Objectives));
        Assert.All(again, solution => Assert.Equal(0, solution.Violation));
        Assert.InRange(front[0].Objectives[0], 0, model.Undeformed[0] / 2);
        Assert.Equal(mesh == "Single", front.All(solution => model.MeshOf(solution.Variables).Fixed.SequenceEqual(model.Finest.Lattice.Rest)));
    }

    [Theory]
    [InlineData("Rigid", 1.0)]
    [InlineData("Affine", 1.15)]
    public void Pre_alignment_finds_an_image_that_lies_far_off_on_another_grid(string kind, double stretch)
    {
        var (pair, cos, sin) = (Pairs.Phantom, Math.Cos(0.25), Math.Sin(0.25));
        var toMoving = new AffineMap(new Matrix3D(new(cos * stretch, sin * stretch, 0), new(-sin, cos, 0), new(0, 0, 1)), new Vector3D(300, -40, 1000));
        var grid = new ImageGrid(50, 44, 34, new Vector3D(3.2, 3.4, 3.1), toMoving.Shift + new Vector3D(85, -70, -48), new Matrix3D(new(-1, 0, 0), new(0, 1, 0), new(0, 0, 1)));
        var moving = Resampling.Onto(pair.Fixed, grid, Interpolation.Linear, map: toMoving.Inverse().Apply);
        var model = new RegistrationModel(new(pair.Fixed, moving), new RegistrationSettings { PreAlignment = Enum.Parse<PreAlignmentKind>(kind) });

        Assert.All(pair.Truth.Landmarks!.Fixed, point => Assert.InRange((model.MeshToMoving.Apply(point) - toMoving.Apply(point)).Length, 0, 1));
    }

    [Fact]
    public void Identical_and_flat_images_stay_as_they_are()
    {
        var flat = Pairs.Paint(new ImageGrid(12, 9, 1, Vector3D.One), _ => 5);
        foreach (var (image, measure) in new[] { (Pairs.Star.Fixed, SimilarityMeasure.Ssd), (flat, SimilarityMeasure.Ssd), (flat, SimilarityMeasure.Ncc), (flat, SimilarityMeasure.Nmi) })
        {
            var model = new RegistrationModel(new(image, image), new RegistrationSettings { Similarity = measure, GridPoints = 5 });
            var front = Pairs.Search(model, new SearchSettings());
            var field = Warping.Displacement(model.MapOf(front[new TradeOff(model).Suggest(front)].Variables), image.Grid, WorkerTeam.Single);

            Assert.InRange(field.Voxels.Max(Math.Abs), 0, 0.01);
        }
    }

    [Theory]
    [InlineData("cardiac-mr-2d/a", 0.68942)]
    [InlineData("cardiac-mr-3d", 0.768371)]
    [InlineData("hippocampus-mr-3d/a", 0.758596)]
    [InlineData("lung-ct-3d", 0.707993)]
    public void Dice_before_registration_is_the_published_one(string pair, double dice)
    {
        VoxelImage Labels(string side) => ImageInput.ReadLabels(Prerequisite.ReferenceData($"registration/{pair}/{side}_labels.mha"));
        var (inFixed, inMoving) = (Labels("fixed"), Labels("moving"));
        var lattice = new MeshPlan(new(inFixed, inMoving), Pairs.AsGiven).Lattices[0];
        var accuracy = new Validation { Labels = (inFixed, inMoving) }.Measure(new SpaceMap(DualMesh.AtRest(lattice), AffineMap.Identity, AffineMap.Identity), inFixed.Grid);

        Assert.Equal(dice, accuracy.Dice!.Value, 1e-5);
        Assert.Equal(0, accuracy.FoldedVoxels);
    }
}
