using System.Runtime.InteropServices;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Review;
using Gomea.Brachytherapy.Scoring;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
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
    public void An_isodose_line_is_closed_and_lies_at_its_dose()
    {
        var slice = Slices.CentralSlice;

        var line = Slices.Isodoses(Slices.Dose(slice, Sample.Plan.Seconds, WorkerTeam.Single), [100])[0].Lines.MaxBy(candidate => candidate.Length)!;

        Assert.Equal(line[..2], line[^2..]);
        Assert.InRange(line.Length, 200, 2000);
        Assert.All(line.Chunk(2), point => AssertWithinPercent(13, Sample.Calculator.DoseGy(new(point[0], point[1], Slices.HeightsMm[slice]), Sample.Plan.Seconds), 1.5));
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
        // Voxels of 10 mm whose value is their column.
        ushort[] pixels = [.. Enumerable.Range(0, 21 * 21).Select(pixel => (ushort)(pixel % 21))];
        var series = Enumerable.Range(-5, 11).Select(slice => new DicomDataSet($"image{slice}")
            .Set(Tags.Modality, "MR").Set(Tags.FrameOfReferenceUid, NewPlan().Text(Tags.FrameOfReferenceUid)).Set(Tags.SeriesInstanceUid, "1.2.3")
            .Set(Tags.ImagePositionPatient, -100, -100, 10 * slice).Set(Tags.ImageOrientationPatient, 1, 0, 0, 0, 1, 0).Set(Tags.PixelSpacing, 10, 10)
            .Set(Tags.Rows, 21).Set(Tags.Columns, 21).Set(Tags.SamplesPerPixel, 1).Set(Tags.PhotometricInterpretation, "MONOCHROME2")
            .Set(Tags.BitsAllocated, 16).Set(Tags.BitsStored, 16).Set(Tags.HighBit, 15).Set(Tags.PixelRepresentation, 0)
            .SetBytes(Tags.PixelData, MemoryMarshal.AsBytes(pixels.AsSpan()).ToArray())).ToArray();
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
