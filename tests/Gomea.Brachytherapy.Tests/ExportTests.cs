using System.Diagnostics;
using System.Text.Json;
using System.Xml.Linq;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Export;
using Gomea.Brachytherapy.Review;
using Gomea.Brachytherapy.Scoring;
using Gomea.Imaging.Dicom;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;
using static Gomea.Brachytherapy.Tests.TestCases;

namespace Gomea.Brachytherapy.Tests;

public class ExportTests
{
    private static readonly DateTimeOffset Now = new(2030, 1, 2, 3, 4, 5, TimeSpan.Zero);

    [Fact]
    public void An_exported_plan_gives_the_same_indices_and_agrees_with_its_dose()
    {
        var original = Open("prostate-phantom-6cc");
        var seconds = OtherTimes(original);
        var plan = DicomReader.Read(PlanExport.Write(original, seconds, Now), "plan");
        var dose = DicomReader.Read(DoseExport.Write(original, seconds, Now, WorkerTeam.Single), "dose");

        var imported = new PlanningCase(Import(plan, DicomReader.Read(Reference("prostate-phantom-6cc/SS001.dcm")), dose), new CaseSettings());

        var (before, after) = (new PlanScorer(original).Score(seconds, WorkerTeam.Single), new PlanScorer(imported).Score(imported.Plan.Seconds, WorkerTeam.Single));
        Assert.All(before.Indices, (index, row) => Assert.Equal(index.Value, after.Indices[row].Value, 1e-3));
        var check = new StoredDoseCheck(imported, WorkerTeam.Single);
        Assert.InRange(check.Agreement!.Percentile99, 0, 0.01);
        Assert.Empty(check.Notes.Concat(imported.Imported.Notes));
    }

    [Theory]
    [InlineData("gyn-hdr-water-phantom")]
    [InlineData("oncentra-single-dwell/RP_z5cm.dcm")]
    public void An_exported_plan_is_new_unapproved_and_needs_no_other_file(string name)
    {
        var original = Open(name);
        var seconds = OtherTimes(original);

        var file = DicomReader.Read(PlanExport.Write(original, seconds, Now), "plan");

        Assert.Equal(("UNAPPROVED", "RESEARCH"), (file.Text(RtTags.ApprovalStatus), file.Text(RtTags.PlanIntent)));
        Assert.All(new[] { Tags.SopInstanceUid, Tags.SeriesInstanceUid }, tag => Assert.NotEqual(original.Plan.DataSet.Text(tag), file.Text(tag)));
        var imported = new PlanningCase(Import(file), new CaseSettings());
        Assert.Equal(original.PrescriptionGy, imported.PrescriptionGy, 1e-9);
        Assert.All(imported.Plan.DosePoints, point =>
        {
            AssertWithinPercent(original.Calculator.DoseGy(point.PositionMm, seconds), imported.Calculator.DoseGy(point.PositionMm, imported.Plan.Seconds), 1e-4);
            AssertWithinPercent(original.Calculator.DoseGy(point.PositionMm, seconds), point.StoredGy!.Value, 1e-4);
        });
    }

    [Fact]
    public void A_pulsed_plan_is_exported_pulse_by_pulse()
    {
        var file = NewPlan().Set(RtTags.BrachyTreatmentType, "PDR");
        Channels(file).ToList().ForEach(channel => channel.Set(RtTags.NumberOfPulses, 4));
        var pulsed = new PlanningCase(Import(file), new CaseSettings { Source = Sample.Source, PrescriptionGy = 40 });

        var exported = DicomReader.Read(PlanExport.Write(pulsed, Sample.Plan.Seconds, Now), "plan");

        Assert.Equal(Sample.Plan.Seconds.Sum() / 4, Channels(exported).Sum(channel => channel.RequiredNumber(RtTags.ChannelTotalTime)), 1e-6);
        Assert.Equal(Sample.Plan.Seconds.Sum(), Import(exported).Plan.Seconds.Sum(), 1e-6);
        Assert.Equal(40, Import(exported).Plan.PrescriptionGy);
    }

    [Fact]
    public void Pydicom_and_dcmtk_read_the_exports()
    {
        const string Script = """
            import sys, pydicom
            pydicom.config.settings.reading_validation_mode = pydicom.config.RAISE
            plan, dose = (pydicom.dcmread(path) for path in sys.argv[1:])
            str(plan), str(dose)
            assert dose.ReferencedRTPlanSequence[0].ReferencedSOPInstanceUID == plan.SOPInstanceUID
            assert len(dose.PixelData) == 4 * dose.Rows * dose.Columns * dose.NumberOfFrames
            print(sum(float(channel.ChannelTotalTime) for channel in plan.ApplicationSetupSequence[0].ChannelSequence))
            """;
        var (dump, python) = (Prerequisite.Program("dcmdump"), FindPythonWithPydicom());
        using var folder = new ScratchFolder();
        var seconds = OtherTimes(Sample).Select((time, dwell) => dwell % 20 == 0 ? time : 0).ToArray();
        string[] paths = [folder.Write("plan.dcm", PlanExport.Write(Sample, seconds, Now)), folder.Write("dose.dcm", DoseExport.Write(Sample, seconds, Now, WorkerTeam.Single))];

        var (dcmtk, pydicom) = (Run(dump, paths), Run(python, ["-c", Script, .. paths]));

        Assert.Equal((0, "", 0, ""), (dcmtk.ExitCode, dcmtk.Errors, pydicom.ExitCode, pydicom.Errors));
        Assert.Contains("[UNAPPROVED]", dcmtk.Output);
        Assert.Equal(seconds.Sum(), Number(pydicom.Output), 1e-6);
    }

