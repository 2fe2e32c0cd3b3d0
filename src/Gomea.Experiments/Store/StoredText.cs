using System.Text;

namespace Gomea.Experiments.Store;

internal static class StoredText
{
    /// <summary>The text with U+FFFD for what PostgreSQL cannot hold: NUL, and half a surrogate pair.</summary>
    public static string Of(string text) => text.Contains('\0', StringComparison.Ordinal) || text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')
        ? string.Concat(text.EnumerateRunes().Select(letter => letter.Value == 0 ? Rune.ReplacementChar : letter))
        : text;
}
