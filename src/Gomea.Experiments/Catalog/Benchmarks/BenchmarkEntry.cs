using Gomea.Benchmarks;
using Gomea.Experiments.Options;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog.Benchmarks;

internal record BenchmarkOptions
{
    [Option("The number of variables.", Min = 1, Max = Benchmark.MostVariables, WhenAbsent = "from the objectives")]
    public int? Dimension { get; init; }

    [Option("Hides the problem's structure, so that each trial costs a whole evaluation.")]
    public bool BlackBox { get; init; }

    [Option("Where the first population is drawn, for every variable.", WhenAbsent = "the benchmark's own", Advanced = true)]
    public Interval? InitialRange { get; init; }

    [Option("The number of objectives; only DTLZ and WFG take another.", Min = 1, Max = Benchmark.MostObjectives, Advanced = true)]
    public int Objectives { get; init; }
}

internal sealed class BenchmarkEntry(Benchmark benchmark) : ProblemEntry<BenchmarkOptions>
{
    public override string Name => benchmark.Name;

    public override string Title => benchmark.Title;

    public override string Summary => benchmark.Summary;

    public override string Category => IsMultiObjective ? "Benchmarks with several objectives" : "Benchmarks with one objective";

    public override bool IsMultiObjective => benchmark.ObjectiveCount > 1;

    public override ProblemSetup Open(BenchmarkOptions options)
    {
        var scaled = benchmark.WithObjectives(options.Objectives);
        var dimension = options.Dimension ?? scaled.DefaultDimension;
        scaled.CheckDimension(dimension);
        var bounds = scaled.Bounds(dimension);
        if (options.InitialRange is { } range && Enumerable.Range(0, dimension).Any(variable => range.High <= bounds[variable].Low || range.Low >= bounds[variable].High))
        {
            throw new InputException(FormattableString.Invariant($"'initialRange' lies outside the bounds of '{Name}', which start with [{bounds[0].Low}, {bounds[0].High}]."));
        }

        return new BenchmarkSetup(scaled, dimension, options with { Dimension = dimension, InitialRange = options.InitialRange ?? SharedRange(scaled.InitialRange ?? bounds, dimension) });
    }

    internal override object CreateOptions() =>
        new BenchmarkOptions { Dimension = benchmark.Rescale is null ? benchmark.DefaultDimension : null, Objectives = benchmark.ObjectiveCount };

    private static Interval? SharedRange(VariableRanges ranges, int dimension) =>
        Enumerable.Range(0, dimension).All(variable => ranges[variable] == ranges[0]) ? new Interval(ranges[0].Low, ranges[0].High) : null;

    private sealed class BenchmarkSetup(Benchmark benchmark, int dimension, BenchmarkOptions options) : ProblemSetup
    {
        private const double LeastSeconds = 60;
        private const double VariablesPerSecond = 10_000;
        private const double EvaluationsWithoutTarget = 200_000;

        private readonly Lazy<IReadOnlyList<double[]>?> front = new(() => benchmark.ReferenceFront(dimension));

        public override object Options => options;

        public override IReadOnlyList<Objective> Objectives { get; } =
            benchmark.ObjectiveCount == 1 ? [new Objective("f")] : [.. Enumerable.Range(0, benchmark.ObjectiveCount).Select(index => new Objective($"f{index}"))];

        public override StopRules Budget => new()
        {
            Target = benchmark.DefaultTarget(dimension),
            Evaluations = benchmark.DefaultTarget(dimension) is null ? EvaluationsWithoutTarget : null,
            Seconds = Math.Max(LeastSeconds, Math.Ceiling(dimension / VariablesPerSecond)),
        };

        public override int VariableCount => dimension;

        public override IReadOnlyList<double[]>? ReferenceFront => front.Value;

        public override double[]? ReferencePoint => benchmark.ReferencePoint(dimension);

        public override Problem CreateProblem(ulong seed, WorkerTeam workers) =>
            benchmark.Create(dimension, options.InitialRange is { } range ? (range.Low, range.High) : null, options.BlackBox);
    }
}
