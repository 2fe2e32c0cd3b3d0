using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;
using static Gomea.Brachytherapy.Tests.TestCases;

namespace Gomea.Brachytherapy.Tests;

public class AnatomyTests
{
    [Theory]
    [InlineData(true, 0, 0.6)]
    [InlineData(false, 0, 0.4)]
    [InlineData(true, 0.4, 0.6)]
    [InlineData(true, Math.PI / 2, 0.6)]
    public void A_box_has_its_volume_on_planes_of_any_tilt(bool caps, double tilt, double volumeCc)
    {
        Vector3D Tilt(Vector3D point) => new(point.X, point.Y * Math.Cos(tilt) - point.Z * Math.Sin(tilt), point.Y * Math.Sin(tilt) + point.Z * Math.Cos(tilt));
        var structure = Of([.. new[] { 4, 2, 0 }.Select(z => new Contour(ContourKind.Closed, [.. Square(0, 10, z).PointsMm.Select(Tilt)]))]);

        var solid = Solid.From(structure, caps ? EndCaps.HalfSlice : EndCaps.None)!;

        Assert.Equal(volumeCc, solid.VolumeCc, 1e-6);
        Assert.Equal(caps, solid.Contains(Tilt(new(5, 5, 4.9))));
        Assert.True(solid.IsWithin(Tilt(new(13, 14, 2)), 5.01));
        Assert.False(solid.IsWithin(Tilt(new(13, 14, 2)), 4.99));
    }

    [Fact]
    public void Contours_inside_each_other_are_holes_and_islands()
    {
        var solid = Solid.From(Of([.. new[] { 0, 1 }.SelectMany(z => new[] { Square(0, 10, z), Square(2, 6, z), Square(4, 2, z), Square(20, 3, z) })]), EndCaps.HalfSlice)!;
        var points = new Organ("", "", [solid]).Sample(7700, PointPattern.Even, 1);

        Assert.Equal(2 * (100 - 36 + 4 + 9) / 1000.0, solid.VolumeCc, 1e-9);
        Assert.All(points, point => Assert.True(solid.Contains(point)));
        Assert.InRange(points.Count(point => point is { X: > 2 and < 8, Y: > 2 and < 8 }), 395, 405);
    }

    [Fact]
    public void A_skipped_slice_is_bridged_and_a_long_gap_is_not()
    {
        var solid = Solid.From(Of([.. new[] { 0, 1, 3, 4, 20, 21, 21 }.Select(z => Square(0, 10, z))]), EndCaps.HalfSlice)!;

        Assert.Equal(0.7, solid.VolumeCc, 1e-9);
        Assert.Equal((true, false, 2), (solid.Contains(new(5, 5, 2)), solid.Contains(new(5, 5, 10)), solid.PartCount));
    }

    [Fact]
    public void Points_lines_and_empty_structures_enclose_nothing()
    {
        Assert.Null(Solid.From(Of([]), EndCaps.HalfSlice));
        Assert.Null(Solid.From(Of([new Contour(ContourKind.Point, [default]), Square(0, 10, 0) with { Kind = ContourKind.Open }]), EndCaps.HalfSlice, 1));
    }

    [Fact]
    public void Contours_in_crossing_planes_are_refused() => Assert.Contains("parallel planes", Assert.Throws<InputException>(() =>
        Solid.From(Of([Square(0, 10, 0), new Contour(ContourKind.Closed, [default, new(0, 5, 0), new(0, 0, 5)])]), EndCaps.None)).Message);

    [Fact]
    public void Overlapping_parts_count_once_and_a_cut_out_not_at_all()
    {
        static Solid Cube(double from) => Solid.From(Of([Square(from, 10, 0), Square(from, 10, 5)]), EndCaps.HalfSlice)!;

        Assert.Equal(1.75, new Organ("", "", [Cube(0), Cube(5)]).VolumeCc, 0.002);
        Assert.Equal(0.75, new Organ("", "", [Cube(0)], [Cube(5)]).VolumeCc, 0.002);
    }

    [Theory]
    [InlineData("prostate", "CTV_Prostata", "PTV", "CTV_Prostata", "Prostata+3mm")]
    [InlineData("prostate", "PROSTATE", "Prostate - Urethra", "PROSTATE", "Prostate_opt")]
    [InlineData("prostate", "", "Prostate - Urethra", "Prostatic urethra")]
    [InlineData("urethra", "Urètre", "Ureter_L", "Urètre", "Urethra PRV")]
    [InlineData("bladder", "Blase", "Samenblase", "Blase")]
    [InlineData("bladder", "", "Bladder neck", "Gallbladder")]
    [InlineData("rectum", "Rectal wall", "Rectal wall", "Sigmoid")]
    [InlineData("rectum", "Прямая кишка", "Прямая кишка")]
    [InlineData("vesicles", "SeminalVes_L|SeminalVes_R", "SeminalVes_L", "SeminalVes_R", "Vessie")]
    [InlineData("HR-CTV", "hr_ctv", "IR-CTV", "hr_ctv")]
    public void Organs_are_found_under_other_names(string organ, string expected, params string[] names) =>
        Assert.Equal(expected, string.Join('|', OrganNames.BestFits(organ, names)));

    [Fact]
    public void The_user_overrides_a_match_and_a_missing_organ_drops_its_criteria()
    {
        var anatomy = Match(new() { ["Bladder"] = "none", ["prostate"] = "prostate + Seminal vesicles" });

        Assert.Equal(["bladder D1cc < 86%", "bladder D2cc < 74%"], anatomy.Dropped.Select(dropped => dropped.Criterion.ToString()));
        Assert.InRange(anatomy.Find("prostate")!.VolumeCc - Sample.Anatomy.Find("prostate")!.VolumeCc, 2, Sample.Anatomy.Find("vesicles")!.VolumeCc + 0.01);
        Assert.Contains("No coverage criterion", Match(new() { ["prostate"] = "none", ["vesicles"] = "none" }).Obstacle);
        Assert.Contains("It has 'Prostate', ", Assert.Throws<InputException>(() => Match(new() { ["prostate"] = "Needle 1" })).Message);
        Assert.Contains("the organ 'liver'", Assert.Throws<InputException>(() => Match(new() { ["liver"] = "Prostate" })).Message);
    }

    private static CaseAnatomy Match(Dictionary<string, string> structures) => new(Sample.Imported, new CaseSettings { Structures = structures });

    private static Structure Of(Contour[] contours) => new(0, "Shape", null, null, null, contours);

    private static Contour Square(double from, double side, double z) =>
        new(ContourKind.Closed, [new(from, from, z), new(from + side, from, z), new(from + side, from + side, z), new(from, from + side, z)]);
}
