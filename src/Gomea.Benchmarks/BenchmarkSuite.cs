namespace Gomea.Benchmarks;

internal static class BenchmarkSuite
{
    public static IReadOnlyList<Benchmark> All { get; } =
        [.. ClassicBenchmarks.All(), .. EllipsoidBenchmarks.All(), .. TwoObjectiveBenchmarks.All(), .. ZdtBenchmarks.All(), .. DtlzBenchmarks.All(), .. WfgBenchmarks.All()];

    public static Benchmark Named(string name) => All.Single(benchmark => benchmark.Name == name);
}
