using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Protocols;
using Gomea.Brachytherapy.Review;
using Gomea.Brachytherapy.Scoring;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;
using Gomea.Optimization.Threading;
using static Gomea.Brachytherapy.Tests.TestCases;

namespace Gomea.Brachytherapy.Tests;

/// <summary>Against what planning systems exported, and against shapes whose histograms are known exactly.</summary>
public class ReferenceCaseTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("prostate-phantom-6cc")]
    [InlineData("prostate-phantom-50cc")]
    [InlineData("gyn-hdr-water-phantom")]
    public void Dwell_positions_directions_and_times_are_read(string name)
    {
        var plan = Open(name).Plan;
        double[][] rows = [.. Csv(name + "/dwells.csv").Select(row => Array.ConvertAll(row, Number))];

        Assert.Equal(rows.Length, plan.Dwells.Count);
        Assert.All(plan.Dwells, (dwell, index) =>
        {
            Assert.Equal(rows[index][0], dwell.Channel);
            Assert.InRange((dwell.CentreMm - Vector3D.From(rows[index].AsSpan(2))).Length, 0, 1e-3);
            Assert.InRange((dwell.Direction - Vector3D.From(rows[index].AsSpan(5))).Length, 0, 1e-4);
            Assert.Equal(rows[index][8], plan.Seconds[index], 1e-3);
        });
    }

    [Theory]
    [InlineData("prostate-phantom-6cc")]
    [InlineData("gyn-hdr-water-phantom")]
    public void Dose_points_match_the_planning_system(string name)
    {
        var planningCase = Open(name);
        var rows = Csv(name + "/dose_points.csv");

        Assert.Equal(rows.Select(row => row[0]), planningCase.Plan.DosePoints.Select(point => point.Name));
        Assert.InRange(CaseReview.Of(planningCase.Imported, planningCase.Settings).DosePoints.Max(point => Math.Abs(point.DifferencePercent!.Value)), 1e-4, 0.5);
        Assert.All(planningCase.Plan.DosePoints, (point, index) =>
        {
            var (theirs, ours) = (Number(rows[index][4]), planningCase.Calculator.DoseGy(point.PositionMm, planningCase.Plan.Seconds));
            output.WriteLine($"{point.Name}: {100 * (ours / theirs - 1):F3}%");
            AssertWithinPercent(theirs, ours, 0.5);
            AssertWithinPercent(theirs, point.StoredGy!.Value, 0.001);
        });
    }

    [Theory]
    [InlineData("RP_x5cm.dcm", 1, 0, 0)]
    [InlineData("RP_y5cm.dcm", 0, 0, 1)]
    [InlineData("RP_z5cm.dcm", 0, -1, 0)]
    public void An_Oncentra_plan_gives_its_direction_and_its_dose(string file, double x, double y, double z)
    {
        var planningCase = Open("oncentra-single-dwell/" + file);
        var doseGy = planningCase.Calculator.DoseGy(planningCase.Plan.DosePoints[0].PositionMm, planningCase.Plan.Seconds);

        output.WriteLine($"{100 * (doseGy / 0.05 - 1):F3}%");
        Assert.Equal("mhdr-v2", planningCase.Source.Name);
        Assert.Equal(new Vector3D(x, y, z), Assert.Single(planningCase.Plan.Dwells).Direction);
        AssertWithinPercent(0.05, doseGy, 0.5);
    }

    [Fact]
    public void A_lone_dwell_position_whose_path_was_stripped_is_refused()
    {
        var stripped = DicomReader.Read(Reference("oncentra-single-dwell/RP_x5cm.dcm")).WithoutPrivateElements();

        Assert.Matches("^RP_x5cm.dcm: the direction of the source", Assert.Throws<InputException>(() => Import(stripped)).Message);
    }

    [Fact]
    public void The_dose_grid_matches_the_planning_system()
    {
        var check = new StoredDoseCheck(Open("prostate-phantom-6cc"), WorkerTeam.Single, voxelCount: 50_000);

        output.WriteLine(check.Agreement!.ToString());
        Assert.InRange(check.Agreement.Voxels, 45_000, 50_000);
        Assert.InRange(check.Agreement.Percentile99, 0, 0.5);
        Assert.Empty(check.Notes);
    }

    [Fact]
    public void A_displaced_and_partial_dose_grid_is_reported()
    {
        var notes = new StoredDoseCheck(Open("prostate-phantom-50cc"), WorkerTeam.Single).Notes;

        Assert.Contains(notes, note => note.Contains("moved by (0, 0, -1) mm", StringComparison.Ordinal));
        Assert.DoesNotContain(notes, note => note.Contains("Check the source", StringComparison.Ordinal));
        Assert.Contains(notes, note => note.Contains("only part of the prostate", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("prostate-phantom-6cc", true, false)]
    [InlineData("prostate-phantom-6cc", false, false)]
    [InlineData("prostate-phantom-6cc", false, true)]
    [InlineData("prostate-phantom-50cc", true, false)]
    [InlineData("prostate-phantom-50cc", false, true)]
    public void Indices_match_the_reference(string name, bool caps, bool withoutUrethra)
    {
        var planningCase = Open(name, new CaseSettings { EndCaps = caps ? EndCaps.HalfSlice : EndCaps.None, ExcludeUrethra = withoutUrethra });
        var expected = JsonNode.Parse(File.ReadAllText(Reference(name + "/reference.json")))![caps ? "recomputed_half_slice_caps" : "recomputed_no_caps"]!;

        var organs = StoredPlanReport.Of(planningCase, new PlanScorer(planningCase), WorkerTeam.Single)["indices"]!.AsObject();

        Assert.Equal(["Prostate", "Rectum", "Urethra"], organs.Select(organ => organ.Key));
        foreach (var (organ, ours) in organs)
        {
            foreach (var (key, value) in expected[organ == "Prostate" && withoutUrethra ? "Prostate minus urethra" : organ]!.AsObject().Where(pair => pair.Key[0] != 'm'))
            {
                var actual = (double)ours![key == "volume_cc" ? "volumeCc" : key.Replace("_pct", "", StringComparison.Ordinal).Replace("_", "", StringComparison.Ordinal)]!;
                output.WriteLine($"{organ} {key}: {(key[0] == 'V' ? actual - (double)value! : 100 * (actual / (double)value! - 1)):F3}");
                Assert.Equal((double)value!, actual, key[0] == 'V' ? 0.2 : 0.003 * (double)value!);
            }
        }
    }

    // The limits are the errors of drawing contours out by half a slice. For the cylinder that lies across slices 3 mm
    // apart, the areas of its contours give 8.26% in D95; the reference's 7.9% for the same method holds sampling noise.
    [Fact]
    public void Analytical_shapes_give_their_volumes_and_doses() => Assert.All(Csv("dvh-analytical/analytical.csv"), row =>
    {
        var structure = StructureSet.Read(DicomReader.Read(Reference($"dvh-analytical/{row[0]}.dcm"))).Single(candidate => candidate.Contours.Count > 1);
        var dose = CaseImages.ReadDose(DicomReader.Read(Reference($"dvh-analytical/{row[1]}.dcm")));
        var organ = new Organ("shape", "shape", [Solid.From(structure, EndCaps.HalfSlice)!]);
        var dosesGy = new float[40_000];
        foreach (var (index, point) in organ.Sample(dosesGy.Length, PointPattern.Even, 1).Index())
        {
            Assert.True(Resampling.TrySample(dose, point, Interpolation.Linear, dosesGy.AsSpan(index, 1)));
        }

        double Error(double percent, int column) => 100 * (100 * new DoseVolumeIndex(IndexKind.Dose, percent).Of(dosesGy, organ.VolumeCc, 1) / Number(row[column]) - 1);
        var (volume, d95, d5) = (100 * (organ.VolumeCc / Number(row[2]) - 1), Error(95, 7), Error(5, 8));
        output.WriteLine($"{row[0]} {row[1]}: volume {volume:F2}%, D95 {d95:F2}%, D5 {d5:F2}%");
        var isRotatedCylinder = row[0].StartsWith("RtCylinder", StringComparison.Ordinal);
        Assert.InRange(Math.Abs(volume), 0, isRotatedCylinder ? 4.65 : 1.65);
        Assert.InRange(Math.Abs(d95), 0, isRotatedCylinder ? 8.3 : 1.75);
        Assert.InRange(Math.Abs(d5), 0, isRotatedCylinder ? 2.1 : 0.75);
    });

    [Fact]
    public void A_plan_that_does_not_name_its_source_is_reviewed_and_gives_no_dose()
    {
        var imported = CaseReader.Read(Reference("prostate-phantom-6cc"));

        var review = CaseReview.Of(imported, new CaseSettings());

        Assert.Equal((14, 71, 16.0, 40_700.0), (review.Catheters.Count, review.DwellPositions, review.PrescriptionGy, review.StrengthU));
        Assert.Contains("'source'", Assert.Single(review.Obstacles));
        Assert.Contains("The criterion rectum D2cc < 74% is dropped: the rectum measures only 0.89 cc.", review.DroppedCriteria);
        Assert.StartsWith("PL001.dcm: ", Assert.Throws<InputException>(() => new PlanningCase(imported, new CaseSettings())).Message);
    }

    [Fact]
    public void The_structures_of_another_implant_are_refused() => Assert.StartsWith("SS001.dcm: it does not belong to PL001.dcm", Assert.Throws<InputException>(() =>
        Import(DicomReader.Read(Reference("prostate-phantom-6cc/PL001.dcm")), DicomReader.Read(Reference("prostate-phantom-50cc/SS001.dcm")))).Message);
}
