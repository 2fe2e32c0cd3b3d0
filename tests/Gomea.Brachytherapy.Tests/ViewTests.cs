using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Review;
using Gomea.Brachytherapy.Scoring;
using Gomea.Imaging;
using Gomea.Optimization.Threading;
using static Gomea.Brachytherapy.Tests.TestCases;

namespace Gomea.Brachytherapy.Tests;

public class ViewTests
{
    private static readonly CaseSlices Slices = new(Sample);

    [Fact]
    public void Histograms_pass_through_the_indices()
    {
        var score = new PlanScorer(Sample).Score(Sample.Plan.Seconds, WorkerTeam.Single, withCurves: true);

        Assert.Equal(5, score.Curves.Count(curve => curve.VolumePercent[0] == 100));
        Assert.Equal(score.Indices[0].Value, score.Curves[0].VolumePercent[100], 0.01);
        Assert.Equal(score.Indices[1].Value, score.Curves[1].VolumePercent[80], 0.01);
    }

    [Fact]
    public void A_prepared_plan_has_the_score_that_it_has_alone()
    {
        double[][] plans = [.. Enumerable.Range(0, 3).Select(plan => Sample.Plan.Seconds.Select((seconds, dwell) => dwell % 30 == plan ? seconds : 0).ToArray())];
        var scorer = new PlanScorer(Sample);
        var (prepared, alone) = (new FrontScores(scorer, plans), new FrontScores(scorer, plans));

        Assert.Equal((true, false), (prepared.PrepareNear(2), prepared.PrepareNear(2)));

        Assert.Equal(alone[1].Score.Indices, prepared[1].Score.Indices);
        Assert.Equal(alone[1].Score.Curves[0].VolumePercent, prepared[1].Score.Curves[0].VolumePercent);
        Assert.Same(plans[1], prepared[1].Seconds);
    }

    [Theory]
    [InlineData("Contoured", 'z', "ALPR")]
    [InlineData("Sagittal", 'x', "SPIA")]
    [InlineData("Coronal", 'y', "SLIR")]
    public void Isodose_lines_contours_and_dwell_positions_lie_where_the_sides_say(string direction, char axis, string sides)
    {
        var slices = new CaseSlices(Sample, Enum.Parse<SliceDirection>(direction));
        var slice = slices.CentralSlice;
        Vector3D InPatient(double right, double down, int at) => axis switch
        {
            'z' => new(right, down, slices.HeightsMm[at]),
            'x' => new(slices.HeightsMm[at], right, -down),
            _ => new(right, slices.HeightsMm[at], -down),
        };

        var line = slices.Isodoses(slices.Dose(slice, Sample.Plan.Seconds, WorkerTeam.Single), [80])[0].Lines.MaxBy(candidate => candidate.Length)!;

        Assert.Equal((axis, sides), (slices.AxisName, slices.Sides));
        Assert.Equal(line[..2], line[^2..]);
        Assert.InRange(line.Length, 200, 2000);
        Assert.All(line.Chunk(2), point => AssertWithinPercent(0.8 * 13, Sample.Calculator.DoseGy(InPatient(point[0], point[1], slice), Sample.Plan.Seconds), 1.5));
        Assert.All(slices.Contours(slice)[0].Lines[0].Chunk(2), point => Assert.True(Sample.Anatomy.Organs[0].IsWithin(InPatient(point[0], point[1], slice), 0.5)));
        var dwells = Enumerable.Range(0, slices.HeightsMm.Count).SelectMany(at => slices.Dwells(at).Select(dwell => (dwell.Dwell, PlaceMm: InPatient(dwell.XMm, dwell.YMm, at)))).ToList();
        Assert.Equal(Sample.Plan.Dwells.Count, dwells.Count);
        Assert.All(dwells, dwell => Assert.InRange((dwell.PlaceMm - Sample.Plan.Dwells[dwell.Dwell].CentreMm).Length, 0, 1.001));
    }

    [Fact]
    public void A_level_line_that_leaves_the_view_stays_in_one_piece()
    {
        var line = Assert.Single(LevelLines.Trace(new SlicePixels(2, 4, [0, 4, 0, 4, 0, 4, 0, 4]), 1));

        Assert.Equal([0, 1, 2, 3], line.Select(point => point.Y).Order());
        Assert.All(line, point => Assert.Equal(0.25, point.X));
    }

    [Fact]
    public void The_central_slice_shows_its_organs_and_every_catheter()
    {
        Assert.Equal(["prostate", "rectum", "urethra"], Slices.Contours(Slices.CentralSlice).Select(contour => contour.Organ));
        Assert.Equal(Sample.Plan.Catheters.Select(catheter => catheter.Number), Slices.Catheters(Slices.CentralSlice).Select(catheter => catheter.Number));
        Assert.Null(Slices.Image(Slices.CentralSlice));
    }

    [Fact]
    public void The_image_series_is_shown_in_its_place()
    {
        var series = RampSeries.For(NewPlan());
        var slices = new CaseSlices(new PlanningCase(Import([NewPlan(), NewStructureSet(), .. series]), new CaseSettings()));

        var image = slices.Image(slices.CentralSlice)!;

        Assert.Equal((slices.LeftMm + 100) / 10, image.Values[0], 1e-3);
        Assert.Equal((slices.LeftMm + slices.WidthMm + 100) / 10, image.Values[^1], 1e-3);
        var withGap = CaseReview.Of(Import([NewPlan(), NewStructureSet(), .. series[..4], .. series[5..]]), new CaseSettings());
        Assert.StartsWith("The images are not shown.", Assert.Single(withGap.Warnings));
    }

    [Fact]
    public void Surfaces_have_the_extent_of_their_organs_and_catheters_all_the_times()
    {
        var scene = ImplantScene.Of(Sample);

        Assert.Equal(Sample.Plan.Seconds, scene.Catheters.SelectMany(catheter => catheter.SecondsOf(Sample.Plan.Seconds)));
        Assert.All(scene.Organs, surface =>
        {
            var organ = Sample.Anatomy.Find(surface.Organ)!;
            Assert.Equal(surface.Corners.X.Length, surface.I.Concat(surface.J).Concat(surface.K).Distinct().Count(corner => corner % 33 != 32) / 32 * 33);
            Assert.All(surface.I.Distinct().Where(corner => corner % 7 == 0), corner =>
                Assert.True(organ.IsWithin(new Vector3D(surface.Corners.X[corner], surface.Corners.Y[corner], surface.Corners.Z[corner]), 0.01)));
        });
    }
}
