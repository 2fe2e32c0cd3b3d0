using Gomea.Dashboard.Components.Charts;
using Gomea.Experiments.Running;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>The inner workings of a search: its populations, their variance and its speed.</summary>
public sealed partial class SearchCharts
{
    private (IReadOnlyList<HistoryPoint> History, CurveAxes Axes, bool Live)? drawn;
    private bool changed;
    private Figure? sizes;
    private Figure? variances;
    private Figure? throughput;

    [Parameter, EditorRequired]
    public IReadOnlyList<HistoryPoint> History { get; set; } = [];

    [Parameter, EditorRequired]
    public CurveAxes Axes { get; set; } = null!;

    [Parameter]
    public bool Live { get; set; }

    protected override void OnParametersSet()
    {
        changed = drawn != (History, Axes, Live);
        if (changed)
        {
            drawn = (History, Axes, Live);
            sizes = CurveFigure.PopulationSizes(History, Axes) with { IsLive = Live };
            variances = CurveFigure.Variances(History, Axes) with { IsLive = Live };
            throughput = CurveFigure.Throughput(History, Axes) with { IsLive = Live };
        }
    }

    protected override bool ShouldRender() => changed;
}
