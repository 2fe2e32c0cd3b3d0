using Gomea.Benchmarks;
using Gomea.Experiments.Options;

namespace Gomea.Experiments.Catalog.Benchmarks;

internal sealed record RebChainOptions : BenchmarkOptions
{
    [Option("Each ellipsoid's condition number is ten to this power.", Label = "Condition exponent", Min = 0, Max = 12)]
    public double Condition { get; init; } = 6;

    [Option("How far each ellipsoid is rotated.", Unit = "degrees", Min = -90, Max = 90)]
    public double Angle { get; init; } = 45;
}

/// <summary>The chain of rotated ellipsoids with any strength of dependence (dissertation 3.2).</summary>
internal sealed class RebChainEntry : ProblemEntry<RebChainOptions>
{
    private static readonly Benchmark Usual = EllipsoidBenchmarks.RebChain(6, 45);

    public override string Name => Usual.Name;

    public override string Title => Usual.Title;

    public override string Summary => Usual.Summary;

    public override string Category => "Benchmarks with options of their own";

    public override bool IsMultiObjective => false;

    public override ProblemSetup Open(RebChainOptions options) => new BenchmarkEntry(EllipsoidBenchmarks.RebChain(options.Condition, options.Angle)).Open(options);

    internal override object CreateOptions() => new RebChainOptions { Dimension = Usual.DefaultDimension, Objectives = 1 };
}
