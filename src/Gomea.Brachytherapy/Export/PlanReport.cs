using System.Xml.Linq;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Review;
using Gomea.Brachytherapy.Scoring;
using static System.FormattableString;
using static Gomea.Brachytherapy.Export.Markup;
using static Gomea.Brachytherapy.Review.PlanText;

namespace Gomea.Brachytherapy.Export;

/// <summary>A plan as one HTML file for paper. It has no script, loads nothing, and holds none of the patient's attributes.</summary>
/// <param name="stored">The score of the case's own plan, where it has one.</param>
internal sealed class PlanReport(PlanningCase planningCase, CaseReview review, PlanScore score, double[] seconds, PlanScore? stored)
{
    // Written as text, so it holds no sign that would be escaped.
    private const string Style = $$"""
        @page { margin: 16mm 14mm; @bottom-left { content: "{{ExportHeader.Warning}}"; font: 8pt sans-serif } @bottom-right { content: counter(page) " of " counter(pages); font: 8pt sans-serif } }
        body { max-width: 182mm; margin: 8mm auto; background: white; color: #1c2a2b; font: 9.5pt/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums }
        h1 { margin: 0; font-size: 18pt } h2 { margin: 5mm 0 1.5mm; font-size: 11pt; break-after: avoid } p { margin: 1.5mm 0 }
        table { width: 100%; border-collapse: collapse } tr, figure { break-inside: avoid }
        th, td { padding: 0.7mm 2mm; border-bottom: 0.2mm solid #ccd; text-align: left; vertical-align: top; overflow-wrap: anywhere } th { overflow-wrap: normal }
        dl { display: grid; grid-template-columns: repeat(3, 1fr); gap: 1.5mm 5mm; margin: 0 } dd { margin: 0 } dt, small, figcaption { color: #556364 }
        figure { margin: 0 } svg { width: 100%; font-family: inherit } .slices { display: grid; grid-template-columns: repeat(3, 1fr); gap: 3mm }
        .warning { padding: 1.5mm 3mm; border: 0.4mm solid #b3362b; color: #b3362b; font-weight: 700 }
        .met { color: #276b35 } .failed { color: #b3362b; font-weight: 700 } .key { display: inline-block; margin-right: 4mm }
        .times :is(th, td):not(:last-child) { width: 1%; white-space: nowrap } .times span { display: inline-block; width: 17mm; font-size: 8pt }
        @media print { body { margin: 0 auto } }
        """;

    public string Write(string name, bool isSuggested, DateTimeOffset now)
    {
        var figures = new ReportFigures(planningCase);
        var body = Element(
            "body",
            Element("h1", $"Brachytherapy report: {name}{(isSuggested ? " (suggested)" : "")}"),
            Element("p", Class("warning"), $"{ExportHeader.Warning} This plan is unapproved."),
            Element("p", Element("small", Invariant($"{ExportHeader.Maker}, {now:yyyy-MM-dd HH:mm zzz}. As an RTPLAN it has the UID {ExportHeader.PlanUid(planningCase, seconds)}."))),
            Element("h2", "Case"),
            Element("dl", Facts(review, planningCase.Source).Select(fact => Element("div", Element("dt", fact.Name), Element("dd", fact.Value)))),
            Element("h2", $"Protocol {planningCase.Settings.Protocol.Name}: {Verdict(score, review.DroppedCriteria.Count).ToLowerInvariant()}"),
            Indices(),
            Element("h2", "Dose-volume histograms"),
            figures.Histograms(score, stored),
            Element("h2", "Isodose lines"),
            figures.Slices(seconds),
            Element("h2", Invariant($"Dwell times: {seconds.Sum():0.0} s, for a total reference air kerma of {seconds.Sum() * planningCase.Plan.StrengthU / 3600:0} µGy at 1 m")),
            DwellTimes(),
            Element("h2", "Structures"),
            Table(["Organ", "Structure", "Volume (cc)"], review.Organs.Select(organ => Row(Capitalised(organ.Organ), organ.Structure, Fixed(organ.VolumeCc)))),
            Element("h2", "Notes"),
            Warnings().Concat(review.DroppedCriteria).Append(Method(planningCase.Settings)).Select(note => Element("p", note)));
        var head = Element("head", new XElement("meta", new XAttribute("charset", "utf-8")), Element("title", $"Brachytherapy report: {name}"), Element("style", Style));
        return "<!DOCTYPE html>\n" + Element("html", new XAttribute("lang", "en"), head, body).ToString(SaveOptions.DisableFormatting) + "\n";
    }

    private static XElement Table(string[] headings, IEnumerable<XElement> rows) =>
        Element("table", Element("thead", Element("tr", headings.Select(heading => Element("th", heading)))), Element("tbody", rows));

    private static XElement Row(params object?[] cells) => Element("tr", cells.Where(cell => cell is not null).Select(cell => Element("td", cell)));

    private static XElement Judged(IndexValue index) => Element("span", Class(index.IsMet ? "met" : "failed"), $"{Value(index)} {(index.IsMet ? "met" : "failed")}");

    // The cause names a file, which may be called after the patient.
    private IEnumerable<string> Warnings() => review.Warnings.Select(warning => warning == planningCase.Imported.Images.Value.Obstacle ? "The images could not be read." : warning);

    private XElement Indices() => Table(
        ["Organ", "Aim", "Role", "This plan", "Equals", "Margin", .. stored is null ? Array.Empty<string>() : ["Stored plan"]],
        [
            .. score.Indices.Select((index, row) => Row(
                Capitalised(index.Criterion.Organ), index.Criterion.Aim, Role(index.Criterion.Role), Judged(index), OtherValue(index, planningCase.Goals[row]), Signed(index.Margin),
                stored is null ? null : Judged(stored.Indices[row]))),
            Row("LCI", "least coverage margin", "", "", "", Signed(score.Lci), stored is null ? null : Signed(stored.Lci)),
            Row("LSI", "least sparing margin", "", "", "", Signed(score.Lsi), stored is null ? null : Signed(stored.Lsi)),
        ]);

    private XElement DwellTimes() => Element("div", Class("times"), Table(
        ["Catheter", "Total (s)", "Position (mm) and time (s), where that is 0.005 s or more"],
        planningCase.Plan.Catheters.Select(catheter => Row(
            catheter.Number,
            Fixed(catheter.Dwells.Sum(dwell => seconds[dwell])),
            catheter.Dwells.Where(dwell => seconds[dwell] >= 0.005)
                .Select(dwell => Element("span", Element("small", Fixed(planningCase.Plan.Dwells[dwell].DistanceMm, 1)), " " + Fixed(seconds[dwell])))))));
}
