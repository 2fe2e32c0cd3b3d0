using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Export;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Samples;

/// <summary>Synthetic prostate cases with all five organs. They are made as DICOM files and read like any other case.</summary>
internal static class SampleCases
{
    public const string Easy = "sample-easy";
    public const string Hard = "sample-hard";

    private const string SourceName = "mhdr-v2";
    private const string Date = "20200101";
    private const double PrescriptionGy = 13;
    private const double StrengthU = 40_700;
    private const int FirstNeedleNumber = 10;

    public static ImportedCase Open(string name)
    {
        var hard = name.Equals(Hard, StringComparison.OrdinalIgnoreCase);
        var imported = hard || name.Equals(Easy, StringComparison.OrdinalIgnoreCase)
            ? CaseReader.From(Files(hard, seed: 1), name)
            : throw new InputException($"There is no sample case '{name}'. The samples are {Easy} and {Hard}.");
        return imported with { Notes = ["This case is synthetic: it comes from a generator, and shows no patient.", .. imported.Notes] };
    }

    /// <summary>The plan and the structure set of a case.</summary>
    public static DicomDataSet[] Files(bool hard, ulong seed)
    {
        var name = $"synthetic-{(hard ? "hard" : "easy")}-{seed}";
        var random = new RandomStream(seed).Fork(hard ? 1 : 0);
        var anatomy = new SampleAnatomy(hard, random.Fork(0));
        var needles = SampleImplant.Place(anatomy, hard, random.Fork(1));
        var frame = Uids.FromName(name + " frame");
        Structure[] structures = [.. anatomy.Structures(frame), .. needles.Select((needle, index) =>
            new Structure(FirstNeedleNumber + index, $"Needle {index + 1}", "BRACHY_CHANNEL", "#8b8d98", frame, [new Contour(ContourKind.Open, needle.PathFromTipMm)]))];
        var structureSet = StructureSet.Write(Header(name, "RTSTRUCT", Uids.RtStructureSet), structures)
            .Set(RtTags.StructureSetLabel, "Synthetic").Set(RtTags.StructureSetDate, Date).Set(RtTags.StructureSetTime, "")
            .SetItems(RtTags.ReferencedFrameOfReferenceSequence, new DicomDataSet().Set(Tags.FrameOfReferenceUid, frame));
        var plan = Plan(name, needles, StoredSeconds(needles, structures))
            .Set(Tags.FrameOfReferenceUid, frame).Set(Tags.PositionReferenceIndicator, "")
            .SetItems(RtTags.ReferencedStructureSetSequence, ExportHeader.ReferenceTo(structureSet));
        return [plan, structureSet];
    }

    // Geometric optimization: a position's time falls with the nearness of the others, and all are scaled to a D90 of 105%.
    private static Queue<double> StoredSeconds(SampleNeedle[] needles, Structure[] structures)
    {
        Solid[] targets = [.. structures.Take(2).Select(structure => Solid.From(structure, EndCaps.HalfSlice)!)];
        DwellPosition[] dwells = [.. needles.SelectMany((needle, channel) => needle.DwellsMm.Select(centre => new DwellPosition(channel, 0, centre, needle.Direction)))];
        var used = dwells.Where(dwell => targets.Any(target => target.IsWithin(dwell.CentreMm, 2))).ToHashSet();
        double Crowding(DwellPosition dwell) => dwells.Where(other => other.Channel != dwell.Channel && used.Contains(other)).Sum(other => Math.Pow((other.CentreMm - dwell.CentreMm).Length, -2));
        double[] weights = [.. dwells.Select(dwell => used.Contains(dwell) ? Math.Pow(Crowding(dwell), -2) : 0)];
        var points = new PointCloud(new Organ("", "", [targets[0]]).Sample(4800, PointPattern.Even, 0));
        var doses = new DoseCalculator(SourceLibrary.Named(SourceName), StrengthU, dwells).DosesGy(points, weights, WorkerTeam.Single);
        var scale = 1.05 * PrescriptionGy / DoseSelection.AtRank(doses, doses.Length * 9 / 10);
        return new(weights.Select(weight => Math.Round(weight * scale, 1)));
    }

    private static DicomDataSet Header(string name, string modality, string sopClass) => new DicomDataSet(modality + ".dcm")
        .Set(Tags.SpecificCharacterSet, "ISO_IR 192").Set(Tags.SopClassUid, sopClass).Set(Tags.SopInstanceUid, Uids.FromName($"{name} {modality}"))
        .Set(Tags.StudyDate, Date).Set(Tags.StudyTime, "").Set(Tags.AccessionNumber, "").Set(Tags.Modality, modality).Set(Tags.Manufacturer, ExportHeader.Maker)
        .Set(Tags.ReferringPhysicianName, "").Set(Tags.OperatorsName, "")
        .Set(Tags.PatientName, "Synthetic^Phantom").Set(Tags.PatientId, name).Set(Tags.PatientBirthDate, "").Set(Tags.PatientSex, "O")
        .Set(Tags.StudyInstanceUid, Uids.FromName(name + " study")).Set(Tags.SeriesInstanceUid, Uids.FromName($"{name} {modality} series"))
        .Set(Tags.StudyId, "1").Set(Tags.SeriesNumber, 1);

