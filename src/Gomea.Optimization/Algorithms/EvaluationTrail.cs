namespace Gomea.Optimization.Algorithms;

/// <param name="Objectives">Null where the evaluation failed.</param>
/// <param name="Predicted">What a surrogate expected, if one chose the point.</param>
internal sealed record TrailPoint(double[]? Objectives = null, double[]? Predicted = null);

/// <summary>The first evaluations of a search in which each one matters, in their order.</summary>
/// <param name="Candidates">The surrogate's predictions for the points among which it chose last.</param>
internal sealed record EvaluationTrail(IReadOnlyList<TrailPoint> Points, IReadOnlyList<double[]> Candidates)
{
    public const int MostPoints = 5000;

    public static EvaluationTrail Empty { get; } = new([], []);

    /// <summary>How often each cause made an evaluation fail, where the problem tells.</summary>
    public IReadOnlyDictionary<string, int> Failures { get; init; } = new Dictionary<string, int>();
}

internal interface IKeepsTrail
{
    /// <summary>Replaced as a whole and never changed, so any thread may read it.</summary>
    EvaluationTrail Trail { get; }
}
