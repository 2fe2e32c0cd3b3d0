using System.Text.Json.Nodes;
using Gomea.Experiments.Files;
using Gomea.Experiments.Options;
using Gomea.Experiments.Running;
using Gomea.Experiments.Studies;

namespace Gomea.Experiments.Catalog;

/// <summary>The JSON Schema of an experiment file in canonical form, for editors.</summary>
internal static class ExperimentSchema
{
    public static JsonObject Of(ExperimentCatalog catalog) => new()
    {
        ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
        ["title"] = "Gomea experiment",
        ["type"] = "object",
        ["required"] = new JsonArray("problems"),
        ["additionalProperties"] = false,
        ["properties"] = new JsonObject
        {
            ["$schema"] = Typed("string"),
            ["version"] = new JsonObject { ["const"] = ExperimentFile.Version },
            ["name"] = Typed("string"),
            ["description"] = Typed("string"),
            ["problems"] = Entries(catalog.Problems),
            ["algorithms"] = Entries(catalog.Algorithms),
            ["seeds"] = ListOf(Value(ExperimentFile.Seed)),
            ["device"] = Property(ExperimentFile.Device, sweeps: false),
            ["stop"] = Group(StopRules.Options, sweeps: false),
            [StudyOptions.Key] = Group(StudyOptions.Options, sweeps: false),
        },
    };

    private static JsonObject Typed(string type) => new() { ["type"] = type };

    private static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject OneOf(IEnumerable<string> names) => new() { ["enum"] = new JsonArray([.. names.Select(name => (JsonNode)name)]) };

    private static JsonObject Entries(IReadOnlyList<CatalogEntry> entries) =>
        ListOf(new JsonObject { ["anyOf"] = new JsonArray([OneOf(entries.Select(entry => entry.Name)), .. entries.Select(Entry)]) });

    private static JsonObject Entry(CatalogEntry entry)
    {
        var schema = Group(entry.Options, sweeps: true);
        schema["title"] = entry.Title;
        schema["description"] = entry.Summary;
        schema["properties"]!.AsObject().Insert(0, "name", new JsonObject { ["const"] = entry.Name });
        schema["required"]!.AsArray().Insert(0, "name");
        return schema;
    }

    private static JsonObject Group(IReadOnlyList<OptionDescriptor> options, bool sweeps) => new()
    {
        ["type"] = "object",
        ["required"] = new JsonArray([.. options.Where(option => option.IsRequired).Select(option => (JsonNode)option.Key)]),
        ["additionalProperties"] = false,
        ["properties"] = new JsonObject(options.Select(option => KeyValuePair.Create(option.Key, (JsonNode?)Property(option, sweeps)))),
    };

    private static JsonObject Property(OptionDescriptor option, bool sweeps)
    {
        var schema = sweeps && option.CanSweep ? new JsonObject { ["anyOf"] = new JsonArray(Value(option), ListOf(Value(option))) } : Value(option);
        schema["description"] = option.Help;
        return With(schema, "default", option.Default?.DeepClone());
    }

    private static JsonObject Value(OptionDescriptor option) => option.Kind switch
    {
        OptionKind.WholeNumber or OptionKind.Number => With(With(Typed(option.Kind == OptionKind.Number ? "number" : "integer"), "minimum", option.Minimum), "maximum", option.Maximum),
        OptionKind.Switch => Typed("boolean"),
        OptionKind.Text or OptionKind.Data => Typed("string"),
        OptionKind.Choice => OneOf(option.Choices),
        OptionKind.Range => With(With(ListOf(Value(option with { Kind = OptionKind.Number })), "minItems", 2), "maxItems", 2),
        OptionKind.List when option.Item!.Kind == OptionKind.Range => new JsonObject { ["anyOf"] = new JsonArray(Value(option.Item), ListOf(Value(option.Item))) },
        OptionKind.List => ListOf(Value(option.Item!)),
        OptionKind.Map => With(Typed("object"), "additionalProperties", Value(option.Item!)),
        _ => Group(option.Fields, sweeps: false),
    };

    private static JsonObject With(JsonObject schema, string key, JsonNode? value)
    {
        if (value is not null)
        {
            schema[key] = value;
        }

        return schema;
    }
}
