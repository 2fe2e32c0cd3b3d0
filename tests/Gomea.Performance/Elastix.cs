using System.ComponentModel;
using System.Diagnostics;
using Gomea.Imaging;

namespace Gomea.Performance;

/// <summary>A B-spline registration by elastix on one thread, with the settings of the reference results.</summary>
internal sealed record Elastix(string Fixed, string Moving, double GridMm, int Levels)
{
    public const string MeanSquares = "AdvancedMeanSquares";
    public const string MutualInformation = "AdvancedMattesMutualInformation";

    /// <summary>Whether a rigid and an affine stage come first.</summary>
    public bool IsLinearFirst { get; init; }

    public bool SmoothsInPlaneOnly { get; init; }

    public string? FixedMask { get; init; }

    /// <summary>Corresponding points that guide the B-spline stage.</summary>
    public IReadOnlyList<(Vector3D Fixed, Vector3D Moving)> Guidance { get; init; } = [];

    /// <summary>The map from fixed to moving, by linear interpolation of transformix's field, and the CPU time of elastix alone.</summary>
    public (Func<Vector3D, Vector3D> Map, double CpuSeconds) Run(string metric, string folder)
    {
        string Write(string name, string text)
        {
            File.WriteAllText(Path.Combine(folder, name), text + "\n");
            return Path.Combine(folder, name);
        }

        var dimension = ImageFile.Read(Fixed).Grid.Dimension;
        string Points(string name, IEnumerable<Vector3D> points) =>
            Write(name, $"point\n{Guidance.Count}\n{string.Join('\n', points.Select(point => string.Join(' ', point.ToArray(dimension))))}");
        string[] stages = IsLinearFirst ? ["Euler", "Affine", "BSpline"] : ["BSpline"];
        var cpuSeconds = Call("elastix",
        [
            "-f", Fixed, "-m", Moving, "-out", folder, .. FixedMask is null ? [] : new[] { "-fMask", FixedMask },
            .. Guidance.Count == 0 ? [] : new[] { "-fp", Points("fixed.txt", Guidance.Select(pair => pair.Fixed)), "-mp", Points("moving.txt", Guidance.Select(pair => pair.Moving)) },
            .. stages.SelectMany(stage => new[] { "-p", Write($"{stage}.txt", Parameters(stage, metric)) }),
        ]);
        Call("transformix", ["-def", "all", "-tp", Path.Combine(folder, $"TransformParameters.{stages.Length - 1}.txt"), "-out", folder]);
        var field = ImageFile.Read(Path.Combine(folder, "deformationField.mha"));
        return (point => point + Displacement(field, point), cpuSeconds);
    }

    private static Vector3D Displacement(VoxelImage field, Vector3D pointMm)
    {
        Span<float> values = stackalloc float[3];
        Resampling.TrySample(field, pointMm, Interpolation.Linear, values[..field.Components]);
        return new Vector3D(values[0], values[1], values[2]);
    }

    private static double Call(string program, string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, [.. arguments, "-threads", "1"]) { RedirectStandardOutput = true })!;
            var log = process.StandardOutput.ReadToEndAsync();
            var (cpuSeconds, _) = CommandRun.Watch(process);
            return process.ExitCode == 0 ? cpuSeconds : throw new InvalidOperationException($"{program} failed: {log.Result[Math.Max(0, log.Result.Length - 2000)..]}");
        }
        catch (Win32Exception)
        {
            throw new FileNotFoundException($"'{program}' is not on PATH.");
        }
    }

    private string Parameters(string transform, string metric)
    {
        var isGuided = transform == "BSpline" && Guidance.Count > 0;
        var schedule = Enumerable.Range(0, Levels).Reverse().Select(level => $"{1 << level} {1 << level} 1");
        return $"""
            (Registration "{(isGuided ? "MultiMetricMultiResolutionRegistration" : "MultiResolutionRegistration")}")
            (Metric "{metric}"{(isGuided ? " \"CorrespondingPointsEuclideanDistanceMetric\"" : "")})
            (Metric0Weight 1)
            (Metric1Weight 0.01)
            (NumberOfHistogramBins 32)
            (Transform "{transform}Transform")
            (FinalGridSpacingInPhysicalUnits {GridMm})
            (AutomaticTransformInitialization "{(transform == "Euler" ? "true" : "false")}")
            (AutomaticScalesEstimation "true")
            (HowToCombineTransforms "Compose")
            (UseDirectionCosines "true")
            (Optimizer "AdaptiveStochasticGradientDescent")
            (MaximumNumberOfIterations {(transform == "BSpline" ? 500 : 250)})
            (NumberOfResolutions {Levels})
            (FixedImagePyramid "FixedSmoothingImagePyramid")
            (MovingImagePyramid "MovingSmoothingImagePyramid")
            {(SmoothsInPlaneOnly ? $"(ImagePyramidSchedule {string.Join(' ', schedule)})" : "")}
            (ImageSampler "RandomCoordinate")
            (NumberOfSpatialSamples 2048)
            (NewSamplesEveryIteration "true")
            (RandomSeed 1)
            (ErodeMask "false")
            (Interpolator "LinearInterpolator")
            (ResampleInterpolator "FinalBSplineInterpolator")
            (Resampler "DefaultResampler")
            (WriteResultImage "false")
            (ResultImageFormat "mha")
            """;
    }
}
