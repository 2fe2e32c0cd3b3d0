using System.Text;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Review;
using Gomea.Brachytherapy.Samples;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;
using static Gomea.Brachytherapy.Tests.TestCases;

namespace Gomea.Brachytherapy.Tests;

/// <summary>The sample case, written in the ways that planning systems and anonymisers write theirs.</summary>
public class ImportTests
{
    private static readonly Dictionary<string, Action<DicomDataSet, DicomDataSet>> SameCase = new()
    {
        ["weights as fractions"] = (plan, _) => Reweigh(plan, (weight, _, total) => weight / total, _ => 1),
        ["weights that restart"] = (plan, _) => Reweigh(plan, (weight, arrival, _) => weight - arrival, total => total),
        ["weights over pulses"] = (plan, _) =>
        {
            plan.Set(RtTags.BrachyTreatmentType, "PDR");
            Each(Channels(plan), channel => channel.Set(RtTags.NumberOfPulses, 8).Set(RtTags.ChannelTotalTime, channel.RequiredNumber(RtTags.ChannelTotalTime) / 8));
        },
        ["paths that end at the tip"] = (_, set) => StructureSet.Write(set, [.. StructureSet.Read(set).Select(Reversed)]),
        ["paths that are not referred to"] = (plan, _) => Each(Channels(plan), channel => channel.Set(RtTags.ReferencedRoiNumber, "")),
        ["paths that are referred to wrongly"] = (plan, _) => Each(Channels(plan), channel => channel.Set(RtTags.ReferencedRoiNumber, 10)),
        ["no paths"] = (_, set) => StructureSet.Write(set, [.. StructureSet.Read(set).Take(5)]),
        ["paths in the plan"] = (plan, set) =>
        {
            plan.SetItems(RtTags.OncentraStructureSet, StructureSet.Write(new DicomDataSet(), [.. StructureSet.Read(set).Skip(5).Select(Reversed)]));
            StructureSet.Write(set, [.. StructureSet.Read(set).Take(5)]);
        },
        ["ROIs from 0, among them an empty one and a point"] = (_, set) => StructureSet.Write(set, [
            .. StructureSet.Read(set).Select(structure => structure with { Number = structure.Number == 1 ? 0 : structure.Number, Name = structure.Number == 1 ? "CTV_Prostata" : structure.Name }),
            new Structure(1, "Prostate", "CTV", null, set.Items(RtTags.StructureSetRoiSequence)[0].Text(RtTags.ReferencedFrameOfReferenceUid), []),
            new Structure(6, "prostate", "MARKER", null, null, [new Contour(ContourKind.Point, [default])])]),
        ["anonymised"] = (plan, set) => Each([plan, set], file => file.Set(RtTags.RtPlanDate, "19010101").Set(Tags.StudyDate, "UNKNOWN")
            .Set(Tags.SopInstanceUid, "UNKNOWN").Set(Tags.FrameOfReferenceUid, "UNKNOWN").Set(Tags.PatientId, "UNKNOWN")),
        ["an over-long decimal"] = (plan, _) => Source(plan).Set(RtTags.ReferenceAirKermaRate, " +4.07000000000000000000E+04"),
        ["a dose over two fractions"] = (plan, _) =>
        {
            plan.FirstItem(RtTags.FractionGroupSequence)!.Set(RtTags.NumberOfFractionsPlanned, 2);
            plan.FirstItem(RtTags.DoseReferenceSequence)!.Set(RtTags.TargetPrescriptionDose, 26);
        },
    };

