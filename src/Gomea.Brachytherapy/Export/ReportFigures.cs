using System.Xml.Linq;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Review;
using Gomea.Brachytherapy.Scoring;
using Gomea.Optimization.Threading;
using static System.FormattableString;
using static Gomea.Brachytherapy.Export.Markup;

namespace Gomea.Brachytherapy.Export;

/// <summary>The drawings of a <see cref="PlanReport"/>, as SVG for white paper.</summary>
internal sealed class ReportFigures(PlanningCase planningCase)
{
    private const int HighestPercent = 250;
    private const string Ink = "#556364";

    private static readonly string[] OrganColours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"];

    public XElement Histograms(PlanScore score, PlanScore? stored)
    {
        static double X(double percent) => 44 + percent * 640 / HighestPercent;
        static double Y(double percent) => 228 - percent * 2.2;
        IEnumerable<XElement> Curves(PlanScore? plan, string dashes) => (plan?.Curves ?? []).Select(curve => Line(
            curve.VolumePercent.Take(HighestPercent + 1).SelectMany((volume, dose) => new[] { X(dose), Y(volume) }), ColourOf(curve.Organ), dashes == "none" ? 1.8 : 1, dashes));

        var doses = Enumerable.Range(0, HighestPercent / 25 + 1).Select(step => 25 * step).Select(dose => new[]
        {
            Line([X(dose), Y(0), X(dose), Y(100)], dose == 100 ? Ink : "#e2e2e2", 0.6), Text(Invariant($"{dose}"), X(dose), Y(0) + 14, 10),
        });
        var volumes = Enumerable.Range(0, 6).Select(step => 20 * step).Select(volume => new[]
        {
            Line([X(0), Y(volume), X(HighestPercent), Y(volume)], "#e2e2e2", 0.6), Text(Invariant($"{volume}"), X(0) - 14, Y(volume) + 3, 10),
        });
        var volumeTitle = Text("Volume (% of the organ)", -Y(50), 11, 11);
        volumeTitle.Add(Attributes(("transform", "rotate(-90)")));
        return Element(
            "figure",
            Picture("Cumulative dose-volume histograms", "0 0 700 264", volumes, doses, Curves(stored, "4 3"), Curves(score, "none"), volumeTitle,
                Text(Invariant($"Dose (% of {planningCase.PrescriptionGy:0.###} Gy)"), X(HighestPercent / 2), 259, 11)),
            Element("figcaption", OrganKeys("━"), stored is null ? null : "Dashed: the stored plan."));
    }

    /// <summary>The central slice in each direction.</summary>
    public XElement Slices(double[] seconds) => Element(
        "figure",
        Element("div", Class("slices"), Enum.GetValues<SliceDirection>().Select(direction => Slice(new CaseSlices(planningCase, direction), seconds))),
        Element("figcaption", CaseSlices.UsualIsodoses.Select(percent => Key("━", CaseSlices.ColourOf(percent), Invariant($"{percent}%"))), new XElement("br"), OrganKeys("╍")));

    private static XElement Picture(string label, string box, params object[] content) => Element("svg", Attributes(("role", "img"), ("aria-label", label), ("viewBox", box)), content);

    private static XElement Line(IEnumerable<double> coordinates, string colour, double width, string dashes = "none") => Element("polyline", Attributes(
        ("points", string.Join(' ', coordinates.Select(coordinate => Invariant($"{coordinate:0.##}")))), ("fill", "none"), ("stroke", colour), ("stroke-width", width), ("stroke-dasharray", dashes)));

    private static XElement Text(string text, double x, double y, double size) => Element("text", Attributes(("x", x), ("y", y), ("font-size", size), ("text-anchor", "middle"), ("fill", Ink)), text);

    private static XElement Key(string sign, string colour, string name) => Element("span", Class("key"), Element("span", Attributes(("style", $"color: {colour}")), sign), " " + name);

    private XElement Slice(CaseSlices slices, double[] seconds)
    {
        const double Size = 200;
        var (slice, scale) = (slices.CentralSlice, Size / slices.WidthMm);
        IEnumerable<double> Placed(float[] line) => line.Select((mm, index) => (mm - (index % 2 == 0 ? slices.LeftMm : slices.TopMm)) * scale);

        var place = Invariant($"{slices.AxisName?.ToString() ?? "height"} = {slices.HeightsMm[slice]:0.0} mm");
        return Element("div", Element("small", Invariant($"{place}; {slices.WidthMm:0} mm wide")), Picture(
            $"Isodose lines at {place}",
            Invariant($"0 0 {Size} {Size}"),
            Line([0, 0, Size, 0, Size, Size, 0, Size, 0, 0], "#bbbbbb", 1.5),
            slices.Isodoses(slices.Dose(slice, seconds, WorkerTeam.Single)).SelectMany(isodose => isodose.Lines.Select(line =>
                Line(Placed(line), CaseSlices.ColourOf(isodose.PercentOfPrescription), isodose.PercentOfPrescription == 100 ? 1.1 : 0.6))),
            slices.Contours(slice).SelectMany(contour => contour.Lines.Select(line => Line(Placed(line), ColourOf(contour.Organ), 1.3, "3 1.5"))),
            slices.Sides.Zip<char, (double X, double Y)>([(Size / 2, 11), (Size - 7, Size / 2), (Size / 2, Size - 4), (7, Size / 2)]).Select(side => Text($"{side.First}", side.Second.X, side.Second.Y, 9))));
    }

    private IEnumerable<XElement> OrganKeys(string sign) => planningCase.Anatomy.Organs.Select(organ => Key(sign, ColourOf(organ.Name), PlanText.Capitalised(organ.Name)));

    private string ColourOf(string organ) => OrganColours[planningCase.Anatomy.PlaceOf(organ) % OrganColours.Length];
}
