using Gomea.Optimization;
using Gomea.Optimization.Problems;

namespace Gomea.Benchmarks;

/// <summary>What a benchmark is built for.</summary>
internal readonly record struct BenchmarkInstance(int Dimension, int ObjectiveCount, VariableRanges InitialRange, VariableRanges Bounds, bool BlackBox);

/// <summary>The dimensions for which a benchmark is defined, and how to say so.</summary>
internal sealed record DimensionRule(string Description, Func<int, bool> Allows)
{
    public static DimensionRule AtLeast(int least) => new($"at least {least}", dimension => dimension >= least);

    /// <summary><paramref name="least"/>, and every <paramref name="step"/>-th number after it.</summary>
    public static DimensionRule Steps(int least, int step) =>
        new($"{least}, {least + step}, {least + 2 * step} and so on", dimension => dimension >= least && (dimension - least) % step == 0);
}

/// <summary>A test problem in all its sizes. Its target and front serve to stop and to measure a run, never to search.</summary>
internal sealed record Benchmark(string Name, string Title, string Summary)
{
    public const int MostVariables = 20_000_000;
    public const int MostObjectives = 10;

    public int ObjectiveCount { get; init; } = 1;

    public required int DefaultDimension { get; init; }

    public DimensionRule Dimensions { get; init; } = DimensionRule.AtLeast(1);

    public required Func<BenchmarkInstance, Problem> Build { get; init; }

    public Func<int, VariableRanges> Bounds { get; init; } = _ => VariableRanges.Unbounded;

    /// <summary>Without one, the search starts anywhere within the bounds.</summary>
    public VariableRanges? InitialRange { get; init; }

    /// <summary>For a dimension: the value to reach, or for several objectives the IGD.</summary>
    public Func<int, double?> DefaultTarget { get; init; } = _ => 1e-10;

    /// <summary>For a dimension: points spread over the Pareto front, where it is known.</summary>
    public Func<int, IReadOnlyList<double[]>?> ReferenceFront { get; init; } = _ => null;

    /// <summary>For a dimension: the hypervolume's reference point, a tenth beyond the worst of the front.</summary>
    public Func<int, double[]?> ReferencePoint { get; init; } = _ => null;

    /// <summary>The same benchmark with another number of objectives, where it scales.</summary>
    public Func<int, Benchmark>? Rescale { get; init; }

    public Benchmark WithObjectives(int count)
    {
        if (count == ObjectiveCount)
        {
            return this;
        }

        return Rescale is not null && count is >= 2 and <= MostObjectives
            ? Rescale(count)
            : throw new InputException($"'{Name}' takes {(Rescale is null ? $"only {ObjectiveCount}" : $"2 to {MostObjectives}")} as its number of objectives, not {count}.");
    }

    public void CheckDimension(int dimension)
    {
        if (dimension > MostVariables)
        {
            throw new InputException($"A benchmark has at most {MostVariables} variables, not {dimension}.");
        }

        if (!Dimensions.Allows(dimension))
        {
            throw new InputException($"The dimension of '{Name}' must be {Dimensions.Description}, not {dimension}.");
        }
    }

    public Problem Create(int dimension, (double Low, double High)? initialRange = null, bool blackBox = false)
    {
        CheckDimension(dimension);
        var bounds = Bounds(dimension);
        if (initialRange is var (low, high) && !(double.IsFinite(high - low) && low < high))
        {
            throw new InputException("The initial range must be two finite numbers, the lower one first.");
        }

        var range = initialRange is { } given ? new VariableRanges(given) : InitialRange ?? bounds;
        return Build(new BenchmarkInstance(dimension, ObjectiveCount, range, bounds, blackBox));
    }
}
