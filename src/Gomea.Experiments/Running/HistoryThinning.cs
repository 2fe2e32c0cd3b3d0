namespace Gomea.Experiments.Running;

/// <summary>
/// Picks the generations that a history keeps: a grid that is even on a log scale of evaluations, the first to reach each
/// level 10^(k/20), which include the targets that benchmarking tools use, and each visible step.
/// </summary>
/// <param name="pointsPerDecade">The density of the grid.</param>
internal sealed class HistoryThinning(int pointsPerDecade)
{
    private const int LevelsPerDecade = 20;
    private const int LevelOfOne = 400 * LevelsPerDecade;
    private const double VisibleShare = 0.01;

    private readonly double growth = Math.Pow(10, 1.0 / pointsPerDecade);
    private double nextEvaluations;
    private double first = double.PositiveInfinity;
    private double lowest = double.PositiveInfinity;

    /// <summary>Whether the value that was offered last ended a plateau, whose last generation should be kept too.</summary>
    public bool IsStep { get; private set; }

    /// <param name="value">Lower is better.</param>
    public bool Keeps(double evaluations, double value)
    {
        var keep = IsStep = false;
        if (value < lowest)
        {
            first = double.IsFinite(first) ? first : value;
            IsStep = !(lowest - value <= VisibleShare * (first - value)) || Level(lowest) - Level(value) > 1;
            keep = IsStep || Level(value) < Level(lowest);
            lowest = value;
        }

        if (evaluations >= nextEvaluations)
        {
            nextEvaluations = Math.BitIncrement(evaluations * growth);
            keep = true;
        }

        return keep;
    }

    // Rises with the value, through negative values and zero too.
    private static double Level(double value) => value switch
    {
        > 0 => LevelOfOne + Math.Ceiling(LevelsPerDecade * Math.Log10(value)),
        < 0 => -LevelOfOne - Math.Floor(LevelsPerDecade * Math.Log10(-value)),
        _ => 0,
    };
}
