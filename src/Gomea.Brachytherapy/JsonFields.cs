using System.Text.Json;
using Gomea.Imaging;
using Gomea.Imaging.Tables;
using Gomea.Optimization;

namespace Gomea.Brachytherapy;

/// <summary>An object of a source or protocol file. Keys match in any letter case, and errors name the file and the key.</summary>
internal sealed class JsonFields
{
    public const int MaxFileBytes = 1 << 20;
    public const int FormatVersion = 1;

    private readonly Dictionary<string, JsonElement> fields = new(StringComparer.OrdinalIgnoreCase);
    private readonly string fileName;
    private readonly string place;

    private JsonFields(JsonElement element, string fileName, string place, string[] keys)
    {
        (this.fileName, this.place) = (fileName, place);
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw new InputException($"{fileName}: {(place.Length == 0 ? "the file" : $"'{place.TrimEnd('.')}'")} must be a JSON object.");
        }

        foreach (var field in element.EnumerateObject())
        {
            if (!keys.Contains(field.Name, StringComparer.OrdinalIgnoreCase))
            {
                throw Error(Excerpt.Of(field.Name), $"is not a known key; the keys are {string.Join(", ", keys)}");
            }

            if (field.Value.ValueKind != JsonValueKind.Null && !fields.TryAdd(field.Name, field.Value))
            {
                throw Error(field.Name, "is given twice");
            }
        }
    }

    public static string ReadText(string path) => InputFile.Naming(InputFile.NameOf(path), () =>
        new FileInfo(path).Length <= MaxFileBytes ? TextFile.Read(path) : throw new InputException("the file may hold at most 1 MB."));

    public static JsonFields Parse(string json, string fileName, params string[] keys)
    {
        try
        {
            var options = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 8 };
            var root = new JsonFields(JsonElement.Parse(json.TrimStart('\uFEFF'), options), fileName, "", ["version", .. keys]);
            return root.OptionalNumber("version") is null or FormatVersion ? root : throw root.Error("version", $"must be {FormatVersion}");
        }
        catch (JsonException exception)
        {
            throw new InputException($"{fileName}: this is not valid JSON (line {exception.LineNumber + 1}, column {exception.BytePositionInLine + 1}).", exception);
        }
    }

    public InputException Error(string key, string cause) => new($"{fileName}: '{place}{key}' {cause}.");

    public string? OptionalText(string key) => fields.TryGetValue(key, out var value) ? ToText(value, key) : null;

    public string Text(string key) => ToText(Required(key), key);

    public string[] OptionalTexts(string key) => fields.ContainsKey(key) ? [.. List(Required(key), key).Select(item => ToText(item, key))] : [];

    public double? OptionalNumber(string key) => fields.TryGetValue(key, out var value) ? ToNumber(value, key) : null;

    public double Number(string key) => ToNumber(Required(key), key);

    public double[] Numbers(string key) => ToNumbers(Required(key), key);

    public double[][] Table(string key) => [.. List(Required(key), key).Select(row => ToNumbers(row, key))];

    public JsonFields Object(string key, params string[] keys) => new(Required(key), fileName, $"{place}{key}.", keys);

    public JsonFields[] Objects(string key, params string[] keys) =>
        [.. List(Required(key), key).Select((item, index) => new JsonFields(item, fileName, $"{place}{key}[{index}].", keys))];

    private JsonElement Required(string key) => fields.TryGetValue(key, out var value) ? value : throw Error(key, "is missing");

    private JsonElement.ArrayEnumerator List(JsonElement value, string key) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray() : throw Error(key, "must be a list");

    private string ToText(JsonElement value, string key) =>
        value.ValueKind == JsonValueKind.String && value.GetString()!.Trim() is { Length: > 0 } text ? text : throw Error(key, "must be a text");

    private double ToNumber(JsonElement value, string key) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && double.IsFinite(number) ? number : throw Error(key, "must be a number");

    private double[] ToNumbers(JsonElement value, string key) => [.. List(value, key).Select(item => ToNumber(item, key))];
}
