using Gomea.Experiments.Results;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Imaging;
using Gomea.Optimization.Threading;
using Gomea.Registration.Phantom;

namespace Gomea.Experiments.Tests.Own;

public sealed class PhantomEntryTests : IDisposable
{
    private const string Own = "'source': 'source.nii.gz', 'target': 'target.mha', 'applicator': 'applicator.nii', 'bladderLabels': [7], 'uterusLabels': [3, 4]";

    private readonly Bench bench = new();

    // The generated anatomy as a user might have it: other labels, and grids that differ in spacing and direction.
    public PhantomEntryTests()
    {
        var (source, target, applicator) = GeneratedAnatomy.Case;
        var flipped = new ImageGrid(100, 120, 62, new(1.5, 1.5, 3), new(74, 69, -22), new Matrix3D(new(-1, 0, 0), new(0, -1, 0), new(0, 0, 1)));
        Write("source.nii.gz", flipped, point => source[0].Contains(point) ? 7 : !source[1].Contains(point) ? 0 : point.Z < 60 ? 3 : 4);
        Write("target.mha", target[0].Grid, point => target[0].Contains(point) ? 7 : target[1].Contains(point) ? 3 : 0);
        Write("applicator.nii", flipped, point => applicator!.Contains(point) ? 255 : 0);
    }

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_run_on_label_images_gives_solutions_whose_export_has_their_dice()
    {
        var (summary, _, result, _) = bench.Run($"{{ 'problems': {{ 'name': 'virtual-phantom', {Own}, 'resolutionMm': 16 }}, 'stop': {{ 'evaluations': 6 }} }}");
        var (setup, row) = (bench.Planner.OpenProblem(summary.Problem), result!.Rows[summary.Suggested!.Value]);
        setup.Export("labels", new StoredSolution(0, row.Variables, result.ToFront(summary), 1), bench.Folder["out.nii.gz"], WorkerTeam.Single);
        var pairs = ImageFile.Read(bench.Folder["out.nii.gz"]).Voxels.Zip(ImageFile.Read(bench.Folder["target.mha"]).Voxels).CountBy(pair => (pair.First == 2, pair.Second == 3)).ToDictionary();
        var again = setup.Evaluate([row.Variables, GeneratedAnatomy.Hidden], WorkerTeam.Single).ToArray();

        Assert.Equal(1 - row.Objectives[1], 2.0 * pairs[(true, true)] / (2 * pairs[(true, true)] + pairs[(true, false)] + pairs[(false, true)]), 1e-3);
        Assert.Equal("idw-saea", summary.AlgorithmLabel);
        Assert.Equal(row.Objectives, again[0]);
        Assert.InRange(again[1].Max(), 0, 0.12);
    }

    [Fact]
    public void Images_that_cannot_be_used_are_refused()
    {
        string Refusal(string options) => bench.Refusal($"{{ 'problems': {{ 'name': 'virtual-phantom', {options} }} }}");
        Write("far.mha", new ImageGrid(4, 4, 4, Vector3D.One * 10, Vector3D.One * 500), point => point.X < 515 ? 7 : 3);

        Assert.Contains("should have the label 1, but the image has only 0, 3, 4, 7", Refusal("'source': 'source.nii.gz', 'target': 'target.mha'"));
        Assert.Contains("target: This label image is needed", Refusal(Own.Replace("'target': 'target.mha',", "", StringComparison.Ordinal)));
        Assert.Contains("lie apart", Refusal(Own.Replace("target.mha", "far.mha", StringComparison.Ordinal)));
        Assert.Contains("does not enter the vagina", Refusal(Own.Replace("applicator.nii", "far.mha", StringComparison.Ordinal)));
        Assert.Contains("your own 'source'", Refusal("'target': 'target.mha'"));
    }

    private void Write(string name, ImageGrid grid, Func<Vector3D, float> label) => ImageFile.Write(
        new VoxelImage(grid, [.. Enumerable.Range(0, grid.VoxelCount).Select(at => label(grid.IndexToWorld(new(at % grid.SizeX, at / grid.SizeX % grid.SizeY, at / (grid.SizeX * grid.SizeY)))))], VoxelType.UInt8),
        bench.Folder[name]);
}
