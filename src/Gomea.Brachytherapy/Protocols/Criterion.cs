using System.Globalization;
using System.Text.RegularExpressions;
using Gomea.Brachytherapy.Anatomy;
using Gomea.Imaging;
using Gomea.Optimization;

namespace Gomea.Brachytherapy.Protocols;

internal enum CriterionRole
{
    /// <summary>Part of the least coverage index.</summary>
    Coverage,

    /// <summary>Part of the least sparing index.</summary>
    Sparing,

    /// <summary>Every plan must meet it.</summary>
    Constraint,

    /// <summary>Shown, and not optimized.</summary>
    Report,
}

/// <summary>One line of a protocol: a limit on an index of an organ.</summary>
/// <param name="IsMinimum">Whether the index must lie above the limit, and not below it.</param>
/// <param name="IsAbsolute">Whether the limit is in cc or Gy, and not a percentage.</param>
internal sealed partial record Criterion(string Organ, DoseVolumeIndex Index, bool IsMinimum, double Limit, bool IsAbsolute, CriterionRole Role)
{
    /// <summary>The unit of the limit, in which the index is shown too.</summary>
    public string Unit => IsAbsolute ? Index.AbsoluteUnit : "%";

    /// <summary>The text that <see cref="Parse"/> reads: "D1cc &lt; 86%".</summary>
    public string Aim => string.Create(CultureInfo.InvariantCulture, $"{Index} {(IsMinimum ? '>' : '<')} {Limit:0.######}{Unit}");

    /// <summary>The header of the index's column: "bladder_D1cc_pct".</summary>
    public string ColumnName => $"{OrganNames.Identifier(Organ)}_{Index}_{(IsAbsolute ? Unit : "pct")}";

    /// <summary>Reads an aim such as "V100 > 95%", "D0.1cc &lt; 14.3 Gy" or "V75% ≤ 1 cm3".</summary>
    /// <param name="role">Without one, a lower limit is coverage and an upper limit is sparing.</param>
    public static Criterion Parse(string organ, string aim, CriterionRole? role = null)
    {
        InputException Error(string cause) => new($"The aim '{Excerpt.Of(aim)}' {cause}.");
        if (organ.Trim().Length is 0 or > 64)
        {
            throw Error("needs an organ, with a name of at most 64 letters");
        }

        if (aim.Length > 100 || AimPattern().Match(aim) is not { Success: true } match)
        {
            throw Error("cannot be read. Write it like 'V100 > 95%', 'D0.1cc < 110%' or 'D2cc < 9.6Gy'");
        }

        var kind = match.Groups["kind"].Value is "V" or "v" ? IndexKind.Volume : IndexKind.Dose;
        var (level, levelUnit) = Quantity(match, "level");
        var (limit, limitUnit) = Quantity(match, "limit");
        var index = new DoseVolumeIndex(kind, level, levelUnit != "%");
        var isMinimum = match.Groups["relation"].Value[0] is '>' or '≥';
        var criterion = new Criterion(OrganNames.Canonical(organ), index, isMinimum, limit, limitUnit != "%", role ?? (isMinimum ? CriterionRole.Coverage : CriterionRole.Sparing));
        return criterion switch
        {
            _ when (index.IsAbsolute && levelUnit != index.AbsoluteLevelUnit) || limitUnit != criterion.Unit =>
                throw Error($"mixes up its units: the index takes % or {index.AbsoluteLevelUnit}, and the limit % or {index.AbsoluteUnit}"),
            { Index: { Kind: IndexKind.Volume, Level: 0 } } => throw Error("needs a dose above 0"),
            { Index: { Kind: IndexKind.Dose, IsAbsolute: false, Level: > 100 } } or { Index.Kind: IndexKind.Volume, IsAbsolute: false, Limit: > 100 } =>
                throw Error("asks for more than 100% of the organ"),
            { Role: CriterionRole.Coverage, IsMinimum: false } => throw Error("is an upper limit, so it cannot be coverage"),
            { Role: CriterionRole.Sparing, IsMinimum: true } => throw Error("is a lower limit, so it cannot be sparing"),
            _ => criterion,
        };
    }

    public override string ToString() => $"{Organ} {Aim}";

    private static (double Value, string Unit) Quantity(Match match, string group)
    {
        var value = double.Parse(match.Groups[group].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        return match.Groups[group + "Unit"].Value.ToUpperInvariant() switch
        {
            "" or "%" => (value, "%"),
            "GY" => (value, "Gy"),
            "CGY" => (value / 100, "Gy"),
            _ => (value, "cc"),
        };
    }

    // A comma before three digits could be a thousands separator, so it is not read.
    [GeneratedRegex(
        @"^\s*(?<kind>[VD])\s*(?<level>[0-9]{1,5}(\.[0-9]{1,6}|,[0-9]{1,2})?|\.[0-9]{1,6})\s*(?<levelUnit>%|c?Gy|cc|cm3|cm³|ml)?\s*(?<relation>[<>]=?|≤|≥)"
        + @"\s*(?<limit>[0-9]{1,5}(\.[0-9]{1,6}|,[0-9]{1,2})?|\.[0-9]{1,6})\s*(?<limitUnit>%|c?Gy|cc|cm3|cm³|ml)\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex AimPattern();
}
