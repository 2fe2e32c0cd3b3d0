using Gomea.Brachytherapy.Dosimetry;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using static System.FormattableString;

namespace Gomea.Brachytherapy.Cases;

/// <summary>Reads an RTPLAN for stepwise HDR or PDR afterloading (PS3.3 C.8.8.15), and refuses every other kind.</summary>
internal static class PlanReader
{
    public const int MostDwells = 3000;
    public const double MostPrescriptionGy = 200;

    private const double MostStrengthU = 1e6;
    private const int MostDosePoints = 2000;

    public static TreatmentPlan Read(DicomDataSet file, IReadOnlyList<Structure> structures, List<string> notes)
    {
        var treatment = ReadTreatment(file);
        var channels = Setups(file).SelectMany(setup => setup.Items(RtTags.ChannelSequence)).ToArray();
        var source = FindSource(file, channels);
        var strengthU = ReadStrength(source);
        var reader = new ChannelReader(treatment, new CatheterPaths(file, structures));
        Array.ForEach(channels, reader.Add);
        if (reader.Seconds.Count == 0)
        {
            throw file.Error("the plan has no dwell positions");
        }

        var fractions = Math.Max(1, file.FirstItem(RtTags.FractionGroupSequence)?.Integer(RtTags.NumberOfFractionsPlanned) ?? 1);
        var setupDoseGy = SetupReferences(file) is [var only] ? only.Number(RtTags.BrachyApplicationSetupDose) * reader.Catheters[0].Pulses : null;
        var plan = new TreatmentPlan
        {
            DataSet = file,
            Treatment = treatment,
            Fractions = fractions,
            Catheters = reader.Catheters,
            Dwells = reader.Finish(file, notes),
            Seconds = [.. reader.Seconds],
            StrengthU = strengthU,
            HalfLifeDays = source.Number(RtTags.SourceIsotopeHalfLife),
            ActiveLengthMm = source.Number(RtTags.ActiveSourceLength),
            Source = IdentifySource(file, source, treatment),
            PrescriptionGy = ReadPrescription(file, fractions, setupDoseGy, notes),
            DosePoints = ReadDosePoints(file, channels, setupDoseGy, fractions),
        };
        CheckTotalKerma(plan, notes);
        return plan;
    }

    /// <summary>The application setups that the fraction delivers, in the plan's order.</summary>
    public static IReadOnlyList<DicomDataSet> Setups(DicomDataSet file)
    {
        var setups = file.Items(RtTags.ApplicationSetupSequence);
        var delivered = SetupReferences(file).Select(reference => reference.Integer(RtTags.ReferencedBrachyApplicationSetupNumber)).ToHashSet();
        return setups.Count == 1 || delivered.Count == 0 ? setups : [.. setups.Where(setup => delivered.Contains(setup.Integer(RtTags.ApplicationSetupNumber)))];
    }

    public static IReadOnlyList<DicomDataSet> SetupReferences(DicomDataSet file) =>
        file.FirstItem(RtTags.FractionGroupSequence)?.Items(RtTags.ReferencedBrachyApplicationSetupSequence) ?? [];

    public static DicomDataSet FindSource(DicomDataSet file, IEnumerable<DicomDataSet> channels)
    {
        var sources = file.Items(RtTags.SourceSequence);
        var used = channels.Select(channel => channel.Integer(RtTags.ReferencedSourceNumber)).ToHashSet();
        return (sources.Count == 1 ? sources : [.. sources.Where(source => used.Contains(source.Integer(RtTags.SourceNumber)))]) switch
        {
            [var only] => only,
            [] => throw file.Error("the plan has no source"),
            _ => throw file.Error("the plan uses several sources, and only plans with one are supported"),
        };
    }

    private static string ReadTreatment(DicomDataSet file)
    {
        var treatment = file.Text(RtTags.BrachyTreatmentType)?.ToUpperInvariant();
        if (file.Items(RtTags.BeamSequence).Count + file.Items(RtTags.IonBeamSequence).Count > 0)
        {
            throw file.Error("this is an external-beam plan, and only HDR and PDR brachytherapy plans are supported");
        }

        if (treatment is "LDR" or "MANUAL" || file.Text(RtTags.BrachyTreatmentTechnique) == "PERMANENT")
        {
            throw file.Error("this is a seed or low-dose-rate plan, and only HDR and PDR afterloading plans are supported");
        }

        if (file.Items(RtTags.FractionGroupSequence).Count > 1)
        {
            throw file.Error("the plan has several fraction groups. Export one plan for each");
        }

        return treatment is "HDR" or "PDR" ? treatment : throw file.Error($"{RtTags.BrachyTreatmentType} is neither HDR nor PDR, so this is no plan that can be used");
    }

