namespace Gomea.Analysis.Comparing;

/// <summary>What box plots and tests compare.</summary>
internal enum Basis
{
    /// <summary>The cost of reaching the target.</summary>
    Target,

    /// <summary>The value at the budget.</summary>
    Budget,
}

internal enum FrontIndicator
{
    Igd,
    Hypervolume,
}

/// <summary>How runs are compared. What is null is chosen from the runs.</summary>
internal sealed record ComparisonOptions
{
    /// <summary>The keys of the settings that make a group.</summary>
    public IReadOnlyList<string>? GroupBy { get; init; }

    /// <summary>Only this problem, in all its dimensions or in one.</summary>
    public string? Only { get; init; }

    public Cost Cost { get; init; }

    public FrontIndicator? Indicator { get; init; }

    public double? Target { get; init; }

    public double? Budget { get; init; }

    public Basis? Basis { get; init; }

    /// <summary>Whether the tests on a problem pair runs by their seeds.</summary>
    public bool Paired { get; init; }

    /// <summary>The group against which the others are tested, in place of all pairs.</summary>
    public string? Baseline { get; init; }

    /// <summary>The key of the setting along which scaling is shown.</summary>
    public string? Along { get; init; }

    /// <summary>The key of a second setting, which makes that a map.</summary>
    public string? Across { get; init; }
}
