using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Gomea.Brachytherapy.Anatomy;

/// <summary>Finds a protocol's organs among the names that planners give their structures.</summary>
internal static partial class OrganNames
{
    public const string Prostate = "prostate";
    public const string Vesicles = "vesicles";
    public const string Urethra = "urethra";
    public const string Rectum = "rectum";
    public const string Bladder = "bladder";

    private static readonly Dictionary<string, string[]> Aliases = new()
    {
        [Prostate] = Spellings("prostate, prostata, prostaat, prostat, prost, stercz, eturauhanen, простата, предстательная железа, 前立腺, 前列腺"),
        [Vesicles] = Spellings(
            "vesicles, vesicle, seminal vesicles, seminal vesicle, seminal ves, sem ves, sv, vs, samenblasen, samenblase, vesiculae, vesicula, vesiculae seminales, "
            + "vesicules, vesicules seminales, vesiculas, vesiculas seminales, vescicole, vescicole seminali, zaadblaasjes, семенные пузырьки, 精嚢, 精囊"),
        [Urethra] = Spellings("urethra, uretra, uretre, urethre, harnrohre, harnroehre, plasbuis, cewka moczowa, уретра, 尿道"),
        [Rectum] = Spellings("rectum, rektum, recto, retto, reto, rectal, anorectum, enddarm, mastdarm, endeldarm, odbytnica, прямая кишка, 直腸, 直肠"),
        [Bladder] = Spellings("bladder, urinary bladder, blase, harnblase, blaas, vessie, vejiga, vescica, bexiga, blasa, pecherz, мочевой пузырь, 膀胱"),
    };

    // Words that leave the organ what it is, words for one of a pair, and words for another volume that is named after it.
    private static readonly string[] Neutral = ["ctv", "oar", "or", "gland", "us", "mr", "mri", "ct", "hdr", "brachy", "bt"];
    private static readonly string[] Sides = ["l", "r", "left", "right", "lt", "rt", "li", "re", "links", "rechts", "g", "d", "gauche", "droite", "sx", "dx", "sin", "dex"];
    private static readonly string[] Derived = ["prv", "ring", "opt", "minus", "margin", "mm", "cm", "neck", "bed", "boost", "gtv", "lesion", "old", "help", "shell"];

    /// <summary>The structures that fit an organ best: one, a left and a right one, or several that fit equally well.</summary>
    public static IReadOnlyList<string> BestFits(string organ, IEnumerable<string> structures) =>
        structures.GroupBy(structure => Fit(organ, structure)).Where(group => group.Key > 0).MaxBy(group => group.Key)?.ToArray() ?? [];

    /// <summary>Whether a name says which side its structure is on.</summary>
    public static bool IsOneSide(string structure) => Words(structure).Any(Sides.Contains);

    /// <summary>The usual name of a well-known organ, and any other name as it is.</summary>
    public static string Canonical(string organ) => Aliases.Keys.FirstOrDefault(known => Aliases[known].Contains(string.Concat(Words(organ)))) ?? organ.Trim();

    /// <summary>A name with an underscore for all but its letters and digits.</summary>
    public static string Identifier(string organ) => string.Concat(organ.Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'));

    private static int Fit(string organ, string structure)
    {
        var spellings = Aliases.GetValueOrDefault(organ) ?? Spellings(organ);
        var words = Words(structure);
        string[] core = [.. words.Where(word => !Neutral.Contains(word) && !char.IsDigit(word[0]))];
        if (spellings.Contains(string.Concat(words)))
        {
            return 4;
        }

        if (spellings.Contains(string.Concat(core)) && !structure.Contains('+', StringComparison.Ordinal))
        {
            return 3;
        }

        if (spellings.Contains(string.Concat(core.Where(word => !Sides.Contains(word)))) && core.Any(Sides.Contains))
        {
            return 2;
        }

        var namesAnother = Aliases.Any(other => other.Key != organ && other.Value.Any(words.Contains));
        return words.Any(spellings.Contains) && !namesAnother && !words.Any(Derived.Contains) ? 1 : 0;
    }

    private static string[] Spellings(string list) => [.. list.Split(',').Select(name => string.Concat(Words(name)))];

    private static string[] Words(string name)
    {
        var letters = name.EnumerateRunes().Select(rune => rune.Value >= 0xFFFE ? " " : rune.ToString().Normalize(NormalizationForm.FormD)).SelectMany(text => text);
        var plain = string.Concat(letters.Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark));
        return [.. Word().Matches(plain).Select(match => match.Value.ToLowerInvariant())];
    }

    // Runs of digits, and words also where only their letter case separates them: "CTVProstate_2".
    [GeneratedRegex(@"\d+|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+")]
    private static partial Regex Word();
}
