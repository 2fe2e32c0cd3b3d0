using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>A run's linkage model as it was learned. It opens on request, as heat maps need the large chart script.</summary>
public sealed partial class LinkagePanel
{
    private static readonly int[] Closeups = [1000, 400, LinkageFigures.MostCells, 40];

    private IReadOnlyList<LinkageFrame>? frames;
    private LinkageFigures? shown;
    private Figure? dependencies;
    private Figure? sets;
    private long? generation;
    private bool isOpen;
    private bool hasAll;
    private int zoom;
    private int centre;

    [Parameter, EditorRequired]
    public RunSummary Run { get; set; } = null!;

    [Inject]
    private RunResults Results { get; set; } = null!;

    [Inject]
    private ViewState View { get; set; } = null!;

    private LinkageFigures Window => shown!.Value;

    /// <summary>The last place follows the run. Frames are thinned as it goes on, so the generation is what is kept.</summary>
    private int Place => Math.Min(frames!.Count - 1, frames.Count(frame => generation is null || frame.Generations < generation));

    private int[] Widths => [frames![Place].Variables, .. Closeups.Where(width => width < frames[Place].Variables)];

    private string MomentText => $"{Display.Count(Window.Frame.Evaluations)} evaluations";

    private string Facts => string.Join(' ', new[]
    {
        $"{Display.Count(Window.Frame.SetCount)} {(Window.Frame.SetCount == 1 ? "set" : "sets")}, the largest of size {Display.Count(Window.Frame.LargestSet)}.",
        Window.VariablesPerCell > 1 ? $"A cell pools {Window.VariablesPerCell} variables; zoom in to tell them apart." : null,
        Window.Frame.Variables == LinkageRecorder.MostVariables && Run.Dimension > Window.Frame.Variables ? $"Only the first {Display.Count(Window.Frame.Variables)} variables are shown." : null,
        Window.Frame.IsThinned ? "The weakest pairs or the most scattered sets are left out." : null,
    }.OfType<string>());

    protected override void OnInitialized() =>
        (isOpen, generation, zoom, centre) = (View["linkage"] is not null, View.Number("linkage.generation"), View.Number("linkage.zoom") ?? 0, View.Number("linkage.centre") ?? 0);

    protected override async Task OnParametersSetAsync()
    {
        if (isOpen && !hasAll)
        {
            hasAll = Run.IsFinished;
            frames = await Results.GetLinkageAsync(Run.Id);
            Move(zoom, centre);
        }
    }

    private Task ToggleAsync()
    {
        isOpen = !isOpen;
        View.Set("linkage", isOpen ? "open" : null);
        return OnParametersSetAsync();
    }

    private void Replay(int place)
    {
        generation = place < frames!.Count - 1 ? frames[place].Generations : null;
        Move(zoom, centre);
    }

    private void Move(int newZoom, int newCentre)
    {
        if (frames is not { Count: > 0 })
        {
            return;
        }

        (zoom, centre) = (Math.Clamp(newZoom, 0, Widths.Length - 1), Math.Max(0, newCentre));
        var (frame, count) = (frames[Place], Widths[zoom]);
        var window = new LinkageFigures(frame, Math.Clamp(centre - count / 2, 0, frame.Variables - count), count);
        if (window != shown)
        {
            (shown, dependencies, sets) = (window, window.Dependencies(), window.Sets());
        }
    }

    private void Keep() => View.Set(("linkage.generation", generation), ("linkage.zoom", zoom > 0 ? zoom : null), ("linkage.centre", zoom > 0 ? centre : null));
}
