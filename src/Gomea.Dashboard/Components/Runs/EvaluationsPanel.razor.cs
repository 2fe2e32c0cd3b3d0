using System.Globalization;
using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization.Algorithms;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>The evaluated, predicted and failed points of a run on an expensive problem or with a surrogate. For other runs it shows nothing.</summary>
public sealed partial class EvaluationsPanel
{
    private const int PredictedColour = 1;
    private const int FailedColour = 3;

    private (RunFront? Front, int? Points)? drawn;
    private EvaluationTrail? trail;
    private IReadOnlyList<string> titles = [];
    private IReadOnlyList<PointSet> sets = [];
    private Figure? figure;
    private int objective;

    [Parameter, EditorRequired]
    public RunSummary Run { get; set; } = null!;

    [Parameter, EditorRequired]
    public RunHistory History { get; set; } = null!;

    [Parameter]
    public RunFront? Front { get; set; }

    [Parameter]
    public int HeightPx { get; set; }

    [Inject]
    private ViewState View { get; set; } = null!;

    private int Failed => trail!.Points.Count(point => point.Objectives is null);

    private string Counts =>
        $"{(trail!.Points.Count >= EvaluationTrail.MostPoints ? "Of the first " : "Of ")}{Display.Count(trail.Points.Count, "evaluation")}, {(Failed == 0 ? "none" : Display.Count(Failed))} failed.";

    protected override void OnInitialized()
    {
        titles = [.. Run.Objectives.Select(RunText.Title)];
        objective = Math.Clamp(View.Number("objective") ?? 0, 0, titles.Count - 1);
    }

    protected override void OnParametersSet()
    {
        if (drawn != (Front, History.Trail?.Points.Count))
        {
            drawn = (Front, History.Trail?.Points.Count);
            trail = Front is null ? History.Trail : Trails.Stored(Front);
            Draw();
        }
    }

    private void Choose(string? place)
    {
        objective = int.TryParse(place, CultureInfo.InvariantCulture, out var chosen) ? Math.Clamp(chosen, 0, titles.Count - 1) : 0;
        View.Set("objective", objective);
        Draw();
    }

    private void Draw()
    {
        if (trail is not { Points: var points })
        {
            return;
        }

        PointSet[] all =
        [
            new("Predicted", SeriesStyle.Points, trail.Candidates, PredictedColour),
            new("Evaluated", SeriesStyle.Points, [.. points.Select(point => point.Objectives).OfType<double[]>()]),
            new("Failed", SeriesStyle.Landmark, [.. points.Where(point => point.Objectives is null).Select(point => point.Predicted).OfType<double[]>()], FailedColour),
        ];
        sets = [.. all.Where(set => set.Points.Count > 0)];

        var values = points.SelectMany(point => new[] { point.Objectives, point.Predicted }).OfType<double[]>().Select(each => each[objective]).DefaultIfEmpty().ToArray();
        var above = values.Max() + 0.08 * (values.Max() > values.Min() ? values.Max() - values.Min() : 1);
        Series InOrder(string name, SeriesStyle style, int colour, Func<TrailPoint, double?> value)
        {
            var shown = points.Select((point, index) => (X: index + 1.0, Y: value(point))).Where(each => each.Y is not null).ToArray();
            return new Series(name, style, [.. shown.Select(each => each.X)], [.. shown.Select(each => each.Y!.Value)]) { Colour = colour };
        }

        Series[] series =
        [
            InOrder("Predicted", SeriesStyle.Points, PredictedColour, point => point.Predicted?[objective]),
            InOrder("Evaluated", SeriesStyle.Points, 0, point => point.Objectives?[objective]),
            InOrder("Failed", SeriesStyle.Landmark, FailedColour, point => point.Objectives is null ? above : null),
        ];
        figure = new Figure(new Axis("Evaluation"), new Axis(titles[objective]), [.. series.Where(each => each.X.Count > 0)]) { IsLive = Run.Status == RunStatus.Running };
    }
}
