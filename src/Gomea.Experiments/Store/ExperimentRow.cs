using Gomea.Experiments.Files;
using Gomea.Optimization;

namespace Gomea.Experiments.Store;

internal sealed class ExperimentRow
{
    /// <summary>The file of imported runs that came without one.</summary>
    public const string NoFile = "{}";

    public const int MostTags = 20;
    public const int MostTagLetters = 40;
    public const int MostNoteLetters = 10_000;

    public long Id { get; private set; }

    public string Name { get; private set; } = "";

    public string SearchText { get; private set; } = "";

    public string? Description { get; init; }

    public List<string> Tags { get; private set; } = [];

    public string? Notes { get; private set; }

    /// <summary>The experiment file in canonical form.</summary>
    public required string File { get; set; }

    /// <summary>Whether its study may still add runs.</summary>
    public bool IsGrowing { get; set; }

    public DateTime CreatedAt { get; private set; } = DateTime.UtcNow;

    public List<RunRow> Runs { get; init; } = [];

    public static string CheckName(string name) => StoredText.Of(name).Trim() is { Length: > 0 and <= ExperimentFile.MostNameLetters } trimmed
        ? trimmed
        : throw new InputException($"A name has 1 to {ExperimentFile.MostNameLetters} characters.");

    public void Rename(string name)
    {
        Name = CheckName(name);
        Index();
    }

    public void Annotate(IEnumerable<string?> tags, string? notes)
    {
        List<string> given = [.. tags.Select(tag => StoredText.Of(tag ?? "").Trim()).Where(tag => tag.Length > 0).Distinct(StringComparer.OrdinalIgnoreCase)];
        if (given.Count > MostTags || given.Exists(tag => tag.Length > MostTagLetters || tag.Contains(',', StringComparison.Ordinal)))
        {
            throw new InputException($"An experiment has at most {MostTags} tags, each of up to {MostTagLetters} characters and without a comma.");
        }

        Notes = notes?.Length > MostNoteLetters ? throw new InputException($"Notes have at most {MostNoteLetters} characters.")
            : string.IsNullOrWhiteSpace(notes) ? null : notes.Trim();
        Tags = given;
        Index();
    }

    // The name comes first, as lists sort by this text.
    private void Index() => SearchText = SearchTerms.Fold(string.Join('\n', [Name, .. Tags.Select(tag => $"#{tag}"), Notes]));
}
