using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>One run's convergence curve, with a choice of indicator.</summary>
public sealed partial class ConvergencePanel
{
    private (IReadOnlyList<HistoryPoint> History, CurveAxes Axes, RunStatus Status)? drawn;
    private IReadOnlyList<Indicator> indicators = [];
    private Indicator indicator = Indicator.Igd;
    private string? chosen;
    private Figure? figure;

    [Parameter, EditorRequired]
    public RunSummary Run { get; set; } = null!;

    [Parameter, EditorRequired]
    public IReadOnlyList<HistoryPoint> History { get; set; } = [];

    [Parameter, EditorRequired]
    public CurveAxes Axes { get; set; } = null!;

    [Parameter]
    public EventCallback<CurveAxes> AxesChanged { get; set; }

    [Parameter]
    public int HeightPx { get; set; }

    [Inject]
    private ViewState View { get; set; } = null!;

    private string EmptyText => Run.IsFinished ? "The run ended before its first generation." : "The curve starts with the first generation.";

    protected override void OnInitialized() => chosen = View["indicator"];

    protected override void OnParametersSet()
    {
        if (drawn != (History, Axes, Run.Status))
        {
            Draw();
        }
    }

    private void Choose(string key)
    {
        chosen = key;
        View.Set("indicator", key);
        Draw();
    }

    private void Draw()
    {
        drawn = (History, Axes, Run.Status);
        indicators = Indicator.Of(Run, History);
        indicator = indicators.FirstOrDefault(known => known.Key == chosen, indicators[0]);
        var curve = CurveFigure.Curve(Run.AlgorithmLabel, 0, [History], indicator, Axes);
        figure = CurveFigure.Convergence(indicator, Axes, [curve], Run.Stop.Target) with { IsLive = Run.Status == RunStatus.Running };
    }
}
