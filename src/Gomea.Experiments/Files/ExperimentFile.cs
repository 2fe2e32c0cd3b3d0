using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Options;
using Gomea.Experiments.Running;
using Gomea.Experiments.Studies;

namespace Gomea.Experiments.Files;

/// <summary>Checks an experiment file against the catalog and puts it in canonical form. It opens no data.</summary>
internal sealed class ExperimentFile(ExperimentCatalog catalog, InputErrors errors)
{
    public const int Version = 1;
    public const int MostRuns = 10_000;
    public const int MostNameLetters = 200;

    public static readonly OptionDescriptor Seed = new()
    {
        Key = "seeds",
        Label = "Seeds",
        Help = "One run for each seed.",
        Kind = OptionKind.WholeNumber,
        ValueType = typeof(long),
        Minimum = 0,
    };

    public static readonly OptionDescriptor Device = new()
    {
        Key = "device",
        Label = "Device",
        Help = "Where to compute. With auto, a GPU is used where there is one and it pays.",
        Kind = OptionKind.Choice,
        Choices = [.. Enum.GetValues<DeviceRequest>().Select(request => OptionRecord.ChoiceName(request))],
    };

    private static readonly string[] Keys = ["name", "description", "problems", "algorithms", "seeds", "stop", StudyOptions.Key, "device", "version", "$schema"];
    private static readonly OptionDescriptor Name = new() { Key = "name", Label = "Name", Help = "", Kind = OptionKind.Text };

    private readonly OptionReader reader = new(errors);

    /// <summary>The runs of a canonical file, as a real number because sweeps multiply past any integer.</summary>
    public double CountRuns(JsonObject file) =>
        CountChoices(file["problems"], catalog.Problems) * CountChoices(file["algorithms"], catalog.Algorithms) * (file["seeds"]?.AsArray().Count ?? 1);

    /// <summary>The canonical file. It is complete only if no error was noted.</summary>
    public JsonObject Read(string text)
    {
        JsonObject file = [];
        if (errors.Try<object>("", () => JsonInput.Parse(text)) is not JsonElement json)
        {
            return file;
        }

        var members = reader.Members(json, Keys, "");
        if (members.TryGetValue("version", out var version) && (long?)reader.Read(version, Seed, "version") > Version)
        {
            errors.Add("version", $"This gomea reads version {Version}. Update it to read this file.");
        }

        foreach (var key in Keys.Where(members.ContainsKey))
        {
            if (ReadMember(key, members[key]) is { } value)
            {
                file[key] = value;
            }
        }

        file["version"] = Version;
        CheckWhole(file);
        return file;
    }

    /// <summary>One problem or algorithm: an object with a name and options, or the name alone.</summary>
    public JsonObject? ReadEntry(JsonElement json, IReadOnlyList<CatalogEntry> entries, string kind, string path, bool sweeps)
    {
        var name = json.ValueKind != JsonValueKind.Object ? json
            : json.EnumerateObject().FirstOrDefault(member => KnownNames.Find(member.Name, ["name"]) is not null).Value;
        if (name.ValueKind != JsonValueKind.String)
        {
            reader.Expected($"a {kind} such as {{ \"name\": \"{entries[0].Name}\" }}", json, path);
            return null;
        }

        string[] names = [.. entries.Select(entry => entry.Name)];
        if (KnownNames.Find(name.ToString(), names) is not { } known)
        {
            errors.Add(InputErrors.Child(path, "name"), KnownNames.Unknown(kind, name.ToString(), names));
            return null;
        }

        var options = json.ValueKind == JsonValueKind.Object ? json : JsonElement.Parse("{}");
        var read = reader.ReadGroup(options, [Name, .. entries.First(entry => entry.Name == known).Options], path, sweeps);
        read["name"] = known;
        return read;
    }

    private static double CountChoices(JsonNode? list, IReadOnlyList<CatalogEntry> entries) => list is not JsonArray { Count: > 0 } items ? 1
        : items.OfType<JsonObject>().Sum(item => Sweep.Count(item, entries.Named(item)));

    private JsonNode? ReadMember(string key, JsonElement json) => key switch
    {
        "name" or "description" => reader.Read(json, Name, key),
        "problems" => ReadEntries(json, catalog.Problems, "problem", key),
        "algorithms" => ReadEntries(json, catalog.Algorithms, "algorithm", key),

        // A bare 5 could be the seed or the number of seeds.
        "seeds" => json.ValueKind == JsonValueKind.Array ? reader.ReadSweep(json, Seed, key) : reader.Expected("a list of seeds, such as [1, 2, 3]", json, key),
        "device" => reader.Read(json, Device, key),
        "stop" => reader.ReadGroup(json, StopRules.Options, key),
        StudyOptions.Key => reader.ReadGroup(json, StudyOptions.Options, key),
        _ => null,
    };

    private JsonArray ReadEntries(JsonElement json, IReadOnlyList<CatalogEntry> entries, string kind, string path) => json.ValueKind == JsonValueKind.Array
        ? [.. json.EnumerateArray().Select((item, index) => ReadEntry(item, entries, kind, $"{path}[{index}]", sweeps: true))]
        : [ReadEntry(json, entries, kind, $"{path}[0]", sweeps: true)];

    private void CheckWhole(JsonObject file)
    {
        if (((string?)file["name"])?.Length > MostNameLetters)
        {
            errors.Add("name", $"A name has at most {MostNameLetters} characters.");
        }

        if (errors.Any)
        {
            return;
        }

        if (file["problems"] is not JsonArray { Count: > 0 })
        {
            errors.Add("problems", "An experiment needs at least one problem, such as [{ \"name\": \"sphere\" }].");
        }
        else if (CountRuns(file) is > MostRuns and var count)
        {
            errors.Add("", FormattableString.Invariant($"Problems, algorithms and seeds multiply to {count:0} runs. The limit is {MostRuns}."));
        }
    }
}
