using Gomea.Brachytherapy.Anatomy;

namespace Gomea.Brachytherapy.Planning;

/// <summary>How plans are searched for. None of this changes how a plan is scored.</summary>
internal sealed record PlanningSettings
{
    /// <summary>The dissertation's method (5.2.3 to 5.2.5), without our changes.</summary>
    public static PlanningSettings Dissertation { get; } = new() { Pattern = PointPattern.Random, FocusPoints = false, WarmStart = false };

    /// <summary>The dose calculation points of the search, over all organs.</summary>
    public int DosePoints { get; init; } = 100_000;

    public PointPattern Pattern { get; init; } = PointPattern.Even;

    /// <summary>Whether points go where they decide an index (dissertation 5.4), and not in equal numbers all over each organ.</summary>
    public bool FocusPoints { get; init; } = true;

    /// <summary>Whether the first population comes from gradient descent on smoothed indices.</summary>
    public bool WarmStart { get; init; } = true;

    /// <summary>Whether the weighted LCI and LSI are optimized, and not the plain ones.</summary>
    public bool Weighted { get; init; } = true;

    /// <summary>Dwell positions farther than this outside the targets stay empty.</summary>
    public double TargetMarginMm { get; init; } = 5;

    /// <summary>Dwell positions in the urethra or this near to it stay empty.</summary>
    public double UrethraMarginMm { get; init; } = 1;

    /// <summary>The most by which the times of neighbouring active dwell positions may differ.</summary>
    public double? MaxJumpSeconds { get; init; }

    /// <summary>The step to which the times of the front are rounded before they are scored.</summary>
    public double? TimeStepSeconds { get; init; }

    /// <summary>The part of the front that is searched.</summary>
    public (double Low, double High) LsiRange { get; init; } = (-10, 15);
}
