namespace Gomea.Imaging;

internal static class Excerpt
{
    /// <summary>Text from a file, made short and printable enough for a message.</summary>
    public static string Of(string text) =>
        string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? '?' : letter)) + (text.Length > 60 ? "…" : "");
}