    [Fact]
    public void A_report_names_no_file_of_the_case()
    {
        var damaged = RampSeries.For(NewPlan()).Select(slice => DicomReader.Read(DicomWriter.Write(slice.Remove(Tags.Rows)), "Secret.dcm"));
        var planningCase = new PlanningCase(Import([NewPlan(), NewStructureSet(), .. damaged]), new CaseSettings());
        var (review, seconds) = (CaseReview.Of(planningCase.Imported, planningCase.Settings), new double[Sample.Plan.Dwells.Count]);
        seconds[5] = 2.5;
        var report = new PlanReport(planningCase, review, new PlanScorer(planningCase).Score(seconds, WorkerTeam.Single, withCurves: true), seconds, null).Write("Plan 1", isSuggested: false, Now);

        Assert.Contains(review.Warnings, warning => warning.Contains("Secret.dcm", StringComparison.Ordinal));
        Assert.Contains("The images could not be read.", report);
        Assert.DoesNotContain("Secret", report);
    }

    [Fact]
    public void Only_DICOM_exports_hold_the_patient()
    {
        DicomDataSet Identified(DicomDataSet file) => file.Set(Tags.PatientName, "Secret^Name").Set(Tags.PatientId, "Secret123").Set(RtTags.RtPlanLabel, "Secret plan");
        var planningCase = new PlanningCase(Import(Identified(NewPlan()), Identified(NewStructureSet())), new CaseSettings());
        var seconds = new double[Sample.Plan.Dwells.Count];
        seconds[5] = 2.5;
        var score = new PlanScorer(planningCase).Score(seconds, WorkerTeam.Single, withCurves: true);

        string[] tables = [TableExport.DwellTimes(planningCase, seconds), TableExport.Indices(score), TableExport.Histograms(score)];
        var report = new PlanReport(planningCase, CaseReview.Of(planningCase.Imported, planningCase.Settings), score, seconds, null).Write("Plan 1", isSuggested: false, Now);

        Assert.All(tables.Append(report).Append(JsonSerializer.Serialize(CaseReview.Of(planningCase.Imported, planningCase.Settings))), text => Assert.DoesNotContain("Secret", text));
        Assert.Equal([Sample.Plan.Dwells.Count + 1, 11, 302], tables.Select(table => table.Count('\n')));
        Assert.Matches(@"^1,12\.5,.*,2\.5$", tables[0].Split('\n')[6]);
        Assert.Equal("Secret123", DicomReader.Read(PlanExport.Write(planningCase, seconds, Now), "plan").Text(Tags.PatientId));
    }

    [Fact]
    public void A_report_states_the_plan_and_keeps_names_as_text()
    {
        const string Name = "<script>é\u0001</script>";
        var set = NewStructureSet();
        set.Items(RtTags.StructureSetRoiSequence)[0].Set(RtTags.RoiName, Name);
        var planningCase = new PlanningCase(Import(NewPlan(), set), new CaseSettings { Structures = new Dictionary<string, string> { ["prostate"] = Name, ["bladder"] = "none" } });
        var seconds = Sample.Plan.Seconds;
        var score = new PlanScorer(planningCase).Score(seconds, WorkerTeam.Single, withCurves: true);

        var report = XDocument.Parse(new PlanReport(planningCase, CaseReview.Of(planningCase.Imported, planningCase.Settings), score, seconds, score).Write("Plan 7", isSuggested: true, Now));

        string[][] rows = [.. report.Descendants("tr").Select(row => row.Elements().Select(cell => cell.Value).ToArray())];
        Assert.Equal(score.Indices[0].Value, Number(rows.Single(row => row[1] == "V100 > 95%")[3].Split('%')[0]), 0.005);
        Assert.Equal(seconds.Sum(), report.Descendants("div").Single(part => part.Attribute("class")?.Value == "times").Descendants("span").Sum(time => Number(time.Value.Split(' ')[1])), 1e-6);
        Assert.Contains(rows, row => row is ["Prostate", "<script>é</script>", _]);
        Assert.Equal((0, 4), (report.Descendants("script").Count(), report.Descendants("svg").Count()));
        Assert.All(new[] { "Not for treating patients", "Plan 7 (suggested)", "bladder D1cc < 86% is dropped", DicomReader.Read(PlanExport.Write(planningCase, seconds, Now), "").Text(Tags.SopInstanceUid)! },
            text => Assert.Contains(text, report.Root!.Element("body")!.Value));
    }

    [Fact]
    public void A_narrow_miss_is_not_rounded_to_a_pass() => Assert.Equal(["−0.00", "+0.00", "–"], new[] { -0.001, 0, double.NaN }.Select(PlanText.Signed));

    private static double[] OtherTimes(PlanningCase planningCase)
    {
        var random = new RandomStream(2);
        return [.. planningCase.Plan.Seconds.Select(seconds => seconds * (0.5 + random.NextDouble()) + 0.1 * random.Next(2))];
    }

    // A distribution's packages belong to its own Python, which need not be the first on PATH.
    private static string FindPythonWithPydicom()
    {
        var python = new[] { Prerequisite.Program("python3"), "/usr/bin/python3" }.Where(File.Exists).FirstOrDefault(path => Run(path, ["-c", "import pydicom"]).ExitCode == 0);
        if (python is null)
        {
            Prerequisite.Missing("Python lacks pydicom.");
        }

        return python;
    }

    private static (int ExitCode, string Output, string Errors) Run(string program, string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, errors.Result);
    }
}
