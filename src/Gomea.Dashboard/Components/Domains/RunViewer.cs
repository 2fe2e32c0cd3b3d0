using Gomea.Experiments.Catalog;
using Gomea.Experiments.Results;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains;

/// <summary>
/// A domain's part of the run page. It gets new parameters when the run's status or the picked solution changes, and not
/// with each live update, so it may be costly to draw.
/// </summary>
public abstract class RunViewer : ComponentBase
{
    [Parameter, EditorRequired]
    public RunSummary Run { get; set; } = null!;

    /// <summary>Null until the run has a result.</summary>
    [Parameter]
    public RunFront? Front { get; set; }

    /// <summary>The picked row of <see cref="Front"/>; at first the suggested one.</summary>
    [Parameter]
    public int Row { get; set; }

    /// <summary>Picks another row, for the whole page and its address.</summary>
    [Parameter]
    public EventCallback<int> RowChanged { get; set; }

    /// <summary>The run's opened input. Cast it to the domain's own type.</summary>
    [CascadingParameter]
    internal ProblemSetup Setup { get; set; } = null!;
}
