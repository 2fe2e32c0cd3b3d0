using System.Globalization;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Protocols;
using Gomea.Brachytherapy.Scoring;
using static System.FormattableString;

namespace Gomea.Brachytherapy.Review;

/// <summary>Cases and plans in words, the same on the pages and in a report.</summary>
internal static class PlanText
{
    public const string Missing = "–";

    public static string Fixed(double? value, int decimals = 2) => value is { } number && double.IsFinite(number) ? number.ToString($"F{decimals}", CultureInfo.InvariantCulture) : Missing;

    /// <summary>The sign is that of the value before rounding, so a narrow miss never reads as met.</summary>
    public static string Signed(double value) => double.IsFinite(value) ? (value < 0 ? "−" : "+") + Fixed(Math.Abs(value)) : Missing;

    public static string Value(IndexValue index) => index.Criterion.IsAbsolute ? Amount(index) : Fixed(index.Value) + "%";

    /// <summary>The index in the unit that its limit is not in.</summary>
    public static string OtherValue(IndexValue index, Goal goal) => index.Criterion.IsAbsolute ? Fixed(goal.Percent(index.Amount)) + "%" : Amount(index);

    public static string Role(CriterionRole role) => role.ToString().ToLowerInvariant();

    public static string Capitalised(string name) => name.Length == 0 ? name : char.ToUpperInvariant(name[0]) + name[1..];

    public static string Verdict(PlanScore score, int droppedCriteria) =>
        (score.MeetsProtocol ? Invariant($"Meets {score.Indices.Count}") : Invariant($"Fails {score.Indices.Count(index => !index.IsMet)}"))
        + Invariant($" of {score.Indices.Count} criteria") + (droppedCriteria > 0 ? Invariant($", {droppedCriteria} dropped") : "");

    /// <summary>What was read from a case and what was chosen for it, as names and values.</summary>
    /// <param name="source">Null where it is still to be chosen.</param>
    public static IEnumerable<(string Name, string Value)> Facts(CaseReview review, SourceModel? source)
    {
        yield return ("Treatment", Invariant($"{review.Treatment}, {review.Fractions} fraction{(review.Fractions == 1 ? "" : "s")}"));
        yield return ("Prescription", review.PrescriptionGy is { } gy ? Invariant($"{gy:0.###} Gy a fraction") : "not stated");
        yield return ("Source", source?.Title ?? "not named");
        yield return ("Air-kerma strength", Invariant($"{review.StrengthU:#,0.#} U"));
        yield return ("Catheters", Invariant($"{review.Catheters.Count}"));
        yield return ("Dwell positions", Invariant($"{review.DwellPositions}") + (review.ActivePositions is { } active ? Invariant($" ({active} optimized)") : ""));
        yield return ("Stored plan", review.TotalSeconds > 0 ? Invariant($"{review.TotalSeconds:0.0} s, {review.Catheters.Sum(catheter => catheter.UsedPositions)} in use") : "no dwell times");
        yield return ("Stored dose grid", review.StoredDoseAgreement is { } agreement ? Invariant($"95% within {agreement.Percentile95:0.00}% of ours") : Size(review.StoredDoseSize));
        yield return ("Stored dose points", review.DosePoints.Max(point => point.DifferencePercent is { } percent ? Math.Abs(percent) : (double?)null) is { } largest
            ? Invariant($"within {largest:0.00}% of ours")
            : review.DosePoints.Any(point => point.StoredGy is not null) ? "not compared yet" : "none");
        yield return ("Images", Size(review.ImageSize));
    }

    /// <summary>How the indices of a case come about.</summary>
    public static string Method(CaseSettings settings) =>
        Invariant($"Doses are TG-43 line-source doses in water, for one fraction. Indices and histograms come from {PlanScorer.FreshPoints:N0} points that the search did not see. ")
        + (settings.EndCaps == Anatomy.EndCaps.None ? "Structures end at their first and last contour. " : "Structures reach half a slice past their first and last contour. ")
        + (settings.ExcludeUrethra ? "The urethra is cut out of the targets." : "The urethra counts as part of a target that holds it.");

    private static string Amount(IndexValue index) => $"{Fixed(index.Amount)} {index.Criterion.Index.AbsoluteUnit}";

    private static string Size(int[]? size) => size is null ? "none" : string.Join(" × ", size);
}
