using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>Runs, a row each. It sorts where it has a state, and offers picking where it has picks.</summary>
public sealed partial class RunTable
{
    private static readonly (string Title, RunOrder Order, string? Class)[] AllColumns =
    [
        ("Run", RunOrder.Created, null),
        ("Experiment", RunOrder.Experiment, null),
        ("Problem", RunOrder.Problem, null),
        ("Algorithm", RunOrder.Algorithm, null),
        ("Seed", RunOrder.Seed, "number"),
        ("Status", RunOrder.Status, null),
        ("Result", RunOrder.Result, "number"),
        ("Evaluations", RunOrder.Evaluations, "number roomy"),
        ("Time", RunOrder.Seconds, "number"),
        ("Finished", RunOrder.Finished, "number roomy"),
    ];

    [Parameter, EditorRequired]
    public IReadOnlyList<RunSummary> Runs { get; set; } = [];

    [Parameter]
    public bool ShowExperiment { get; set; } = true;

    [Parameter]
    public ListState? State { get; set; }

    [Parameter]
    public EventCallback<ListState> StateChanged { get; set; }

    [Parameter]
    public IReadOnlyList<long>? Picked { get; set; }

    [Parameter]
    public EventCallback<IReadOnlyList<long>> PickedChanged { get; set; }

    [Inject]
    private BrowserClock Clock { get; set; } = null!;

    private IEnumerable<(string Title, RunOrder Order, string? Class)> Columns => AllColumns.Where(column => ShowExperiment || column.Order != RunOrder.Experiment);

    private bool AllPicked => Runs.All(run => Picked!.Contains(run.Id));

    private Task PickAsync(IEnumerable<RunSummary> runs, bool picked)
    {
        var ids = runs.Select(run => run.Id);
        return PickedChanged.InvokeAsync([.. (picked ? Picked!.Union(ids) : Picked!.Except(ids)).Order()]);
    }
}
