using System.Diagnostics;
using System.Globalization;
using Gomea.Experiments.Results;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Imaging;
using Gomea.Imaging.Points;
using Gomea.Optimization.Threading;
using Gomea.Registration.Samples;

namespace Gomea.Experiments.Tests.Registration;

/// <summary>ITK's transformix applies our displacement fields, and must get our warped images and points.</summary>
public sealed class RegistrationExportTests : IDisposable
{
    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(2, ".mha")]
    [InlineData(3, ".nii.gz")]
    public void Transformix_applies_the_field_and_gets_the_same(int dimension, string extension)
    {
        var transformix = Prerequisite.Program("transformix");
        var (inFixed, inMoving) = WritePair(dimension);
        var outcome = bench.Run("""
            { 'problems': [{ 'name': 'registration', 'fixed': 'fixed.mha', 'moving': 'moving.mha', 'gridPoints': 5, 'mostSamples': 4000,
              'carry': { 'labels': 'labels.mha', 'dose': 'dose.mha', 'points': 'points.csv' } }] }
            """);
        var solution = new StoredSolution(0, outcome.Result!.Rows[0].Variables, outcome.Result.ToFront(outcome.Summary), 1);
        string Export(string kind, string ending)
        {
            bench.Planner.OpenProblem(outcome.Summary.Problem).Export(kind, solution, bench.Folder[$"our-{kind}{ending}"], WorkerTeam.Single);
            return bench.Folder[$"our-{kind}{ending}"];
        }

        var (forward, backward) = (Export("displacement", extension), Export("inverse-displacement", extension));
        foreach (var (kind, field, grid, source, order) in new[]
        {
            ("warped", forward, inFixed, "moving.mha", 1), ("dose", forward, inFixed, "dose.mha", 1), ("labels", forward, inFixed, "labels.mha", 0),
            ("inverse-warped", backward, inMoving, "fixed.mha", 1),
        })
        {
            Apply(transformix, field, grid, order, "-in", bench.Folder[source]);
            var (ours, theirs) = (ImageFile.Read(Export(kind, ".mha")), ImageFile.Read(bench.Folder["result.mha"]));

            // Ours are rounded to their type. A voxel that maps within rounding of a border may fall on either side.
            Assert.True(ours.Grid.Matches(theirs.Grid));
            Assert.InRange(ours.Voxels.Zip(theirs.Voxels).Count(pair => Math.Abs(pair.First - pair.Second) > 0.51), 0, 2);
            Assert.True(ours.Voxels.Count(value => value > 0) > ours.Voxels.Length / 10, kind);
            Assert.Equal(ImageFile.Read(bench.Folder[source]).StoredType, ours.StoredType);
        }

        Apply(transformix, forward, inFixed, 1, "-def", bench.Folder["points.txt"]);
        var mapped = File.ReadLines(bench.Folder["outputpoints.txt"]).Select(line => Vector3D.From(
            [.. line.Split("OutputPoint = [")[1].Split(']')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(text => double.Parse(text, CultureInfo.InvariantCulture))]));
        Assert.Equal(PointFile.Read(Export("points", ".csv")).PointsMm, mapped, (a, b) => (a - b).Length < 1e-3);
    }

    private static string Text(IEnumerable<double> values) => string.Join(' ', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    // The two grids differ in origin, spacing and direction. The outer slices are blank, as transformix mirrors an image at its edge.
    private (ImageGrid Fixed, ImageGrid Moving) WritePair(int dimension)
    {
        var pair = dimension == 2 ? SquareToStar.Create() : BreathingPhantom.Create(32, 32, 20);
        VoxelImage Placed(VoxelImage image, double turn, double scale, Vector3D originMm) => image with
        {
            Voxels = [.. image.Voxels.Select((value, voxel) => dimension == 3 && image.Grid.IndexOf(voxel).Z is < 2 or > 17 ? 0 : value)],
            Grid = new ImageGrid(
                image.Grid.SizeX, image.Grid.SizeY, image.Grid.SizeZ, image.Grid.SpacingMm * scale, originMm,
                new Matrix3D(new(Math.Cos(turn), Math.Sin(turn), 0), new(-Math.Sin(turn), Math.Cos(turn), 0), new(0, 0, 1))),
        };
        var (inFixed, inMoving) = (Placed(pair.Fixed, 0.3, 1, new(-20, 15, 0)), Placed(pair.Moving, 0.2, 1.1, new(-12, 30, dimension == 2 ? 0 : 9)));
        ImageFile.Write(inFixed, bench.Folder["fixed.mha"]);
        ImageFile.Write(inMoving, bench.Folder["moving.mha"]);
        ImageFile.Write(inMoving with { StoredType = VoxelType.Float32, Voxels = Array.ConvertAll(inMoving.Voxels, value => 1.5f * value) }, bench.Folder["dose.mha"]);
        ImageFile.Write(inMoving with { StoredType = VoxelType.UInt8, Voxels = Array.ConvertAll(inMoving.Voxels, value => MathF.Floor(value / 100) * 3) }, bench.Folder["labels.mha"]);

        Vector3D[] pointsMm = [.. Enumerable.Range(1, 9).Select(i => inFixed.Grid.IndexToWorld(inFixed.Grid.IndexOf(i * 1999)))];
        PointFile.Write(new PointList(pointsMm, dimension), bench.Folder["points.csv"]);
        bench.Folder.Write("points.txt", $"point\n{pointsMm.Length}\n{string.Join('\n', pointsMm.Select(point => Text(point.ToArray(dimension))))}\n");
        return (inFixed.Grid, inMoving.Grid);
    }

    private void Apply(string transformix, string field, ImageGrid grid, int order, string option, string input)
    {
        var (dimension, axes) = (grid.Dimension, Enumerable.Range(0, grid.Dimension).ToArray());
        var parameters = bench.Folder.Write("transform.txt", $"""
            (Transform "DeformationFieldTransform")
            (DeformationFieldFileName "{field}")
            (DeformationFieldInterpolationOrder 1)
            (NumberOfParameters 0)
            (InitialTransformParametersFileName "NoInitialTransform")
            (FixedImageDimension {dimension})
            (MovingImageDimension {dimension})
            (FixedInternalImagePixelType "float")
            (MovingInternalImagePixelType "float")
            (Size {Text(axes.Select(axis => (double)grid.Size(axis)))})
            (Spacing {Text(grid.SpacingMm.ToArray(dimension))})
            (Origin {Text(grid.OriginMm.ToArray(dimension))})
            (Direction {Text(axes.SelectMany(axis => grid.Direction.Column(axis).ToArray(dimension)))})
            (UseDirectionCosines "true")
            (ResampleInterpolator "FinalBSplineInterpolator")
            (FinalBSplineInterpolationOrder {order})
            (Resampler "DefaultResampler")
            (DefaultPixelValue 0)
            (ResultImageFormat "mha")
            (ResultImagePixelType "float")

            """);
        using var process = Process.Start(new ProcessStartInfo(transformix, [option, input, "-tp", parameters, "-out", bench.Folder.Root, "-threads", "1"]) { RedirectStandardOutput = true })!;
        var log = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, log);
    }
}
