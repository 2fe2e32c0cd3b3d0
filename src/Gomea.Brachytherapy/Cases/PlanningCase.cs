using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Protocols;
using Gomea.Optimization;
using static System.FormattableString;

namespace Gomea.Brachytherapy.Cases;

/// <summary>A case with its source, prescription and protocol settled: all that is needed to judge any dwell times. It never changes.</summary>
internal sealed class PlanningCase
{
    /// <summary>The longest time at one dwell position that is taken for a plan.</summary>
    public const double MostSeconds = 1e6;

    /// <param name="anatomy">The anatomy for these settings, where the caller has it already.</param>
    public PlanningCase(ImportedCase imported, CaseSettings settings, CaseAnatomy? anatomy = null)
    {
        (Imported, Settings) = (imported, settings);
        Source = SourceFor(imported.Plan, settings);
        PrescriptionGy = PrescriptionFor(imported.Plan, settings);
        Anatomy = anatomy ?? new CaseAnatomy(imported, settings);
        Calculator = new DoseCalculator(Source, Plan.StrengthU, Plan.Dwells);
        Goals = [.. Anatomy.Criteria.Select(criterion => new Goal(criterion, Anatomy.Find(criterion.Organ)!, PrescriptionGy))];
    }

    public ImportedCase Imported { get; }

    public CaseSettings Settings { get; }

    public TreatmentPlan Plan => Imported.Plan;

    public SourceModel Source { get; }

    public double PrescriptionGy { get; }

    public CaseAnatomy Anatomy { get; }

    public DoseCalculator Calculator { get; }

    /// <summary>The protocol's criteria that apply, in its order.</summary>
    public IReadOnlyList<Goal> Goals { get; }

    /// <summary>What the user should know of any result, the dropped criteria included.</summary>
    public IEnumerable<string> Notes => Imported.Notes.Concat(Anatomy.Notes).Concat(Anatomy.Dropped.Select(dropped => dropped.ToString())).Concat(SourceNotes());

    public static SourceModel SourceFor(TreatmentPlan plan, CaseSettings settings)
    {
        var source = settings.Source ?? plan.Source
            ?? throw plan.DataSet.Error($"the plan does not name a source that is built in. Set the option 'source' to one of {SourceLibrary.Names}, or to a source file");
        return plan.HalfLifeDays is > 0 and var stated && Math.Abs(stated / (source.HalfLifeDays ?? stated) - 1) > 0.05
            ? throw plan.DataSet.Error(Invariant($"the plan's isotope has a half-life of {stated} days, so it is not that of the source '{source.Name}'"))
            : source;
    }

    public static double PrescriptionFor(TreatmentPlan plan, CaseSettings settings) =>
        settings.PrescriptionGy ?? plan.PrescriptionGy ?? throw plan.DataSet.Error("the plan does not state one prescribed dose. Set the option 'prescriptionGy'");

    /// <summary>Refuses what is not a time for each dwell position.</summary>
    public void CheckTimes(IReadOnlyList<double> seconds, string name = "The plan")
    {
        if (seconds.Count != Plan.Dwells.Count)
        {
            throw new InputException($"{name} has {seconds.Count} times, but the case has {Plan.Dwells.Count} dwell positions.");
        }

        for (var dwell = 0; dwell < seconds.Count; dwell++)
        {
            if (seconds[dwell] is not (>= 0 and <= MostSeconds))
            {
                throw new InputException(Invariant($"{name} has {seconds[dwell]} s at dwell position {dwell + 1}, but times lie between 0 and {MostSeconds} s."));
            }
        }
    }

    public IEnumerable<string> SourceNotes()
    {
        if (Plan.Source is { } named && named.Name != Source.Name)
        {
            yield return $"The plan names the source {named.Title}, but doses are computed for {Source.Title}.";
        }
        else if (Plan.ActiveLengthMm is > 0 and var lengthMm && Math.Abs(lengthMm - Source.ActiveLengthMm) > 0.6)
        {
            yield return Invariant($"The plan's source is {lengthMm} mm long, but {Source.Title} is {Source.ActiveLengthMm} mm long. Check the choice of source.");
        }
    }
}
