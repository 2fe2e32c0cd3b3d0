using Gomea.Brachytherapy.Review;
using Gomea.Dashboard.Components.Common;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>One slice of the case on a canvas for each plan. The wheel and a slider move through the slices.</summary>
public sealed partial class SliceViewer(IJSRuntime scripts) : IAsyncDisposable
{
    private readonly ScriptObject browser = new(scripts, "./js/brachytherapy/slices.js");
    private DotNetObjectReference<SliceViewer>? self;
    private ElementReference viewer;
    private (string Value, string Text)[] directions = [];
    private SliceFrames frames = null!;
    private CaseSlices slices = null!;
    private ImageWindow? window;
    private SliceWish? drawn;
    private int slice;
    private bool wash = true;
    private bool drawing;

    /// <summary>Whether the direction and the slice stand in the page's address.</summary>
    [Parameter]
    public bool KeepsView { get; set; }

    [Inject]
    private ViewState View { get; set; } = null!;

    private string SliceText => $"{slices.AxisName?.ToString() ?? "height"} = {PlanText.Fixed(slices.HeightsMm[slice], 1)} mm, {slice + 1} of {slices.HeightsMm.Count}";

    private SliceWish Wish => new(slices, slice, Plan, Other, window, wash);

    /// <summary>The wheel has turned by so many slices, or has come to rest.</summary>
    [JSInvokable]
    public void Scroll(int steps)
    {
        if (steps == 0)
        {
            Keep();
        }
        else
        {
            slice = (int)Math.Clamp((long)slice + steps, 0, slices.HeightsMm.Count - 1);
            StateHasChanged();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        self?.Dispose();
    }

    protected override void OnInitialized()
    {
        frames = new SliceFrames(Case);
        directions = [(nameof(SliceDirection.Contoured), new CaseSlices(Case).AxisName == 'z' ? "Axial" : "As contoured"), ("Sagittal", "Sagittal"), ("Coronal", "Coronal")];
        Face(KeepsView ? View["plane"] : null);
        slice = KeepsView && View.Number("slice") is { } kept ? Math.Clamp(kept, 0, slices.HeightsMm.Count - 1) : slice;
    }

    // A new plan's dose is computed while the browser still redraws the rest of the page.
    protected override Task OnParametersSetAsync() => self is null ? Task.CompletedTask : DrawAsync();

    protected override Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            self = DotNetObjectReference.Create(this);
            browser.Attach(viewer, self);
        }

        return DrawAsync();
    }

    private void Face(string? name)
    {
        slices = new CaseSlices(Case, Enum.GetValues<SliceDirection>().FirstOrDefault(known => known.ToString() == name));
        slice = slices.CentralSlice;
    }

    private void Turn(string name)
    {
        Face(name);
        Keep();
    }

    private void Keep()
    {
        if (KeepsView)
        {
            View.Set(("plane", slices.Direction == SliceDirection.Contoured ? null : slices.Direction.ToString()), ("slice", slice == slices.CentralSlice ? null : slice));
        }
    }

    private void UseWindow(ImageWindow wanted) => window = wanted is { Width: > 0 and < 1e12, Level: > -1e12 and < 1e12 } ? wanted : window;

    /// <summary>One frame is under way at a time, and then the latest wish.</summary>
    private async Task DrawAsync()
    {
        if (drawing)
        {
            return;
        }

        drawing = true;
        while (Wish is var wish && wish != drawn)
        {
            var frame = await Task.Run(() => frames.Draw(wish));
            drawn = wish with { Window = frame.Window };
            if (window is null && frame.Window is not null)
            {
                window = frame.Window;
                StateHasChanged();
            }

            await browser.CallAsync("show", frame);
        }

        drawing = false;
    }
}
