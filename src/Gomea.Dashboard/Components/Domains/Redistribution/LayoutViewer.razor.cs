using Gomea.Experiments.Catalog.Redistribution;
using Gomea.Experiments.Services;
using Gomea.Registration.Redistribution;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Redistribution;

/// <summary>The picked solution of a front redistribution, beside the plain projection of its input.</summary>
public sealed partial class LayoutViewer
{
    private TriangleDrawing projection = null!;
    private TriangleDrawing? layout;
    private int drawnRow;

    [Inject]
    private RunResults Results { get; set; } = null!;

    private RedistributionSetup Problem => (RedistributionSetup)Setup;

    protected override void OnInitialized() => projection = new TriangleDrawing(Problem.Front, [.. Problem.Front.Projection().Select(Triangle.Inside)]);

    protected override async Task OnParametersSetAsync()
    {
        // A later pick may be answered sooner.
        if (Front is { Rows.Count: > 0 } && await Results.GetSolutionAsync(Run.Id, Row) is { } solution && solution.Row == Row)
        {
            (layout, drawnRow) = (new TriangleDrawing(Problem.Front, Triangle.PlacesOf(solution.Variables)), solution.Row);
        }
    }
}
