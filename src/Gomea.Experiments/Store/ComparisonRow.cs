namespace Gomea.Experiments.Store;

internal sealed class ComparisonRow
{
    public long Id { get; private set; }

    public required string Name { get; init; }

    /// <summary>The part of the comparison's address after the question mark.</summary>
    public required string Query { get; init; }

    public DateTime SavedAt { get; private set; } = DateTime.UtcNow;
}
