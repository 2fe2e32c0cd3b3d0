using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Gomea.Imaging;
using Gomea.Registration.Redistribution;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace Gomea.Dashboard.Components.Domains.Redistribution;

/// <summary>Picks a solution from a front of three objectives, in a triangle or with a slider for each objective (dissertation chapter 7).</summary>
public sealed partial class FrontNavigator : IAsyncDisposable
{
    /// <summary>Each pick redraws the page and changes its address, so during a drag the page gets only a few a second.</summary>
    private static readonly TimeSpan SharingPause = TimeSpan.FromMilliseconds(350);

    private CancellationTokenSource? spreading;
    private ScriptObject? script;
    private DotNetObjectReference<FrontNavigator>? self;
    private ElementReference surface;
    private RunFront? mapped;
    private FrontMap? map;
    private TriangleDrawing drawing = null!;
    private Vector3D weights;
    private bool ready;
    private int point;
    private int row;
    private int sharedRow;
    private long sharedAt;

    /// <summary>A front of three objectives.</summary>
    [Parameter, EditorRequired]
    public RunFront Front { get; set; } = null!;

    [Parameter]
    public int Row { get; set; }

    [Parameter]
    public EventCallback<int> RowChanged { get; set; }

    [Inject]
    private IJSRuntime Scripts { get; set; } = null!;

    [Inject]
    private TimeProvider Clock { get; set; } = null!;

    private IEnumerable<string> Titles => Front.Objectives.Select(objective => RunText.WithUnit(objective.Name, objective.Unit));

    private string[] CornerNames => [.. Front.Objectives.Select(objective => $"{(objective.Maximize ? "Highest" : "Lowest")} {objective.Name}")];

    private string Status => $"Solution {row}{(row == Front.Suggested ? ", suggested" : "")}."
        + (map!.Rows.Length < Front.Rows.Count ? $" The triangle shows {Display.Count(map.Rows.Length)} of {Display.Count(Front.Rows.Count)}." : "");

    /// <summary>The pointer is down at this place in the picture, or has just let go there.</summary>
    [JSInvokable]
    public async Task PointAsync(double x, double y, bool released)
    {
        if (map is not null && Math.Abs(x) + Math.Abs(y) < 1e6)
        {
            await MoveAsync(Triangle.WeightsOf(Triangle.Inside(TriangleDrawing.PlaceAt(x, y))));
            await (released ? ShareAsync() : Task.CompletedTask);
            StateHasChanged();
        }
    }

    public async ValueTask DisposeAsync()
    {
        StopSpreading();
        await (script?.DisposeAsync() ?? ValueTask.CompletedTask);
        self?.Dispose();
    }

    protected override async Task OnParametersSetAsync()
    {
        if (ReferenceEquals(mapped, Front))
        {
            if (Row != sharedRow)
            {
                Follow();
            }

            return;
        }

        StopSpreading();
        (mapped, map, ready, spreading) = (Front, null, false, new CancellationTokenSource());
        var (front, token) = (Front, spreading.Token);
        var created = await Task.Run(() => FrontMap.Create([.. front.Rows.Select(values => Objective.Flip(front.Objectives, values[..3]))], token), token);
        if (!token.IsCancellationRequested)
        {
            (map, ready) = (created, true);
            drawing = map is null ? drawing : new TriangleDrawing(map.Front, map.Places);
            Follow();
        }
    }

    protected override void OnAfterRender(bool firstRender)
    {
        if (firstRender)
        {
            (script, self) = (new ScriptObject(Scripts, "./js/redistribution/navigator.js"), DotNetObjectReference.Create(this));
            script.Attach(surface, self);
        }
    }

    private int Percent(int objective) => (int)Math.Round(100 * Math.Max(0, weights[objective]));

    private string SliderText(int objective) => $"Weight {Percent(objective)}%, value {Display.Number(Front.Rows[row][objective])}";

    /// <summary>Goes to the solution that was picked elsewhere on the page, or to the dot that is most like it.</summary>
    private void Follow()
    {
        row = sharedRow = Row;
        if (map is not null)
        {
            point = map.PointFor(row);
            weights = Triangle.WeightsOf(map.Places[point]);
        }
    }

    private Task SlideAsync(int objective, int percent) => MoveAsync(FrontMap.Reweigh(weights, objective, percent / 100.0));

    private Task MoveAsync(Vector3D to)
    {
        (weights, point) = (to, map!.PointAt(to));
        row = map.Rows[point];
        return Clock.GetElapsedTime(sharedAt) > SharingPause ? ShareAsync() : Task.CompletedTask;
    }

    private Task ShareAsync()
    {
        if (row == sharedRow)
        {
            return Task.CompletedTask;
        }

        (sharedRow, sharedAt) = (row, Clock.GetTimestamp());
        return RowChanged.InvokeAsync(row);
    }

    private void StopSpreading()
    {
        spreading?.Cancel();
        spreading?.Dispose();
        spreading = null;
    }
}
