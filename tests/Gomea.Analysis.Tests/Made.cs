using Gomea.Analysis.Formats;

namespace Gomea.Analysis.Tests;

/// <summary>Runs for tests.</summary>
internal static class Made
{
    /// <summary>A run on the sphere that starts at 100 and reaches 0 after some evaluations, or else ends at 1 after 1000.</summary>
    public static RunRecord Run(string algorithm, double? solvedAt, long seed = 1, int dimension = 10, params (string Key, string Value)[] settings) => new()
    {
        Problem = "sphere",
        Dimension = dimension,
        Algorithm = algorithm,
        Seed = seed,
        Settings = settings.ToDictionary(),
        Objectives = [new Goal("f")],
        Evaluations = solvedAt ?? 1000,
        Seconds = (solvedAt ?? 1000) / 100,
        Machine = "cpu",
        Target = 1e-8,
        Values = [new CurvePoint(2, 0.02, 100), solvedAt is { } at ? new CurvePoint(at, at / 100, 0) : new CurvePoint(500, 5, 1)],
    };

    public static RunRecord Front(string algorithm, params double[][] points) => new()
    {
        Problem = "two",
        Dimension = 5,
        Algorithm = algorithm,
        Objectives = [new Goal("f0"), new Goal("f1")],
        Evaluations = 100,
        Front = new(points),
    };

    public static IReadOnlyList<RunRecord> Read(string folder) => BenchmarkFolder.Read(folder, "", path => new StreamReader(path));

    public static IReadOnlyList<RunRecord> Published(string folder) => Read(Prerequisite.ReferenceData($"benchmarks/{folder}"));
}
