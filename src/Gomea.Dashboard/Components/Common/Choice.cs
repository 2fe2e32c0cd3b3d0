using Gomea.Experiments.Catalog;

namespace Gomea.Dashboard.Components.Common;

/// <summary>One line of a <see cref="SelectField"/>.</summary>
public sealed record Choice(string Value, string Text, string? Group = null)
{
    internal static IReadOnlyList<Choice> Of(IEnumerable<CatalogEntry> entries) => [.. entries.Select(entry => new Choice(entry.Name, entry.Title, entry.Category))];
}
