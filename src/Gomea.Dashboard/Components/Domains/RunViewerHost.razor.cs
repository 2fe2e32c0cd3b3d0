using Gomea.Experiments.Results;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains;

/// <summary>Shields a domain's viewer from live updates, and the page from the viewer's faults.</summary>
public sealed partial class RunViewerHost : RunViewer
{
    private (RunStatus Status, RunFront? Front, int Row)? shown;
    private Dictionary<string, object?> parameters = [];
    private bool changed;

    [Parameter, EditorRequired]
    public Type Viewer { get; set; } = null!;

    protected override void OnParametersSet()
    {
        changed = shown != (Run.Status, Front, Row);
        shown = (Run.Status, Front, Row);
        parameters = new() { [nameof(Run)] = Run, [nameof(Front)] = Front, [nameof(Row)] = Row, [nameof(RowChanged)] = RowChanged };
    }

    protected override bool ShouldRender() => changed;
}
