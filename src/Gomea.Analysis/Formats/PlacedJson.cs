using System.Text;
using System.Text.Json;
using Gomea.Optimization;

namespace Gomea.Analysis.Formats;

/// <summary>A JSON value that knows its line, so that a fault in its content can name it.</summary>
internal sealed record PlacedJson(DataFile File, long Line, object? Value)
{
    public IReadOnlyList<PlacedJson> Items => Value as List<PlacedJson> ?? throw Fault("Expected a list in brackets.");

    public IReadOnlyDictionary<string, PlacedJson> Members => Value as Dictionary<string, PlacedJson> ?? throw Fault("Expected an object in braces.");

    /// <summary>A text, or a number or truth value as it was written.</summary>
    public string Text => File.Text(Value as string ?? throw Fault("Expected a text or a number."), Line);

    public double Number => File.Number(Text, Line);

    public bool Flag => bool.TryParse(Text, out var flag) ? flag : throw Fault("Expected true or false.");

    public PlacedJson this[string key] => Find(key) ?? throw Fault($"The key '{key}' is missing.");

    public static PlacedJson Read(DataFile file) => new Parser(file, Encoding.UTF8.GetBytes(file.ReadAll().Trim('\uFEFF', '\u001A', '\0').ReplaceLineEndings("\n"))).Parse();

    public PlacedJson? Find(string key) => Members.GetValueOrDefault(key) is { Value: not null } member ? member : null;

    public long Whole(long least, long most) => Number is var number && double.IsInteger(number) && number >= least && number <= most
        ? (long)number
        : throw Fault($"Expected a whole number from {least} to {most}, not '{DataFile.Excerpt(Text)}'.");

    public InputException Fault(string cause) => File.Fault(Line, cause);

    private sealed class Parser(DataFile file, byte[] bytes)
    {
        private long line = 1;
        private int counted;

        public PlacedJson Parse()
        {
            var reader = new Utf8JsonReader(bytes, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 16 });
            try
            {
                reader.Read();
                var root = ReadValue(ref reader);
                reader.Read();
                return root;
            }
            catch (Exception exception) when (exception is JsonException or InvalidOperationException)
            {
                throw file.Fault((exception as JsonException)?.LineNumber + 1 ?? line, $"This is not valid JSON. {exception.Message.Split(" LineNumber:")[0]}");
            }
        }

        private PlacedJson ReadValue(ref Utf8JsonReader reader)
        {
            line += bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
            counted = (int)reader.TokenStartIndex;
            return new PlacedJson(file, line, reader.TokenType switch
            {
                JsonTokenType.StartArray => ReadItems(ref reader),
                JsonTokenType.StartObject => ReadMembers(ref reader),
                JsonTokenType.String => reader.GetString(),
                JsonTokenType.Null => null,
                _ => Encoding.UTF8.GetString(reader.ValueSpan),
            });
        }

        private List<PlacedJson> ReadItems(ref Utf8JsonReader reader)
        {
            List<PlacedJson> items = [];
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                items.Add(ReadValue(ref reader));
            }

            return items;
        }

        private Dictionary<string, PlacedJson> ReadMembers(ref Utf8JsonReader reader)
        {
            Dictionary<string, PlacedJson> members = new(StringComparer.OrdinalIgnoreCase);
            while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
            {
                var key = reader.GetString()!;
                reader.Read();
                members[key] = ReadValue(ref reader);
            }

            return members;
        }
    }
}