    private static DicomDataSet Plan(string name, SampleNeedle[] needles, Queue<double> seconds) => Header(name, "RTPLAN", Uids.RtPlan)
        .Set(RtTags.RtPlanLabel, "Synthetic").Set(RtTags.RtPlanDate, Date).Set(RtTags.RtPlanTime, "").Set(RtTags.RtPlanGeometry, "PATIENT")
        .Set(RtTags.PlanIntent, "RESEARCH").Set(RtTags.ApprovalStatus, "UNAPPROVED")
        .Set(RtTags.BrachyTreatmentTechnique, "INTERSTITIAL").Set(RtTags.BrachyTreatmentType, "HDR")
        .SetItems(RtTags.DoseReferenceSequence, new DicomDataSet()
            .Set(RtTags.DoseReferenceNumber, 1).Set(RtTags.DoseReferenceStructureType, "SITE").Set(RtTags.DoseReferenceType, "TARGET").Set(RtTags.TargetPrescriptionDose, PrescriptionGy))
        .SetItems(RtTags.FractionGroupSequence, new DicomDataSet()
            .Set(RtTags.FractionGroupNumber, 1).Set(RtTags.NumberOfFractionsPlanned, 1).Set(RtTags.NumberOfBeams, 0).Set(RtTags.NumberOfBrachyApplicationSetups, 1)
            .SetItems(RtTags.ReferencedBrachyApplicationSetupSequence, new DicomDataSet()
                .Set(RtTags.BrachyApplicationSetupDose, PrescriptionGy).Set(RtTags.ReferencedBrachyApplicationSetupNumber, 1)))
        .SetItems(RtTags.TreatmentMachineSequence, new DicomDataSet().Set(RtTags.TreatmentMachineName, "Synthetic"))
        .SetItems(RtTags.SourceSequence, new DicomDataSet()
            .Set(RtTags.SourceNumber, 1).Set(RtTags.SourceType, "LINE").Set(RtTags.SourceModelId, SourceName).Set(RtTags.SourceIsotopeName, "Ir-192")
            .Set(RtTags.SourceIsotopeHalfLife, 73.83).Set(RtTags.ReferenceAirKermaRate, StrengthU)
            .Set(RtTags.SourceStrengthReferenceDate, Date).Set(RtTags.SourceStrengthReferenceTime, "000000"))
        .SetItems(RtTags.ApplicationSetupSequence, new DicomDataSet()
            .Set(RtTags.ApplicationSetupType, "PERINEAL").Set(RtTags.ApplicationSetupNumber, 1).Set(RtTags.TotalReferenceAirKerma, StrengthU * seconds.Sum() / 3600)
            .SetItems(RtTags.ChannelSequence, needles.Select((needle, index) => Channel(needle, index, seconds))));

    private static DicomDataSet Channel(SampleNeedle needle, int index, Queue<double> seconds)
    {
        var channel = new DicomDataSet()
            .Set(RtTags.ReferencedRoiNumber, FirstNeedleNumber + index).Set(RtTags.NumberOfControlPoints, 2 * needle.DwellCount).Set(RtTags.ChannelNumber, index + 1)
            .Set(RtTags.ChannelLength, 1240).Set(RtTags.SourceMovementType, "STEPWISE").Set(RtTags.SourceApplicatorNumber, index + 1)
            .Set(RtTags.SourceApplicatorId, $"{index + 1}").Set(RtTags.SourceApplicatorType, "RIGID").Set(RtTags.SourceApplicatorLength, 240)
            .Set(RtTags.SourceApplicatorStepSize, SampleNeedle.StepMm).Set(RtTags.TransferTubeNumber, "").Set(RtTags.ReferencedSourceNumber, 1)
            .SetItems(RtTags.BrachyControlPointSequence, needle.DwellsMm.SelectMany((centre, dwell) => Enumerable.Range(2 * dwell, 2).Select(point => new DicomDataSet()
                .Set(RtTags.ControlPointIndex, point).Set(RtTags.ControlPointRelativePosition, dwell * SampleNeedle.StepMm)
                .Set(RtTags.ControlPoint3DPosition, Rounded(centre)))));
        PlanExport.WriteTimes(channel, [.. Enumerable.Range(0, needle.DwellCount).Select(_ => seconds.Dequeue())]);
        return channel;
    }

    private static double[] Rounded(Vector3D pointMm) => Array.ConvertAll(pointMm.ToArray(), coordinate => Math.Round(coordinate, 3));
}
