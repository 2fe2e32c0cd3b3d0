using Gomea.Optimization;
using Gomea.Optimization.Threading;

namespace Gomea.Benchmarks.Tests;

public class BenchmarkValueTests
{
    public static TheoryData<string> Names => [.. BenchmarkSuite.All.Select(benchmark => benchmark.Name)];

    public static TheoryData<string> PymooFiles =>
    [
        "single/Rosenbrock", "single/Rastrigin", "single/Griewank", "zdt/ZDT1", "zdt/ZDT2", "zdt/ZDT3", "zdt/ZDT4", "zdt/ZDT6",
        .. Enumerable.Range(1, 7).Select(number => $"dtlz/DTLZ{number}"),
    ];

    [Theory]
    [MemberData(nameof(PymooFiles))]
    public void Values_equal_pymoo(string file) => AssertValues(BenchmarkSuite.Named(Path.GetFileName(file).ToLowerInvariant()), $"{file}.x", $"{file}.f");

    [Theory]
    [InlineData("wfg/2obj", 2, 4)]
    [InlineData("wfg/3obj", 3, 4)]
    [InlineData("wfg/10obj", 10, 18)]
    [InlineData("wfg-random/M2_k4_l20", 2, 4)]
    [InlineData("wfg-random/M3_k4_l20", 3, 4)]
    [InlineData("wfg-random/M5_k12_l6", 5, 12)]
    public void Wfg_values_equal_pymoo(string folder, int objectives, int positions)
    {
        for (var number = 1; number <= 9; number++)
        {
            var points = folder.StartsWith("wfg-random", StringComparison.Ordinal) ? "points" : $"WFG{number}";
            AssertValues(WfgBenchmarks.Wfg(number, objectives, positions), $"{folder}/{points}.x", $"{folder}/WFG{number}.f");
        }
    }

    [Theory]
    [InlineData("sphere", new[] { 1, -2, 3.0 }, new[] { 14.0 })]
    [InlineData("step", new[] { 0.9, -0.1, 2.5 }, new[] { 5.0 })]
    [InlineData("michalewicz", new[] { 2.20290552, 1.57079633 }, new[] { -1.80130341 })]
    [InlineData("genmed", new[] { 0.25, 0.75, 1 }, new[] { 1.0625, 0.5625 })]
    [InlineData("mosoreb", new[] { 0.25, 0, 0, 0, 0, 0 }, new[] { 0.25, 0.75 })]
    [InlineData("sphere-soreb", new[] { 1, 1, 1, 1, 1.0 }, new[] { 1, 0.0 })]
    [InlineData("bd1", new[] { 0.25, 2, 3 }, new[] { 0.25, 101.75 })]
    [InlineData("bd2", new[] { 1, 2, 4.0 }, new[] { 7, 50.5 })]
    [InlineData("reb-chain-strong", new[] { 1, 1, -1.0 }, new[] { 2e6 + 2 })]
    public void Values_equal_the_printed_definitions(string name, double[] point, double[] expected) =>
        Assert.All(expected.Zip(Evaluate(BenchmarkSuite.Named(name), [point])[0]), pair => Assert.Equal(pair.First, pair.Second, 1e-7));

    // From NumPy, with explicit rotation matrices, at x_i = sin(i + 1).
    [Theory]
    [InlineData("soreb", 10, 1088430.2045694478)]
    [InlineData("osoreb", 15, 4166926.172037658)]
    [InlineData("reb-chain-weak", 7, 34.12679077307234)]
    [InlineData("reb5-small-overlap", 13, 1997999.0844266776)]
    [InlineData("reb5-large-overlap", 8, 2790990.934244431)]
    [InlineData("reb-grid", 16, 9741879.92279876)]
    [InlineData("reb-torus", 16, 8156606.782239955)]
    [InlineData("reb-cube", 27, 19828012.6708656)]
    public void Ellipsoid_sums_equal_a_separate_implementation(string name, int dimension, double expected) =>
        Assert.Equal(1, Evaluate(BenchmarkSuite.Named(name), [[.. Enumerable.Range(1, dimension).Select(i => Math.Sin(i))]])[0][0] / expected, 1e-12);

    [Theory]
    [InlineData(2, -1.8013)]
    [InlineData(5, -4.687658)]
    [InlineData(10, -9.66015)]
    public void The_Michalewicz_optimum_is_the_published_one(int dimension, double expected) =>
        Assert.Equal(expected, ClassicBenchmarks.MichalewiczOptimum(dimension), 1e-5);

    [Theory]
    [MemberData(nameof(Names))]
    public void Partial_evaluation_equals_full_evaluation(string name)
    {
        var benchmark = BenchmarkSuite.Named(name);
        for (var seed = 0UL; seed < 6; seed++)
        {
            var dimension = Enumerable.Range(1 + 30 * (int)seed, 200).First(benchmark.Dimensions.Allows);
            PartialEvaluationProperty.Check(benchmark.Create(dimension, blackBox: seed == 1), seed);
        }
    }

    [Theory]
    [InlineData("soreb", 12, "5, 10, 15 and so on")]
    [InlineData("reb-cube", 16, "a cube number")]
    [InlineData("rosenbrock", 1, "at least 2")]
    [InlineData("sphere", int.MaxValue, "at most")]
    public void A_wrong_dimension_is_refused_with_the_rule(string name, int dimension, string rule) =>
        Assert.Contains(rule, Assert.Throws<InputException>(() => BenchmarkSuite.Named(name).Create(dimension)).Message, StringComparison.Ordinal);

    private static double[][] Evaluate(Benchmark benchmark, double[][] points) =>
        [.. benchmark.Create(points[0].Length).Evaluate(points, WorkerTeam.Single).Select(solution => solution.Objectives)];

    private static void AssertValues(Benchmark benchmark, string pointsFile, string valuesFile)
    {
        var expected = NumberTable.Read($"benchmarks/problem-values/{valuesFile}").SelectMany(row => row).ToArray();
        var actual = Evaluate(benchmark, NumberTable.Read($"benchmarks/problem-values/{pointsFile}")).SelectMany(row => row).ToArray();
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-10 * Math.Max(1, Math.Abs(a)));
    }
}
