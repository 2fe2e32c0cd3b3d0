namespace Gomea.Experiments.Store;

internal sealed class ExperimentRow
{
    public long Id { get; private set; }

    public string Name { get; private set; } = "";

    public string SearchText { get; private set; } = "";

    public string? Description { get; init; }

    /// <summary>The experiment file in canonical form.</summary>
    public required string File { get; init; }

    public DateTime CreatedAt { get; private set; } = DateTime.UtcNow;

    public List<RunRow> Runs { get; init; } = [];

    public void Rename(string name) => (Name, SearchText) = (name, SearchTerms.Fold(name));
}
