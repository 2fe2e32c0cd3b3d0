using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;

namespace Gomea.Brachytherapy.Cases;

/// <summary>Finds the plan among a case's files, with the structures, dose and images that belong to it.</summary>
internal static class CaseReader
{
    private const string Plan = "RTPLAN";
    private const string Structures = "RTSTRUCT";
    private const string Dose = "RTDOSE";

    /// <summary>Reads a folder, or a plan's file together with those beside it that belong to it.</summary>
    /// <param name="name">What messages call the case.</param>
    /// <param name="planFile">The name of the plan's file, or <see cref="PlanAt"/>, where there are several.</param>
    public static ImportedCase Read(string path, string? name = null, string? planFile = null)
    {
        name ??= InputFile.NameOf(path);
        var files = CaseFiles.Read(path, name);
        if (File.Exists(path) && files is [var plan] && KindOf(plan) == Plan)
        {
            files = [plan, .. CaseFiles.ReadBeside(path).Where(file => KindOf(file) != Plan && Mismatch(plan, file) is null && (IsReferenced(plan, file) || SharesFrame(plan, file)))];
        }

        return From(files, name, planFile);
    }

    /// <summary>The names of the plans' files in a file or folder. There are none in data of any other kind.</summary>
    public static IReadOnlyList<string> PlansIn(string path) =>
        Directory.Exists(path) || (File.Exists(path) && CaseFiles.IsMeantAsDicom(new FileInfo(path)))
            ? [.. CaseFiles.Read(path, InputFile.NameOf(path)).Where(file => KindOf(file) == Plan).Select(file => file.FileName)]
            : [];

    /// <summary>Names a plan by its place among <see cref="PlansIn"/>, as its file may be called after the patient.</summary>
    public static string PlanAt(int index) => $"#{index + 1}";

    public static ImportedCase From(IReadOnlyList<DicomDataSet> files, string name, string? planFile = null)
    {
        var byKind = files.ToLookup(KindOf);
        var plan = ChoosePlan([.. byKind[Plan]], name, planFile);
        var notes = new List<string>();
        var structureSet = ChooseStructureSet(plan, [.. byKind[Structures]], notes);
        var structures = structureSet is null ? [] : StructureSet.Read(structureSet);
        var slices = files.Where(file => KindOf(file) != Dose && file.Contains(Tags.PixelData)).ToArray();
        return new ImportedCase
        {
            Plan = PlanReader.Read(plan, structures, notes),
            Structures = structures,
            StoredDose = ChooseDose(plan, [.. byKind[Dose]], notes) is { } dose ? CaseImages.ReadDose(dose) : null,
            Images = CaseImages.ReadSeries(ChooseSlices(plan, structureSet, slices, notes)),
            Notes = notes,
        };
    }

    private static string? KindOf(DicomDataSet file) => file.Text(Tags.SopClassUid) switch
    {
        Uids.RtPlan => Plan,
        Uids.RtStructureSet => Structures,
        Uids.RtDose => Dose,
        _ => file.Text(Tags.Modality),
    };

    private static DicomDataSet ChoosePlan(DicomDataSet[] plans, string name, string? planFile)
    {
        var chosen = planFile is null ? plans : [.. plans.Where((plan, index) => planFile == PlanAt(index) || plan.FileName == Path.GetFileName(planFile))];
        return chosen switch
        {
            [var only] => only,
            _ when plans.Length == 0 => throw new InputException($"{name}: there is no RTPLAN among its DICOM files."),
            [] => throw new InputException($"{name}: there is no plan '{planFile}'. Its plans are {List(plans)}."),
            _ => throw new InputException($"{name}: it holds several plans ({List(plans)}). Choose one with the option 'plan'."),
        };
    }

    private static DicomDataSet? ChooseStructureSet(DicomDataSet plan, DicomDataSet[] sets, List<string> notes)
    {
        if (sets.Length == 0)
        {
            notes.Add("The case has no structure set (RTSTRUCT), so it has doses and no indices.");
            return null;
        }

        if (sets.FirstOrDefault(set => IsReferenced(plan, set)) is { } referenced)
        {
            return RequireMatch(plan, referenced);
        }

        var fitting = sets.Where(set => Mismatch(plan, set) is null).ToArray();
        var only = fitting.Length <= 1
            ? RequireMatch(plan, fitting.FirstOrDefault(sets[0]))
            : throw plan.Error($"the plan refers to none of the structure sets {List(fitting)}. Keep only the right one");
        if (!SharesFrame(plan, only) && Uids.IsValid(only.Text(Tags.SopInstanceUid)) && References(plan, RtTags.ReferencedStructureSetSequence).Any())
        {
            throw only.Error($"this is not the structure set that {plan.FileName} refers to");
        }

        notes.Add(SharesFrame(plan, only)
            ? "The plan does not refer to this structure set, but both have the same patient and coordinate system. Check that the contours are the right ones."
            : "The files lack the identifiers that would confirm that the structures belong to the plan. Check that they do.");
        return only;
    }

