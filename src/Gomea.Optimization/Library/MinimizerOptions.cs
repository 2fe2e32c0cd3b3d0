namespace Gomea.Optimization;

/// <summary>Where to search, and when to stop.</summary>
public sealed class MinimizerOptions
{
    /// <summary>A range for each variable; the last one also holds for the rest. No point outside them is evaluated.</summary>
    public IReadOnlyList<(double Low, double High)>? Bounds { get; init; }

    /// <summary>Where the first solutions are drawn, listed like <see cref="Bounds"/>. By default the bounds, or from -10 to 10.</summary>
    public IReadOnlyList<(double Low, double High)>? InitialRange { get; init; }

    /// <summary>For one objective: the search stops at or below this value.</summary>
    public double? Target { get; init; }

    /// <summary>A partial evaluation counts for its share of the variables. The first population is evaluated in any case.</summary>
    public double MaxEvaluations { get; init; } = 1_000_000;

    /// <summary>The same seed gives the same result on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>With more than one, the function is called on several threads at once.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Ends the search, which then returns what it has found. Use it for a time limit too.</summary>
    public CancellationToken Cancellation { get; init; }
}