    private static readonly Dictionary<string, Action<DicomDataSet, DicomDataSet>> Refused = new()
    {
        ["plan.dcm: this is an external-beam plan"] = (plan, _) => plan.SetItems(RtTags.BeamSequence, new DicomDataSet()),
        ["plan.dcm: this is a seed"] = (plan, _) => plan.Set(RtTags.BrachyTreatmentType, "MANUAL").Set(RtTags.BrachyTreatmentTechnique, "PERMANENT"),
        ["structures.dcm: it belongs to another patient than plan.dcm."] = (_, set) => set.Set(Tags.PatientId, "someone else"),
        ["structures.dcm: it does not belong to plan.dcm"] = (plan, _) => plan.Set(Tags.FrameOfReferenceUid, "1.2.3"),
        ["structures.dcm: this is not the structure set"] = (plan, set) => (_, _) = (plan.Remove(Tags.FrameOfReferenceUid), set.Set(Tags.SopInstanceUid, "1.2.3")),
        ["structures.dcm: a structure set needs"] = (_, set) => set.Remove(RtTags.RoiContourSequence),
        ["plan.dcm: the source in channel 1 moves continuously"] = (plan, _) => Channels(plan)[0].Set(RtTags.SourceMovementType, "OSCILLATING"),
        ["plan.dcm: channel 2 lacks some"] = (plan, _) => Channels(plan)[1].SetItems(RtTags.BrachyControlPointSequence, ControlPoints(Channels(plan)[1]).Skip(2)),
        ["plan.dcm: the time weights of channel 3"] = (plan, _) => Channels(plan)[2].Set(RtTags.FinalCumulativeTimeWeight, 1),
        ["plan.dcm: ControlPoint3DPosition (300A,02D4) is missing"] = (plan, _) => ControlPoints(Channels(plan)[0])[0].Remove(RtTags.ControlPoint3DPosition),
        ["plan.dcm: ChannelTotalTime (300A,0286) holds something"] = (plan, _) => Channels(plan)[0].Set(RtTags.ChannelTotalTime, "12,5"),
        ["plan.dcm: NumberOfPulses"] = (plan, _) => plan.Set(RtTags.BrachyTreatmentType, "PDR"),
        ["plan.dcm: ReferenceAirKermaRate"] = (plan, _) => Source(plan).Set(RtTags.ReferenceAirKermaRate, 0),
        ["plan.dcm: the plan's isotope has a half-life of 1925 days"] = (plan, _) => Source(plan).Set(RtTags.SourceIsotopeHalfLife, 1925),
        ["plan.dcm: the plan does not name a source"] = (plan, _) => Source(plan).Remove(RtTags.SourceModelId),
        ["plan.dcm: the plan does not state one prescribed dose"] = (plan, _) => plan.Remove(RtTags.DoseReferenceSequence, RtTags.FractionGroupSequence),
    };

    public static TheoryData<string> Ways => [.. SameCase.Keys];

    public static TheoryData<string> Refusals => [.. Refused.Keys];

    [Theory]
    [MemberData(nameof(Ways))]
    public void The_same_plan_is_read_from(string way)
    {
        var (plan, set) = (NewPlan(), NewStructureSet());
        SameCase[way](plan, set);

        AssertIsSample(Import(DicomReader.Read(DicomWriter.Write(plan), "plan"), set));
    }

    [Theory]
    [MemberData(nameof(Refusals))]
    public void A_file_is_refused_by_name(string message)
    {
        var (plan, set) = (NewPlan(), NewStructureSet());
        Refused[message](plan, set);

        Assert.StartsWith(message, Assert.Throws<InputException>(() => new PlanningCase(Import(plan, set), new CaseSettings())).Message);
    }

    [Fact]
    public void Files_are_found_by_content_in_folders_among_others()
    {
        using var folder = new ScratchFolder();
        folder.Write("export/a/00001", DicomWriter.Encode(NewPlan(), Uids.ImplicitLittleEndian, undefinedLengths: true));
        folder.Write("export/b/00002", DicomWriter.Write(NewStructureSet(), Uids.ExplicitBigEndian));
        folder.Write("notes.txt", "Not DICOM."u8.ToArray());
        folder.Write("__MACOSX/._plan.dcm", [0, 5, 22, 7]);

        AssertIsSample(CaseReader.Read(folder.Root));
    }

