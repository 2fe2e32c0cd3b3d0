using System.Collections;
using System.Globalization;
using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Options;

namespace Gomea.Experiments.Files;

/// <summary>Fills options records from JSON that <see cref="OptionReader"/> has passed, and finds the data that they name.</summary>
internal sealed class OptionBinder(IDataLocator locator, InputErrors errors)
{
    public object Bind(CatalogEntry entry, JsonObject json, string path) => Fill(entry.CreateOptions(), entry.Options, json, path);

    public T Fill<T>(T record, IReadOnlyList<OptionDescriptor> options, JsonObject json, string path)
    {
        foreach (var option in options)
        {
            if (json[option.Key] is { } value)
            {
                option.Property!.SetValue(record, ValueOf(value, option, InputErrors.Child(path, option.Key)));
            }
        }

        return record;
    }

    private object? ValueOf(JsonNode json, OptionDescriptor option, string path) => option.Kind switch
    {
        OptionKind.WholeNumber => Convert.ChangeType((long)json, option.ValueType, CultureInfo.InvariantCulture),
        OptionKind.Number => (double)json,
        OptionKind.Switch => (bool)json,
        OptionKind.Choice when option.ValueType.IsEnum => Enum.GetValues(option.ValueType).Cast<Enum>().First(choice => OptionRecord.ChoiceName(choice) == (string?)json),
        OptionKind.Choice or OptionKind.Text => (string?)json,
        OptionKind.Data => errors.Try(path, () => Locate((string)json!, option.Choices)),
        OptionKind.Range => new Interval((double)json[0]!, (double)json[1]!),
        OptionKind.List => ListOf(json.AsArray(), option.Item!, path),
        OptionKind.Map => MapOf(json.AsObject(), option.Item!, path),
        _ => Fill(Activator.CreateInstance(option.ValueType), option.Fields, json.AsObject(), path),
    };

    private DataReference Locate(string name, IReadOnlyList<string> samples) => KnownNames.Find(name, samples) is { } sample
        ? DataReference.Sample(sample)
        : new DataReference(name, locator.Locate(name, samples.Count == 0 ? "" : $" The samples are {string.Join(", ", samples)}."));

    private Array ListOf(JsonArray json, OptionDescriptor item, string path)
    {
        var list = Array.CreateInstance(item.ValueType, json.Count);
        for (var index = 0; index < json.Count; index++)
        {
            list.SetValue(ValueOf(json[index]!, item, $"{path}[{index}]"), index);
        }

        return list;
    }

    private IDictionary MapOf(JsonObject json, OptionDescriptor item, string path)
    {
        var map = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), item.ValueType))!;
        foreach (var (key, value) in json)
        {
            map[key] = ValueOf(value!, item, InputErrors.Child(path, key));
        }

        return map;
    }
}