    private static DicomDataSet? ChooseDose(DicomDataSet plan, DicomDataSet[] doses, List<string> notes)
    {
        var grids = doses.Where(dose => dose.Contains(Tags.PixelData)).ToArray();
        if ((grids.FirstOrDefault(dose => IsReferenced(plan, dose)) ?? grids.FirstOrDefault(dose => !References(dose, RtTags.ReferencedRtPlanSequence).Any())) is { } own)
        {
            if (RequireMatch(plan, own).Text(RtTags.DoseUnits) == "GY")
            {
                return own;
            }

            notes.Add("The stored dose (RTDOSE) is not in Gy, and is not used.");
            return null;
        }

        foreach (var dose in grids)
        {
            RequireMatch(plan, dose);
        }

        if (grids.Length > 0)
        {
            notes.Add("The stored dose (RTDOSE) is that of another plan, and is not used.");
        }

        return null;
    }

    // The series on which the contours were drawn, or else the longest in the plan's coordinate system.
    private static DicomDataSet[] ChooseSlices(DicomDataSet plan, DicomDataSet? structureSet, DicomDataSet[] slices, List<string> notes)
    {
        if (slices.FirstOrDefault(slice => IsAnotherPatient(plan, slice)) is { } foreign)
        {
            RequireMatch(plan, foreign);
        }

        var contoured = structureSet?.FirstItem(RtTags.ReferencedFrameOfReferenceSequence)?.FirstItem(RtTags.RtReferencedStudySequence)
            ?.FirstItem(RtTags.RtReferencedSeriesSequence)?.Text(Tags.SeriesInstanceUid);
        var series = slices.Where(slice => slice.Contains(Tags.ImagePositionPatient) && Mismatch(plan, slice) is null && (structureSet is null || Mismatch(structureSet, slice) is null))
            .GroupBy(slice => slice.Text(Tags.SeriesInstanceUid)).MaxBy(group => group.Key == contoured ? int.MaxValue : group.Count());
        if (series is null && slices.Length > 0)
        {
            notes.Add("The images are not in the plan's coordinate system, and are not shown.");
        }

        return series?.ToArray() ?? [];
    }

    private static DicomDataSet RequireMatch(DicomDataSet plan, DicomDataSet file) => Mismatch(plan, file) is { } cause ? throw file.Error(cause) : file;

    private static string? Mismatch(DicomDataSet plan, DicomDataSet file) =>
        IsAnotherPatient(plan, file) ? $"it belongs to another patient than {plan.FileName}"
        : Frames(plan).Any() && Frames(file).Any() && !SharesFrame(plan, file) ? $"it does not belong to {plan.FileName}, as it has another frame of reference"
        : null;

    private static bool IsAnotherPatient(DicomDataSet plan, DicomDataSet file) =>
        plan.Text(Tags.PatientId) is { } ours && file.Text(Tags.PatientId) is { } theirs && !ours.Equals(theirs, StringComparison.OrdinalIgnoreCase);

    private static bool SharesFrame(DicomDataSet plan, DicomDataSet file) => Frames(plan).Intersect(Frames(file)).Any();

    private static IEnumerable<string> Frames(DicomDataSet file) => file.Items(RtTags.StructureSetRoiSequence)
        .Select(roi => roi.Text(RtTags.ReferencedFrameOfReferenceUid)).Prepend(file.Text(Tags.FrameOfReferenceUid)).Where(Uids.IsValid)!;

    private static bool IsReferenced(DicomDataSet plan, DicomDataSet file) =>
        References(plan, RtTags.ReferencedStructureSetSequence).Contains(file.Text(Tags.SopInstanceUid))
        || References(file, RtTags.ReferencedRtPlanSequence).Contains(plan.Text(Tags.SopInstanceUid));

    private static IEnumerable<string?> References(DicomDataSet file, DicomTag sequence) =>
        file.Items(sequence).Select(item => item.Text(Tags.ReferencedSopInstanceUid)).Where(Uids.IsValid);

    private static string List(IEnumerable<DicomDataSet> files) => string.Join(", ", files.Take(10).Select(file => Excerpt.Of(file.FileName)));
}