    [Fact]
    public void One_of_several_plans_is_chosen_by_name_or_by_its_path()
    {
        using var folder = new ScratchFolder();
        var other = SampleCases.Files(hard: true, seed: 2);
        var path = folder.Write("one.dcm", DicomWriter.Write(NewPlan()));
        folder.Write("two.dcm", DicomWriter.Write(other[0]));
        folder.Write("a-structures.dcm", DicomWriter.Write(other[1]));
        folder.Write("b-structures.dcm", DicomWriter.Write(NewStructureSet()));

        Assert.Contains("several plans (one.dcm, two.dcm)", Assert.Throws<InputException>(() => CaseReader.Read(folder.Root)).Message);
        AssertIsSample(CaseReader.Read(folder.Root, planFile: "one.dcm"));
        AssertIsSample(CaseReader.Read(folder.Root, planFile: "#1"));
        AssertIsSample(CaseReader.Read(path));
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused_by_name()
    {
        using var folder = new ScratchFolder();
        folder.Write("plan.dcm", DicomWriter.Write(NewPlan()));
        folder.Write("structures.dcm", DicomWriter.Write(NewStructureSet())[..50_001]);

        Assert.StartsWith("structures.dcm: the DICOM file is damaged", Assert.Throws<InputException>(() => CaseReader.Read(folder.Root)).Message);
    }

    [Fact]
    public void Names_are_decoded_in_the_character_set_of_their_file()
    {
        var set = NewStructureSet().Set(Tags.SpecificCharacterSet, "ISO_IR 100");
        set.Items(RtTags.StructureSetRoiSequence)[2].SetBytes(RtTags.RoiName, Encoding.Latin1.GetBytes("Harnröhre"));

        var review = CaseReview.Of(Import(NewPlan(), DicomReader.Read(DicomWriter.Write(set), "set")), new CaseSettings());

        Assert.Equal("Harnröhre", review.Organs.Single(organ => organ.Organ == "urethra").Structure);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(false, 7)]
    [InlineData(true, 7)]
    public void A_sample_is_a_whole_case_of_clinical_size(bool hard, ulong seed)
    {
        var review = CaseReview.Of(Import(SampleCases.Files(hard, seed)), new CaseSettings());

        Assert.InRange(review.Catheters.Count, 14, 20);
        Assert.InRange(review.DwellPositions, 370, 440);
        Assert.Equal(5, review.Organs.Count(organ => organ.VolumeCc > 1));
        Assert.Empty(review.Warnings.Concat(review.Obstacles).Concat(review.DroppedCriteria));
    }

    private static void AssertIsSample(ImportedCase imported)
    {
        Assert.Equal((13.0, 40_700.0, Sample.Plan.Dwells.Count), (imported.Plan.PrescriptionGy, imported.Plan.StrengthU, imported.Plan.Dwells.Count));
        Assert.Equal(Sample.Anatomy.Organs[0].VolumeCc, new CaseAnatomy(imported, new CaseSettings()).Organs[0].VolumeCc, 1e-6);
        Assert.All(imported.Plan.Dwells, (dwell, index) =>
        {
            Assert.Equal(Sample.Plan.Seconds[index], imported.Plan.Seconds[index], 1e-8);
            Assert.InRange((dwell.Direction - Sample.Plan.Dwells[index].Direction).Length, 0, 1e-3);
        });
    }

    private static DicomDataSet Source(DicomDataSet plan) => plan.FirstItem(RtTags.SourceSequence)!;

    private static Structure Reversed(Structure structure) =>
        structure with { Contours = [.. structure.Contours.Reverse().Select(contour => contour with { PointsMm = [.. contour.PointsMm.Reverse()] })] };

    private static void Each(IEnumerable<DicomDataSet> items, Action<DicomDataSet> change) => items.ToList().ForEach(change);

    private static void Reweigh(DicomDataSet plan, Func<double, double, double, double> weigh, Func<double, double> final) => Each(Channels(plan), channel =>
    {
        var total = channel.RequiredNumber(RtTags.ChannelTotalTime);
        channel.Set(RtTags.FinalCumulativeTimeWeight, final(total));
        foreach (var stop in ControlPoints(channel).Chunk(2))
        {
            var arrival = stop[0].RequiredNumber(RtTags.CumulativeTimeWeight);
            Each(stop, point => point.Set(RtTags.CumulativeTimeWeight, weigh(point.RequiredNumber(RtTags.CumulativeTimeWeight), arrival, total)));
        }
    });
}
