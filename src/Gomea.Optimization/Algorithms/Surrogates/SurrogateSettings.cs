using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Algorithms.Surrogates;

/// <summary>What a surrogate takes for the objectives of an evaluation that failed.</summary>
internal enum FailureHandling
{
    /// <summary>The prediction from its neighbours, plus a penalty (Hoogenboom 5.2.3).</summary>
    Penalty,

    /// <summary>The worst values seen.</summary>
    Worst,
}

/// <summary>The ranks from which IDW-SAEA chooses what to evaluate (Hoogenboom 3.3).</summary>
internal enum RankSelection
{
    Adaptive,
    Fixed,
    All,
}

/// <summary>How the nearest evaluated points give a prediction.</summary>
internal enum Predictor
{
    /// <summary>Their weighted mean (equation 2.1).</summary>
    Mean,

    /// <summary>The value at distance 0 of a weighted regression on the squared distance (5.2.2).</summary>
    Regression,

    /// <summary>The weighted mean of their local models, each a weighted regression on the variables and the squared distance.</summary>
    Slopes,
}

internal abstract record SurrogateSettings
{
    public const double DefaultPenalty = 0.2;

    /// <summary>The size of the Latin hypercube. By default 11 for each variable, less one.</summary>
    public int? InitialSamples { get; init; }

    /// <summary>How many points are evaluated together.</summary>
    public required int BatchSize { get; init; }

    public FailureHandling Failures { get; init; }

    /// <summary>As a share of each objective's range.</summary>
    public double FailurePenalty { get; init; } = DefaultPenalty;

    public int InitialSize(Problem problem) => InitialSamples ?? 11 * problem.Dimension - 1;
}

internal sealed record IdwSaeaSettings : SurrogateSettings
{
    public const int DefaultBatchSize = 10;

    public int Neighbours { get; init; } = 2;

    public Predictor Predictor { get; init; } = Predictor.Slopes;

    public RankSelection Selection { get; init; }

    /// <summary>The share of a batch that goes to the largest predicted gains over the evaluated front, before <see cref="Selection"/> fills the rest.</summary>
    public double GainShare { get; init; } = 0.5;

    /// <summary>What MAMaLGaM spends on the surrogate for each batch.</summary>
    public int SurrogateEvaluations { get; init; } = 3000;

    public int PopulationSize { get; init; } = 200;

    public int Clusters { get; init; } = 8;

    public int ArchiveSize { get; init; } = 500;

    public bool FullCovariance { get; init; }

    /// <summary>Whether MAMaLGaM starts around the evaluated front (5.2.1), and not from that front and random points.</summary>
    public bool StartNearFront { get; init; } = true;

    /// <summary>Whether the surrogate is searched only as far from the evaluated front as has lately paid off (after 5.2.1).</summary>
    public bool Steering { get; init; } = true;
}

internal sealed record KRveaSettings : SurrogateSettings
{
    public const int DefaultBatchSize = 5;

    public int ReferenceVectors { get; init; } = 100;

    /// <summary>The generations on the surrogate for each batch.</summary>
    public int SurrogateGenerations { get; init; } = 20;

    /// <summary>The most points in a kriging model.</summary>
    public int? TrainingSize { get; init; }

    public int TrainingPoints(Problem problem) => TrainingSize ?? Math.Clamp(11 * problem.Dimension - 1, 30, 330);
}
