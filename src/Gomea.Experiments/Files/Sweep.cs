using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Options;

namespace Gomea.Experiments.Files;

/// <summary>Expands the lists that stand for single values in a canonical problem or algorithm.</summary>
internal static class Sweep
{
    public static TEntry Named<TEntry>(this IReadOnlyList<TEntry> entries, JsonObject json)
        where TEntry : CatalogEntry => entries.First(entry => entry.Name == (string?)json["name"]);

    public static double Count(JsonObject json, CatalogEntry entry) => SweptKeys(json, entry).Aggregate(1.0, (count, key) => count * json[key]!.AsArray().Count);

    /// <summary>Every combination, the last key varying fastest.</summary>
    public static IEnumerable<JsonObject> Expand(JsonObject json, CatalogEntry entry) => SweptKeys(json, entry).Aggregate(
        (IEnumerable<JsonObject>)[json],
        (variants, key) => variants.SelectMany(variant => json[key]!.AsArray().Select(value => With(variant, key, value!))));

    /// <summary>What sets one combination apart, for a label: " (linkage full, populationSize 40)".</summary>
    /// <param name="sweptOnly">Leaves out the options that all combinations share.</param>
    public static string Describe(JsonObject variant, JsonObject json, CatalogEntry entry, bool sweptOnly)
    {
        var swept = SweptKeys(json, entry).Where(key => json[key]!.AsArray().Count > 1).ToHashSet();
        var words = string.Join(", ",
            from option in entry.Options
            let value = variant[option.Key]
            where value is not null && option.Key is not ("label" or "dimension")
            where swept.Contains(option.Key) || !(sweptOnly || JsonNode.DeepEquals(value, option.Default) || IsUpload(option, value))
            select Describe(option, value));
        return words.Length == 0 ? "" : $" ({words})";
    }

    private static bool IsUpload(OptionDescriptor option, JsonNode value) => option.Kind == OptionKind.Data && UploadStore.IsId((string)value!);

    private static string Describe(OptionDescriptor option, JsonNode value) => option.Kind switch
    {
        OptionKind.Switch when (bool)value => option.Key,
        OptionKind.Data => $"{option.Key} {Path.GetFileName(value.ToString().TrimEnd('/', '\\'))}",
        OptionKind.Range => $"{option.Key} {value.ToJsonString()}",
        _ => option.CanSweep ? $"{option.Key} {InputErrors.Excerpt(value.ToString())}" : option.Key,
    };

    private static IEnumerable<string> SweptKeys(JsonObject json, CatalogEntry entry) =>
        entry.Options.Where(option => option.CanSweep && json[option.Key] is JsonArray).Select(option => option.Key);

    private static JsonObject With(JsonObject json, string key, JsonNode value) =>
        new(json.Select(member => KeyValuePair.Create(member.Key, (member.Key == key ? value : member.Value)?.DeepClone())));
}
