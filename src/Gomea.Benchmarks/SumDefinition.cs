using Gomea.Optimization;
using Gomea.Optimization.Problems;

namespace Gomea.Benchmarks;

/// <summary>Shorthand for declaring benchmarks that are sums of subfunctions.</summary>
internal static class SumDefinition
{
    /// <summary>The papers start every unbounded single-objective problem here, away from its optimum.</summary>
    public static VariableRanges FarRange { get; } = new((-115, -100));

    public static VariableRanges UnitRange { get; } = new((0, 1));

    public static Problem Sum<TKernel>(
        this BenchmarkInstance instance,
        IndexSets subfunctions,
        TKernel kernel,
        (int Sums, ObjectiveFunction Function)? outer = null,
        bool countsBlocks = false)
        where TKernel : struct, ISubfunctionKernel =>
        new SubfunctionProblem<TKernel>(instance.Dimension, instance.ObjectiveCount, instance.InitialRange, subfunctions, kernel)
        {
            Limits = instance.Bounds,
            IsBlackBox = instance.BlackBox,
            SumCount = outer?.Sums ?? instance.ObjectiveCount,
            Outer = outer?.Function,
            CountsWholeSubfunctions = countsBlocks,
        };

    /// <summary>One subfunction for each variable.</summary>
    public static IndexSets Singles(this BenchmarkInstance instance) => IndexSets.Windows(instance.Dimension, 1, 1);

    public static IndexSets Then(this IndexSets first, IndexSets second) =>
        new([.. first.Starts, .. second.Starts.Skip(1).Select(start => start + first.Items.Length)], [.. first.Items, .. second.Items]);

    /// <summary>An outer function without constraints.</summary>
    public static (int, ObjectiveFunction) Outer(int sums, Action<ReadOnlySpan<double>, Span<double>> combine)
    {
        double Feasible(ReadOnlySpan<double> totals, Span<double> objectives)
        {
            combine(totals, objectives);
            return 0;
        }

        return (sums, Feasible);
    }
}
