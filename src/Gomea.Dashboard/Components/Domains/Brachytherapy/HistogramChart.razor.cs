using Gomea.Brachytherapy.Review;
using Gomea.Brachytherapy.Scoring;
using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Microsoft.AspNetCore.Components;
using static System.FormattableString;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>The cumulative DVH of each organ.</summary>
public sealed partial class HistogramChart
{
    private const int HighestPercent = 250;

    private Figure? figure;
    private bool inGray;

    [Inject]
    private ViewState View { get; set; } = null!;

    protected override void OnInitialized() => inGray = View["dose"] == "Gy";

    protected override void OnParametersSet() => Draw();

    private void UseUnit(string unit)
    {
        inGray = unit == "Gy";
        View.Set("dose", inGray ? unit : null);
        Draw();
    }

    private void Draw()
    {
        var step = inGray ? Case.PrescriptionGy / 100 : 1;
        double[] doses = [.. Enumerable.Range(0, DvhCurve.Steps + 1).Select(percent => Math.Round(percent * step, 6))];
        Series Curve(DvhCurve curve) => new(PlanText.Capitalised(curve.Organ), SeriesStyle.Line, doses, [.. curve.VolumePercent.Select(percent => Math.Round(percent, 2))])
        {
            Colour = ColourOf(curve.Organ),
        };

        var others = (Other?.Score.Curves ?? []).Select(Curve)
            .Select(series => series with { Name = $"{series.Name}, {Other!.Name.ToLowerInvariant()}", Colour = series.Colour + Colours, InLegend = false });
        figure = new Figure(
            new Axis(inGray ? "Dose (Gy)" : Invariant($"Dose (% of {Case.PrescriptionGy:0.###} Gy)")) { Min = 0, Max = HighestPercent * step },
            new Axis("Volume (% of the organ)") { Min = 0, Max = 101 },
            [.. Plan.Score.Curves.Select(Curve), .. others])
        {
            Guides = [new Guide("", 100 * step, Vertical: true)],
        };
    }
}
