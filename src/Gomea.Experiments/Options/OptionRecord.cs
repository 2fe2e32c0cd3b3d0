using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Data;

namespace Gomea.Experiments.Options;

/// <summary>Describes a record whose properties carry <see cref="OptionAttribute"/>, and writes it as JSON.</summary>
internal static class OptionRecord
{
    /// <summary>The options of a record, those of its base types first, with its values as their defaults.</summary>
    public static IReadOnlyList<OptionDescriptor> Describe(object defaults) =>
        [.. PropertiesOf(defaults.GetType()).Select(property => Describe(property, property.GetValue(defaults)))];

    /// <summary>The options that have a value.</summary>
    public static JsonObject ToJson(object options) => new(
        from property in PropertiesOf(options.GetType())
        let value = property.GetValue(options)
        where value is not null
        select KeyValuePair.Create(KeyOf(property), (JsonNode?)ValueToJson(value)));

    public static string ChoiceName(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static IEnumerable<PropertyInfo> PropertiesOf(Type type) =>
        (type.BaseType is { } parent ? PropertiesOf(parent) : []).Concat(type
            .GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.DeclaredOnly)
            .Where(property => property.IsDefined(typeof(OptionAttribute)))
            .OrderBy(property => property.MetadataToken));

    private static string KeyOf(PropertyInfo property) => JsonNamingPolicy.CamelCase.ConvertName(property.Name);

    private static OptionDescriptor Describe(PropertyInfo property, object? value)
    {
        var declared = property.GetCustomAttribute<OptionAttribute>()!;
        var required = property.IsDefined(typeof(RequiredMemberAttribute));
        var json = value is null || required ? null : ValueToJson(value);
        return Describe(property.PropertyType, property.Name, declared) with
        {
            Property = property,
            IsRequired = required,
            Default = json,
            DefaultText = required ? "required" : json is null ? declared.WhenAbsent ?? "none" : json is JsonValue ? json.ToString() : json.ToJsonString(),
        };
    }

    private static OptionDescriptor Describe(Type declaredType, string name, OptionAttribute declared)
    {
        var type = Nullable.GetUnderlyingType(declaredType) ?? declaredType;
        var kind = KindOf(type, declared);
        var words = JsonNamingPolicy.KebabCaseLower.ConvertName(name).Replace('-', ' ');
        return new OptionDescriptor
        {
            Key = JsonNamingPolicy.CamelCase.ConvertName(name),
            Label = declared.Label ?? char.ToUpperInvariant(words[0]) + words[1..],
            Help = declared.Help,
            Kind = kind,
            ValueType = type,
            Minimum = double.IsFinite(declared.Min) ? declared.Min : null,
            Maximum = double.IsFinite(declared.Max) ? declared.Max : null,
            Unit = declared.Unit,
            Accept = declared.Accept,
            IsAdvanced = declared.Advanced,
            Choices = type.IsEnum ? [.. Enum.GetValues(type).Cast<Enum>().Select(ChoiceName)] : declared.Choices,
            Item = kind is OptionKind.List or OptionKind.Map ? Describe(type.GetElementType() ?? type.GenericTypeArguments[^1], name, declared) : null,
            Fields = kind is OptionKind.Group ? Describe(Activator.CreateInstance(type)!) : [],
        };
    }

    private static OptionKind KindOf(Type type, OptionAttribute declared) => type switch
    {
        _ when type == typeof(int) || type == typeof(long) => OptionKind.WholeNumber,
        _ when type == typeof(double) => OptionKind.Number,
        _ when type == typeof(bool) => OptionKind.Switch,
        _ when type == typeof(string) => declared.Choices.Length > 0 ? OptionKind.Choice : OptionKind.Text,
        _ when type == typeof(DataReference) => OptionKind.Data,
        _ when type == typeof(Interval) => OptionKind.Range,
        { IsEnum: true } => OptionKind.Choice,
        { IsArray: true } or { GenericTypeArguments.Length: 1 } => OptionKind.List,
        { GenericTypeArguments.Length: 2 } => OptionKind.Map,
        _ => OptionKind.Group,
    };

    private static JsonNode ValueToJson(object value) => value switch
    {
        int or long => Convert.ToInt64(value, CultureInfo.InvariantCulture),
        double number => number,
        bool flag => flag,
        string text => text,
        Enum choice => ChoiceName(choice),
        DataReference data => data.Name,
        Interval range => new JsonArray(range.Low, range.High),
        IDictionary map => new JsonObject(map.Keys.Cast<string>().Select(key => KeyValuePair.Create(key, (JsonNode?)ValueToJson(map[key]!)))),
        IEnumerable list => new JsonArray([.. list.Cast<object>().Select(ValueToJson)]),
        _ => ToJson(value),
    };
}
