using Gomea.Experiments.Catalog.Registration;
using Gomea.Experiments.Results;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Imaging;
using Gomea.Optimization.Threading;
using Gomea.Registration.Samples;

namespace Gomea.Experiments.Tests.Registration;

public sealed class RegistrationEntryTests : IDisposable
{
    private const string Files = "'fixed': 'fixed.png', 'moving': 'moving.nii.gz'";
    private const string Quick = "'gridPoints': 5, 'mostSamples': 2000";

    private readonly Bench bench = new();

    public RegistrationEntryTests()
    {
        var pair = SquareToStar.Create();
        ImageFile.Write(pair.Fixed, bench.Folder["fixed.png"]);
        ImageFile.Write(pair.Moving, bench.Folder["moving.nii.gz"]);
        ImageFile.Write(SamplePair.Paint(pair.Fixed.Grid, VoxelType.UInt8, point => point.X < 80 ? 2 : 0), bench.Folder["labels.mha"]);
        ImageFile.Write(VoxelImage.Zeros(pair.Fixed.Grid), bench.Folder["empty.mha"]);
        ImageFile.Write(VoxelImage.Zeros(new ImageGrid(8, 8, 8, Vector3D.One)), bench.Folder["volume.mha"]);
        bench.Folder.Write("two.csv", "x;y\n30,5;40\n100;90\n");
        bench.Folder.Write("three.csv", "30,40\n100,90\n50,50\n");
    }

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Validation_data_changes_the_measures_and_nothing_else()
    {
        var plain = bench.Run(Experiment($"{Files}, {Quick}"));
        var scored = bench.Run(Experiment($"{Files}, {Quick}, 'validation': {{ 'fixed': 'labels.mha', 'moving': 'labels.mha' }}, 'validationLandmarks': [[25, 25, 34, 34]]"));

        Assert.Equal(["foldedSimplices", "foldedVoxels"], plain.Result!.Measures.Select(measure => measure.Name));
        Assert.Equal(["tre", "treMax", "dice", "foldedSimplices", "foldedVoxels"], scored.Result!.Measures.Select(measure => measure.Name));
        Assert.Equal(plain.Result.Rows.Select(row => row.Variables), scored.Result.Rows.Select(row => row.Variables));
        Assert.Equal(plain.Summary.Suggested, scored.Summary.Suggested);
    }

    [Fact]
    public void Stored_variables_give_the_stored_objectives_and_a_folded_mesh_gives_none()
    {
        var outcome = bench.Run(Experiment($"{Files}, {Quick}, 'guidance': {{ 'fixed': 'two.csv', 'moving': 'two.csv' }}, 'stiffness': {{ 'labels': 'labels.mha', 'factors': {{ '2': 10 }} }}"));
        var (setup, rows) = (Open(outcome.Summary), outcome.Result!.Rows);

        Assert.Equal(["dissimilarity", "deformation", "guidance"], setup.Objectives.Select(objective => objective.Name));
        Assert.Equal(rows.Select(row => row.Objectives), setup.Evaluate([.. rows.Select(row => row.Variables)], WorkerTeam.Single));
        Assert.All(setup.Evaluate([new double[setup.VariableCount]], WorkerTeam.Single).Single(), value => Assert.Equal(double.PositiveInfinity, value));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    [InlineData(1500)]
    public void A_run_that_is_cut_short_still_has_a_front(int evaluations)
    {
        var outcome = bench.Run($"{{ 'problems': [{{ 'name': 'registration', {Quick} }}], 'stop': {{ 'evaluations': {evaluations} }} }}");

        Assert.Equal(StopReason.Evaluations, outcome.Summary.StopReason);
        Assert.InRange(outcome.Summary.Evaluations, 1, Math.Max(2, evaluations));
        Assert.NotEmpty(outcome.Result!.Rows);
    }

    [Theory]
    [InlineData("'fixed': 'fixed.png'", "'moving' must name one too")]
    [InlineData("'fixed': 'fixed.png', 'moving': 'volume.mha'", "volume.mha: this image is 3D and the fixed image is 2D")]
    [InlineData(Files + ", 'fixedMask': 'empty.mha'", "mask")]
    [InlineData(Files + ", 'guidance': { 'fixed': 'two.csv', 'moving': 'three.csv' }", "the fixed list has 2 points and the moving list has 3")]
    [InlineData(Files + ", 'guidanceLandmarks': [[1, 2, 3]]", "row 0 has 3 numbers")]
    [InlineData(Files + ", 'validationLandmarks': [[1, 2, 3, 400]]", "outside the moving image")]
    [InlineData(Files + ", 'stiffness': { 'labels': 'labels.mha', 'factors': { '7': 2 } }", "the label '7'")]
    [InlineData(Files + ", 'gridPoints': 10, 'levels': 3", "one more than a multiple of 4")]
    [InlineData(Files + ", 'gridPoints': 513", "the limit is 120000")]
    public void Input_that_cannot_be_registered_is_refused_by_its_cause(string options, string cause) => Assert.Contains(cause, bench.Refusal(Experiment(options)));

    private static string Experiment(string options) => $"{{ 'problems': [{{ 'name': 'registration', {options} }}] }}";

    private RegistrationSetup Open(RunSummary run) => (RegistrationSetup)bench.Planner.OpenProblem(run.Problem);
}
