using Fastenshtein;
using Gomea.Experiments.Options;
using Gomea.Optimization;

namespace Gomea.Experiments.Files;

/// <summary>Matches what a user typed to a key, a name or a choice.</summary>
internal static class KnownNames
{
    private const int MostListed = 16;

    /// <summary>The known name that differs at most in case and word separators, or null.</summary>
    public static string? Find(string typed, IEnumerable<string> known)
    {
        var plain = Plain(typed);
        return known.FirstOrDefault(name => Plain(name) == plain);
    }

    /// <param name="kind">What the name should have been: "key", "problem".</param>
    public static string Unknown(string kind, string typed, IReadOnlyList<string> known)
    {
        var shown = InputErrors.Excerpt(typed);
        var plain = Plain(shown);
        var nearest = known.MinBy(name => Distance(plain, Plain(name)));
        var guess = nearest is not null && Distance(plain, Plain(nearest)) <= Math.Max(2, plain.Length / 2) ? $" Did you mean '{nearest}'?" : "";
        var others = known.Count is > 0 and <= MostListed ? $" Known: {string.Join(", ", known)}." : " 'gomea list' shows them all.";
        return $"Unknown {kind} '{shown}'.{(guess.Length > 0 ? guess : others)}";
    }

    public static T ChoiceOf<T>(string kind, string text)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(value => OptionRecord.ChoiceName(value));
        return values[Find(text, values.Keys) ?? throw new InputException(Unknown(kind, text, [.. values.Keys]))];
    }

    private static string Plain(string name) => string.Concat(name.Where(letter => letter is not ('-' or '_') && !char.IsWhiteSpace(letter))).ToLowerInvariant();

    // An abbreviation, such as "dim" or "maxEvaluations", counts as a near miss.
    private static double Distance(string typed, string known) => Math.Min(
        Levenshtein.Distance(typed, known),
        typed.Length >= 3 && (known.StartsWith(typed, StringComparison.Ordinal) || typed.EndsWith(known, StringComparison.Ordinal)) ? 1.5 : double.MaxValue);
}
