using Gomea.Dashboard.Components.Common;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace Gomea.Dashboard.Components.Charts;

/// <summary>A titled panel that draws a <see cref="Charts.Figure"/>. Its zoom is kept in the address.</summary>
public sealed partial class Chart(IJSRuntime scripts) : IAsyncDisposable
{
    private readonly ScriptObject browser = new(scripts, "./js/chart.js");
    private DotNetObjectReference<Chart>? self;
    private ElementReference plot;
    private Figure? given;
    private Figure? unsent;
    private IReadOnlyList<string> notes = [];
    private bool zoomed;

    /// <summary>Names the chart in the address and in downloads. It is unique on its page.</summary>
    [Parameter, EditorRequired]
    public string Id { get; set; } = "";

    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    [Parameter, EditorRequired]
    public Figure? Figure { get; set; }

    [Parameter]
    public int HeightPx { get; set; } = 340;

    [Parameter]
    public string EmptyText { get; set; } = "Nothing to draw yet.";

    /// <summary>Reports the <see cref="Series.Rows"/> entry of a clicked point.</summary>
    [Parameter]
    public EventCallback<int> OnPick { get; set; }

    /// <summary>Shown beside the title.</summary>
    [Parameter]
    public RenderFragment? Controls { get; set; }

    /// <summary>Shown below the plot.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [Inject]
    private ViewState View { get; set; } = null!;

    private string ZoomKey => $"zoom.{Id}";

    private bool IsEmpty => Figure is null || Figure.Series.All(series => series.X.Count == 0);

    private string Description => Figure is null ? Title : $"{Title}: {Figure.Y.Title} against {Figure.X.Title}";

    [JSInvokable]
    public void KeepZoom(string? zoom)
    {
        zoomed = zoom is not null;
        View.Set(ZoomKey, zoom);
        StateHasChanged();
    }

    [JSInvokable]
    public Task PickAsync(int row) => OnPick.InvokeAsync(row);

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        self?.Dispose();
    }

    protected override void OnInitialized() => zoomed = View[ZoomKey] is not null;

    protected override void OnParametersSet()
    {
        if (!ReferenceEquals(Figure, given))
        {
            given = Figure;
            (unsent, notes) = IsEmpty ? (null, []) : AxisScale.Fit(Figure!);
        }
    }

    // Sent now, a figure is painted in the same frame as the rest of the page.
    protected override Task OnParametersSetAsync() => SendAsync();

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            self = DotNetObjectReference.Create(this);
            browser.Attach(plot, self, View[ZoomKey]);
        }

        await SendAsync();
    }

    private async Task SendAsync()
    {
        if (unsent is { } figure && self is not null)
        {
            unsent = null;
            await browser.CallAsync("show", figure);
        }
    }

    private Task ResetZoomAsync() => browser.CallAsync("resetZoom");

    private Task DownloadAsync(string format) => browser.CallAsync("download", format, Id);
}
