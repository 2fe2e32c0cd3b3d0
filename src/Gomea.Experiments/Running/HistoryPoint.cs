namespace Gomea.Experiments.Running;

/// <summary>Where a run stood after a generation. Any value may be NaN or infinite.</summary>
public sealed record HistoryPoint(long Generations, double Evaluations, double Seconds)
{
    /// <summary>The best value, for one objective.</summary>
    public double? Best { get; init; }

    public double? Igd { get; init; }

    public double? Hypervolume { get; init; }

    /// <summary>Above 0 until a solution meets the constraints.</summary>
    public double Violation { get; init; }

    public int FrontSize { get; init; }

    /// <summary>The populations that were running, smallest first.</summary>
    public IReadOnlyList<PopulationPoint> Populations { get; init; } = [];
}

/// <param name="Variance">The mean variance of the variables in the sampling model.</param>
public readonly record struct PopulationPoint(int Size, double Variance);

/// <summary>The front at one moment, thinned for drawing.</summary>
public sealed record FrontFrame(long Generations, double Evaluations, double Seconds, IReadOnlyList<double[]> Points);

/// <summary>A run's thinned course. Draw the points as steps: a value holds until the next one.</summary>
public sealed record RunHistory(IReadOnlyList<HistoryPoint> Points, IReadOnlyList<FrontFrame> Fronts)
{
    public static RunHistory Empty { get; } = new([], []);

    internal IReadOnlyList<LinkageFrame> Linkage { get; init; } = [];

    /// <summary>The single evaluations of a run that is under way, where its search keeps them.</summary>
    internal Optimization.Algorithms.EvaluationTrail? Trail { get; init; }
}
