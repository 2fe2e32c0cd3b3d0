using Gomea.Dashboard.Components.Forms;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Files;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains;

/// <summary>
/// A domain's part of the New experiment form. It gets its parameters again at each change anywhere in the form, so
/// compare what it depends on (<c>Values["case"]</c>) before reading a file again.
/// </summary>
public abstract class ProblemEditor : ComponentBase
{
    /// <summary>The problem's keys. Setting one updates the JSON, the checks and the count of runs.</summary>
    [Parameter, EditorRequired]
    public OptionValues Values { get; set; } = null!;

    [Inject]
    internal RunPlanner Planner { get; set; } = null!;

    /// <summary>Reads the problem's input as a run would. Throws <see cref="Optimization.InputException"/> where it is incomplete or wrong.</summary>
    internal Task<ProblemSetup> OpenAsync()
    {
        var problem = Values.ToJson();
        return Task.Run(() => Planner.OpenProblem(problem));
    }
}
