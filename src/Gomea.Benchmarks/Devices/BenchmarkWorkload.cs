using Gomea.Compute;
using Gomea.Compute.Checks;
using Gomea.Compute.Sums;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;

namespace Gomea.Benchmarks.Devices;

/// <summary>The benchmarks that are sums of subfunctions, on a device.</summary>
internal static class BenchmarkWorkload
{
    private const double Tolerance = 1e-10;
    private const int Solutions = 7;

    // Between them they have every kind of term and of layout.
    private static readonly (string Name, int Dimension)[] Checked =
        [("step", 67), ("michalewicz", 23), ("griewank", 19), ("reb-grid", 25), ("zdt1", 9), ("zdt4", 9), ("dtlz6", 9), ("bd2", 9)];

    public static KernelFamily Kernels { get; } = new("Benchmarks", Check);

    /// <summary>Null for a problem whose subfunctions a device does not know.</summary>
    public static DeviceWorkload? Of(Problem problem) => problem is ISubfunctionProblem { Kernel: ITermKernel { Layout: { } layout } } sum
        ? new(problem, Kernels, sum.Reads.Items.Length * (sum.Kernel.IsCostly ? 10.0 : 2), session => Load(session, problem, sum.Reads.Count, layout).CreatePopulation)
        : null;

    // Arithmetic is cheaper on a device than memory, so no terms are stored.
    private static DeviceSums<BenchmarkTerms> Load(DeviceSession session, Problem problem, int subfunctionCount, TermLayout layout) =>
        new(session, problem, subfunctionCount, storesTerms: false, owner => BenchmarkTerms.Upload(layout, session, owner));

    private static DeviceWorkload Named(string name, int dimension) => Of(BenchmarkSuite.Named(name).Create(dimension))!;

    private static IEnumerable<KernelCheck> Check(DeviceSession session, ulong seed)
    {
        var errors = Array.ConvertAll(Checked, each => BlindMixing.Compare(Named(each.Name, each.Dimension), session, LinkageModel.Blocks(each.Dimension, 2), Solutions, seed));
        yield return new("Map and reduce", errors.Max(error => error.Full), Tolerance);
        yield return new("Partial evaluations", errors.Max(error => error.Partial), Tolerance);

        // The normal numbers are in single precision.
        yield return new(
            "Sampling and acceptance",
            Math.Max(
                SamplingCheck.Compare(Named("rosenbrock", 67), session, LinkageModel.Univariate(67), seed),
                SamplingCheck.Compare(Named("soreb", 35), session, LinkageModel.Blocks(35, 5), seed)),
            1e-3);
    }
}
