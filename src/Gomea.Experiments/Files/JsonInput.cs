using System.Text.Json;
using Gomea.Optimization;

namespace Gomea.Experiments.Files;

/// <summary>Parses JSON that people write: any Unicode encoding, comments and trailing commas.</summary>
internal static class JsonInput
{
    public const int MostBytes = 4 << 20;

    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 16 };

    public static string ReadFile(string path)
    {
        using var file = TextInput.OpenFile(path);
        var bytes = new byte[MostBytes + 1];
        var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return InputErrors.At(path, () => Decode(bytes[..length]));
    }

    public static string Decode(byte[] bytes)
    {
        CheckSize(bytes.Length);
        using var reader = TextInput.Reader(new MemoryStream(bytes));
        var text = reader.ReadToEnd();
        var invalid = text.IndexOf('\uFFFD', StringComparison.Ordinal);
        return invalid < 0 ? text : throw new InputException($"Line {text.AsSpan(0, invalid).Count('\n') + 1} is not Unicode text. Save the file as UTF-8.");
    }

    public static JsonElement Parse(string text)
    {
        CheckSize(text.Length);
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException("The file is empty.");
        }

        try
        {
            var root = JsonElement.Parse(text.ReplaceLineEndings("\n"), Lenient);
            CheckTexts(root);
            return root;
        }
        catch (JsonException exception)
        {
            var cause = exception.Message.Split(" LineNumber:")[0];
            throw new InputException($"Line {exception.LineNumber + 1}, column {exception.BytePositionInLine + 1} is not valid JSON: {cause}", exception);
        }
        catch (Exception exception) when (exception is InvalidOperationException or ArgumentException)
        {
            throw new InputException("A text holds half of a Unicode surrogate pair.", exception);
        }
    }

    // The parser leaves escapes alone until a text is asked for.
    private static void CheckTexts(JsonElement root)
    {
        using var writer = new Utf8JsonWriter(Stream.Null);
        root.WriteTo(writer);
    }

    private static void CheckSize(int length)
    {
        if (length > MostBytes)
        {
            throw new InputException($"The file is larger than the limit of {MostBytes >> 20} MiB.");
        }
    }
}