    private static double ReadStrength(DicomDataSet source) => source.RequiredNumber(RtTags.ReferenceAirKermaRate) switch
    {
        _ when source.Text(RtTags.SourceStrengthUnits) == "DOSE_RATE_WATER" => throw source.Error("the source is a beta emitter, to which TG-43 does not apply"),
        >= 1 and <= MostStrengthU and var strengthU => strengthU,
        var other => throw source.Error(Invariant($"{RtTags.ReferenceAirKermaRate} is {other} U, which no afterloader's source has")),
    };

    // What the source says of itself goes before what its afterloader is called.
    private static SourceModel? IdentifySource(DicomDataSet file, DicomDataSet source, string treatment)
    {
        var machine = file.FirstItem(RtTags.TreatmentMachineSequence);
        string?[] ownTexts = [source.Text(RtTags.SourceModelId), source.Text(RtTags.SourceDescription), source.Text(RtTags.SourceIsotopeName)];
        string?[] machineTexts = [machine?.Text(Tags.ManufacturerModelName), machine?.Text(RtTags.TreatmentMachineName)];
        return SourceLibrary.Identify(ownTexts.OfType<string>(), treatment)
            ?? (source.Text(RtTags.SourceModelId) is null ? SourceLibrary.Identify(machineTexts.OfType<string>(), treatment) : null);
    }

    // A target's dose covers all fractions, and a setup's dose one. Some systems write one fraction's dose in both.
    private static double? ReadPrescription(DicomDataSet file, int fractions, double? setupDoseGy, List<string> notes)
    {
        double[] targetsGy = [.. file.Items(RtTags.DoseReferenceSequence).Where(reference => reference.Text(RtTags.DoseReferenceType) == "TARGET")
            .Select(reference => reference.Number(RtTags.TargetPrescriptionDose) ?? 0).Where(dose => dose > 0).Distinct()];
        var agreed = targetsGy.SelectMany(dose => new[] { dose / fractions, dose }).FirstOrDefault(dose => Math.Abs(dose / (setupDoseGy ?? 0) - 1) < 0.01);
        var doseGy = agreed > 0 ? agreed : targetsGy is [var only] ? only / fractions : targetsGy.Length == 0 ? setupDoseGy : null;
        if (doseGy is not (>= 0.001 and <= MostPrescriptionGy))
        {
            return null;
        }

        if (targetsGy.Length == 0)
        {
            notes.Add(Invariant($"The plan prescribes no dose to a target, so the dose of its application setup, {doseGy:0.###} Gy, stands for the prescription."));
        }

        if (fractions > 1)
        {
            notes.Add(Invariant($"The plan has {fractions} fractions. All doses, the prescription of {doseGy:0.###} Gy too, are those of one."));
        }

        return doseGy;
    }

    private static DosePoint[] ReadDosePoints(DicomDataSet file, DicomDataSet[] channels, double? setupDoseGy, int fractions)
    {
        var coefficients = channels
            .SelectMany(channel => channel.Items(RtTags.BrachyControlPointSequence).TakeLast(1))
            .SelectMany(last => last.Items(RtTags.BrachyReferencedDoseReferenceSequence))
            .ToLookup(item => item.Integer(RtTags.ReferencedDoseReferenceNumber), item => item.Number(RtTags.CumulativeDoseReferenceCoefficient) ?? 0);
        return [.. file.Items(RtTags.DoseReferenceSequence).Where(reference => reference.Numbers(RtTags.DoseReferencePointCoordinates).Length > 0).Take(MostDosePoints).Select(reference =>
        {
            var number = reference.Integer(RtTags.DoseReferenceNumber);
            var storedGy = coefficients[number].Any() ? coefficients[number].Sum() * setupDoseGy : reference.Number(RtTags.TargetPrescriptionDose) / fractions;
            var name = reference.Text(RtTags.DoseReferenceDescription) ?? Invariant($"Point {number}");
            return new DosePoint(number, name, ReadPosition(reference, RtTags.DoseReferencePointCoordinates), storedGy is > 0 and < 1e6 ? storedGy : null);
        })];
    }

    public static Vector3D ReadPosition(DicomDataSet item, DicomTag tag) => Vector3D.From(item.RequiredNumbers(tag, 3)) is { Length: < StructureSet.MaxCoordinateMm } position
        ? position
        : throw item.Error($"{tag} lies over {StructureSet.MaxCoordinateMm / 1000} m from the origin");

    // For PDR, systems differ on whether the total is that of one pulse.
    private static void CheckTotalKerma(TreatmentPlan plan, List<string> notes)
    {
        var stated = Setups(plan.DataSet).Sum(setup => setup.Number(RtTags.TotalReferenceAirKerma) ?? 0);
        var computed = plan.StrengthU * plan.Seconds.Sum() / 3600;
        if (stated > 0 && Math.Abs(computed / stated - 1) > 0.02 && Math.Abs(computed / plan.Catheters[0].Pulses / stated - 1) > 0.02)
        {
            notes.Add(Invariant($"The plan states a total reference air kerma of {stated:0.#} µGy m², but its source strength and times give {computed:0.#}. Check the source strength."));
        }
    }
}
