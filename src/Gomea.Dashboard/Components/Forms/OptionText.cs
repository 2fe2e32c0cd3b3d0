using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Gomea.Experiments.Options;

namespace Gomea.Dashboard.Components.Forms;

/// <summary>
/// Between what is typed in a field and its JSON. Text that cannot be read goes into the JSON as it is, so that the one
/// check of experiment files names what is wrong with it.
/// </summary>
internal static partial class OptionText
{
    /// <summary>Keeps accents and signs readable. The result is only ever shown as text.</summary>
    public static JsonSerializerOptions Readable { get; } = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Show(JsonNode? value) => value switch
    {
        null => "",
        JsonArray { Count: > 0 } list when list.All(item => item?.GetValueKind() == JsonValueKind.Number) => string.Join(", ", list.Select(Show)),
        JsonValue when value.GetValueKind() == JsonValueKind.String => value.GetValue<string>(),
        _ => value.ToJsonString(Readable),
    };

    public static JsonNode? Read(OptionKind kind, string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        return kind switch
        {
            OptionKind.WholeNumber or OptionKind.Number or OptionKind.Range => ReadNumbers(kind, text.Trim()) ?? text,
            OptionKind.Text or OptionKind.Choice or OptionKind.Data => text,
            OptionKind.List => ReadJson(text) as JsonArray ?? ReadJson($"[{text}]") ?? text,
            _ => ReadJson(text) ?? text,
        };
    }

    private static JsonNode? ReadNumbers(OptionKind kind, string text)
    {
        text = Thousands().Replace(text.Replace('−', '-'), number => number.Value.Replace(",", "", StringComparison.Ordinal));

        // "0,5" may be a half or two values, and is left for the user to settle.
        if (kind == OptionKind.Number && DecimalComma().IsMatch(text))
        {
            return null;
        }

        var parts = text.Split([',', ';', ' ', '\u00a0', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        var numbers = parts.Select(ReadNumber).ToArray();
        return numbers.Contains(null) || numbers.Length == 0 ? null : numbers is [var only] && kind != OptionKind.Range ? only : new JsonArray(numbers);
    }

    private static JsonNode? ReadNumber(string text)
    {
        // A leading zero is the tail of a number written with spaces, such as "1 000".
        if (LeadingZero().IsMatch(text) || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || !double.IsFinite(number))
        {
            return null;
        }

        return ReadJson(text) ?? number;
    }

    private static JsonNode? ReadJson(string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: new() { AllowTrailingCommas = true, AllowDuplicateProperties = false });
        }
        catch (JsonException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex DecimalComma();

    /// <summary>"10,000" cannot be a list, as no number is written "000"; "100,200" can.</summary>
    [GeneratedRegex(@"(?<![0-9.,])[1-9][0-9]{0,2}(?=(,[0-9]{3})*,0[0-9]{2})(,[0-9]{3})+(?![0-9.]|,[0-9])")]
    private static partial Regex Thousands();

    [GeneratedRegex("^0[0-9]")]
    private static partial Regex LeadingZero();
}
