using System.Globalization;
using System.Text;
using Gomea.Experiments.Options;
using Gomea.Experiments.Running;
using Gomea.Experiments.Studies;

namespace Gomea.Experiments.Catalog;

/// <summary>The catalog for a terminal, and as <c>docs/catalog.md</c>.</summary>
internal static class CatalogText
{
    public static string Overview(ExperimentCatalog catalog)
    {
        var width = catalog.Entries.Max(entry => entry.Name.Length);
        return string.Join('\n', catalog.Entries.GroupBy(entry => entry.Category).Select(category =>
            $"{category.Key}\n{string.Concat(category.Select(entry => $"  {entry.Name.PadRight(width)}  {entry.Summary}\n"))}"));
    }

    public static string Details(CatalogEntry entry) => $"{entry.Name}: {entry.Title}\n{entry.Summary}\n\n" + string.Concat(
        Flatten(entry.Options, "").Select(option => $"  {option.Key}  ({ValuesOf(option)}; {(option.IsRequired ? "" : "default: ")}{option.DefaultText})\n      {option.Help}\n"));

    public static string Markdown(ExperimentCatalog catalog)
    {
        var text = new StringBuilder("""
            # Catalog

            The problems, algorithms and options that an [experiment file](experiments.md) can name.
            `gomea list --format markdown > docs/catalog.md` writes this page.

            """.ReplaceLineEndings("\n"));
        foreach (var category in catalog.Entries.GroupBy(entry => entry.Category))
        {
            text.Append("\n## ").Append(category.Key).Append('\n');
            foreach (var family in category.GroupBy(entry => entry.CreateOptions().GetType()))
            {
                AppendFamily(text, [.. family]);
            }
        }

        text.Append("\n## Stop rules\n");
        AppendOptions(text, StopRules.Options, []);
        text.Append("\n## Studies\n");
        AppendOptions(text, StudyOptions.Options, []);
        return text.ToString();
    }

    // Entries with one options record share a table, and the defaults in which they differ get a column.
    private static void AppendFamily(StringBuilder text, CatalogEntry[] family)
    {
        string[] differing = [.. family.SelectMany(entry => entry.Options).GroupBy(option => option.Key)
            .Where(option => option.DistinctBy(variant => variant.DefaultText).Count() > 1).Select(option => option.Key)];
        AppendTable(
            text,
            ["name", "title", "summary", .. differing.Select(key => $"`{key}`")],
            family.Select(entry => (string[])[$"`{entry.Name}`", entry.Title, entry.Summary, .. differing.Select(key => entry.Options.First(option => option.Key == key).DefaultText)]));
        AppendOptions(text, family[0].Options, differing);
    }

    private static void AppendOptions(StringBuilder text, IReadOnlyList<OptionDescriptor> options, string[] differing) => AppendTable(
        text,
        ["option", "values", "default", "meaning"],
        Flatten(options, "").Select(option => (string[])[$"`{option.Key}`", ValuesOf(option), differing.Contains(option.Key) ? "see above" : option.DefaultText, option.Help]));

    private static void AppendTable(StringBuilder text, string[] header, IEnumerable<string[]> rows)
    {
        text.Append('\n');
        foreach (var row in rows.Prepend([.. header.Select(_ => "---")]).Prepend(header))
        {
            text.Append("| ").AppendJoin(" | ", row.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal))).Append(" |\n");
        }
    }

    private static IEnumerable<OptionDescriptor> Flatten(IReadOnlyList<OptionDescriptor> options, string prefix) => options.SelectMany(option =>
        Flatten((option.Item ?? option).Fields, $"{prefix}{option.Key}{option.Kind switch { OptionKind.List => "[]", OptionKind.Map => ".*", _ => "" }}.")
            .Prepend(option with { Key = prefix + option.Key }));

    private static string ValuesOf(OptionDescriptor option) => option.Kind switch
    {
        OptionKind.WholeNumber => "whole number" + RangeOf(option),
        OptionKind.Number => "number" + RangeOf(option),
        OptionKind.Switch => "true, false",
        OptionKind.Text => "text",
        OptionKind.Choice => string.Join(", ", option.Choices),
        OptionKind.Data => "path or upload" + (option.Choices.Count > 0 ? $", or a sample: {string.Join(", ", option.Choices)}" : ""),
        OptionKind.Range => "[low, high]",
        OptionKind.List => $"list: {ValuesOf(option.Item!)}",
        OptionKind.Map => $"by name: {ValuesOf(option.Item!)}",
        _ => "object",
    };

    private static string RangeOf(OptionDescriptor option) => (option.Minimum, option.Maximum) switch
    {
        ({ } low, { } high) => string.Create(CultureInfo.InvariantCulture, $", {low} to {high}"),
        ({ } low, null) => string.Create(CultureInfo.InvariantCulture, $", at least {low}"),
        (null, { } high) => string.Create(CultureInfo.InvariantCulture, $", at most {high}"),
        _ => "",
    } + (option.Unit is null ? "" : $" ({option.Unit})");
}
