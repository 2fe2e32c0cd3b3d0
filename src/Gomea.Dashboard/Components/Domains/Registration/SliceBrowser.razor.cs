using Gomea.Dashboard.Components.Common;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace Gomea.Dashboard.Components.Domains.Registration;

/// <summary>Canvases side by side that show one slice of a stack. One scene is under way at a time, and the latest wish wins.</summary>
public sealed partial class SliceBrowser(IJSRuntime scripts) : IAsyncDisposable
{
    private readonly ScriptObject canvases = new(scripts, "./js/registration/slices.js");
    private DotNetObjectReference<SliceBrowser>? self;
    private ElementReference surface;
    private (Func<int, SliceScene> SceneAt, int Index)? sent;
    private SliceLook? sentLook;
    private bool isSending;

    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    [Parameter]
    public string SliderLabel { get; set; } = "Slice";

    [Parameter, EditorRequired]
    public IReadOnlyList<string> Titles { get; set; } = [];

    /// <summary>It is called on another thread. Give another function when the scenes change.</summary>
    [Parameter, EditorRequired]
    public Func<int, SliceScene> SceneAt { get; set; } = null!;

    [Parameter, EditorRequired]
    public SliceLook Look { get; set; } = null!;

    [Parameter]
    public int Count { get; set; }

    [Parameter]
    public int Index { get; set; }

    [Parameter]
    public EventCallback<int> IndexChanged { get; set; }

    [Parameter]
    public EventCallback OnRelease { get; set; }

    /// <summary>A click, or Enter, in the pixels of the slice.</summary>
    [Parameter]
    public EventCallback<(double Column, double Row)> OnPick { get; set; }

    [JSInvokable]
    public Task PickAsync(double column, double row) => OnPick.InvokeAsync((column, row));

    public async ValueTask DisposeAsync()
    {
        await canvases.DisposeAsync();
        self?.Dispose();
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            canvases.Attach(surface, self = DotNetObjectReference.Create(this));
        }

        while (!isSending && (sent != (SceneAt, Index) || sentLook != Look))
        {
            var (sceneAt, index, isNew) = (SceneAt, Index, sent != (SceneAt, Index));
            (isSending, sent, sentLook) = (true, (sceneAt, index), Look);
            await canvases.CallAsync("show", sentLook, isNew ? await Task.Run(() => sceneAt(index)) : null);
            isSending = false;
        }
    }
}
