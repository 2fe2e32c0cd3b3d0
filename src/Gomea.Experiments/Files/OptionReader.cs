using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Options;

namespace Gomea.Experiments.Files;

/// <summary>Checks JSON against option descriptors and gives it back in canonical spelling. What is wrong is noted and left out.</summary>
internal sealed class OptionReader(InputErrors errors)
{
    private const int MostLetters = 100_000;
    private const double LargestWholeNumber = 1L << 53;

    /// <summary>The members of an object under their known keys. A null counts as absent.</summary>
    public Dictionary<string, JsonElement> Members(JsonElement json, IReadOnlyList<string> keys, string path)
    {
        Dictionary<string, JsonElement> members = [];
        if (json.ValueKind != JsonValueKind.Object)
        {
            Expected("an object in braces", json, path);
            return members;
        }

        foreach (var member in json.EnumerateObject())
        {
            if (KnownNames.Find(member.Name, keys) is not { } key)
            {
                errors.Add(path, KnownNames.Unknown("key", member.Name, keys));
            }
            else if (member.Value.ValueKind != JsonValueKind.Null && !members.TryAdd(key, member.Value))
            {
                errors.Add(InputErrors.Child(path, key), "This key is given twice.");
            }
        }

        return members;
    }

    /// <param name="sweeps">Whether a list may stand for a single value.</param>
    public JsonObject ReadGroup(JsonElement json, IReadOnlyList<OptionDescriptor> options, string path, bool sweeps = false)
    {
        var members = Members(json, [.. options.Select(option => option.Key)], path);
        JsonObject group = [];
        foreach (var option in options)
        {
            var place = InputErrors.Child(path, option.Key);
            if (members.TryGetValue(option.Key, out var value))
            {
                group[option.Key] = sweeps && option.CanSweep && value.ValueKind == JsonValueKind.Array ? ReadSweep(value, option, place) : Read(value, option, place);
            }
            else if (option.IsRequired && json.ValueKind == JsonValueKind.Object)
            {
                errors.Add(place, $"This key is required. {option.Help}");
            }
        }

        return group;
    }

    /// <summary>A list of different values, or one value.</summary>
    public JsonArray ReadSweep(JsonElement json, OptionDescriptor option, string path)
    {
        var values = ReadList(json, option, path);
        if (values.Count == 0)
        {
            errors.Add(path, "The list is empty.");
        }
        else if (values.OfType<JsonNode>().CountBy(value => value.ToJsonString()).FirstOrDefault(value => value.Value > 1).Key is { } repeated)
        {
            errors.Add(path, $"The list holds {InputErrors.Excerpt(repeated)} more than once.");
        }

        return values;
    }

    public JsonNode? Read(JsonElement json, OptionDescriptor option, string path) => option.Kind switch
    {
        OptionKind.WholeNumber or OptionKind.Number => ReadNumber(json, option, path),
        OptionKind.Switch => bool.TryParse(json.ToString(), out var flag) ? flag : Expected("true or false", json, path),
        OptionKind.Text or OptionKind.Data => ReadText(json, path),
        OptionKind.Choice => ReadChoice(json, option, path),
        OptionKind.Range => ReadRange(json, option, path),
        OptionKind.List when option.Item!.Kind == OptionKind.Range && IsOneRange(json) => new JsonArray(Read(json, option.Item, path)),
        OptionKind.List when json.ValueKind == JsonValueKind.Array || option.Item!.Kind is OptionKind.Text or OptionKind.Data or OptionKind.Group => ReadList(json, option.Item!, path),
        OptionKind.List => Expected("a list in brackets", json, path),
        OptionKind.Map => ReadMap(json, option.Item!, path),
        _ => ReadGroup(json, option.Fields, path),
    };

    public JsonNode? Expected(string what, JsonElement json, string path)
    {
        errors.Add(path, $"Expected {what}, not {InputErrors.Excerpt(json.GetRawText())}.");
        return null;
    }

    private static bool IsOneRange(JsonElement json) => json.ValueKind != JsonValueKind.Array || (json.GetArrayLength() > 0 && json[0].ValueKind != JsonValueKind.Array);

    private JsonNode? ReadNumber(JsonElement json, OptionDescriptor option, string path)
    {
        if (!double.TryParse(json.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || !double.IsFinite(number))
        {
            return Expected("a number, such as 1000, 0.5 or 1e-10", json, path);
        }

        var whole = option.Kind == OptionKind.WholeNumber;
        if (whole && !double.IsInteger(number))
        {
            return Expected("a whole number", json, path);
        }

        var largest = !whole ? double.MaxValue : option.ValueType == typeof(int) ? int.MaxValue : LargestWholeNumber - 1;
        double low = option.Minimum ?? -largest, high = option.Maximum ?? largest;
        if (number < low || number > high)
        {
            return Expected(number < low ? FormattableString.Invariant($"at least {low}") : FormattableString.Invariant($"at most {high}"), json, path);
        }

        return whole ? JsonValue.Create((long)number) : JsonValue.Create(number);
    }

    private JsonNode? ReadText(JsonElement json, string path) => json.ValueKind switch
    {
        not (JsonValueKind.String or JsonValueKind.Number) => Expected("a text in quotes", json, path),
        _ when json.ToString().Length > MostLetters => Expected($"at most {MostLetters} characters", json, path),
        _ => json.ToString().Trim(),
    };

    private JsonValue? ReadChoice(JsonElement json, OptionDescriptor option, string path)
    {
        var choice = KnownNames.Find(json.ToString(), option.Choices);
        if (choice is null)
        {
            errors.Add(path, KnownNames.Unknown("value", json.ToString(), option.Choices));
        }

        return choice is null ? null : JsonValue.Create(choice);
    }

    private JsonNode? ReadRange(JsonElement json, OptionDescriptor option, string path)
    {
        if (json.ValueKind != JsonValueKind.Array || json.GetArrayLength() != 2)
        {
            return Expected("[low, high]", json, path);
        }

        var range = ReadList(json, option with { Kind = OptionKind.Number }, path);
        return (double?)range[0] >= (double?)range[1] ? Expected("[low, high] with low below high", json, path) : range;
    }

    private JsonArray ReadList(JsonElement json, OptionDescriptor item, string path) => json.ValueKind == JsonValueKind.Array
        ? [.. json.EnumerateArray().Select((value, index) => Read(value, item, $"{path}[{index}]"))]
        : [Read(json, item, path)];

    private JsonNode? ReadMap(JsonElement json, OptionDescriptor item, string path)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            return Expected("an object in braces", json, path);
        }

        JsonObject map = [];
        foreach (var member in json.EnumerateObject())
        {
            var place = InputErrors.Child(path, InputErrors.Excerpt(member.Name));
            if (!map.TryAdd(member.Name, Read(member.Value, item, place)))
            {
                errors.Add(place, "This key is given twice.");
            }
        }

        return map;
    }
}
