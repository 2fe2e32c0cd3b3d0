using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Results;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>The search box and the filters above a list.</summary>
public sealed partial class ListFilters
{
    private static readonly Choice[] Statuses = [.. Enum.GetValues<RunStatus>().Select(status => new Choice(ListState.Key(status), RunText.Status(status)))];

    private ListState? shown;

    [Parameter, EditorRequired]
    public ListState State { get; set; } = null!;

    [Parameter]
    public EventCallback<ListState> StateChanged { get; set; }

    /// <summary>Adds filters for the problem and the algorithm.</summary>
    [Parameter]
    public bool ByCatalog { get; set; }

    [Inject]
    private ExperimentCatalog Catalog { get; set; } = null!;

    // A live update of the list must not disturb what is being typed.
    protected override bool ShouldRender() => shown != State;

    protected override void OnAfterRender(bool firstRender) => shown = State;

    private static string? OrNull(string? text) => string.IsNullOrEmpty(text) ? null : text;

    private Task ChangeAsync(ListState state) => StateChanged.InvokeAsync(state with { Page = 1 });
}
