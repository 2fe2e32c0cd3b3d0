using System.Globalization;
using System.Text;

namespace Gomea.Experiments.Store;

/// <summary>Makes search ignore case and accents, which databases do differently or not at all.</summary>
internal static class SearchTerms
{
    private const int MostWords = 10;

    public static string Fold(string text) => string.Concat(string.Concat(StoredText.Of(text).EnumerateRunes().Where(letter => letter.Value != 0xFFFE))
        .Normalize(NormalizationForm.FormD)
        .Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark)).ToLowerInvariant();

    public static IEnumerable<string> WordsOf(string? search) => Fold(search ?? "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Take(MostWords);
}
