using System.Globalization;
using System.Text.Json.Nodes;
using Gomea.Dashboard.Components.Forms;
using Gomea.Experiments.Catalog.Formulas;
using Gomea.Optimization;
using Gomea.Optimization.Formulas;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Formulas;

/// <summary>A field for each formula. They are read as they are typed, for the place of a fault or for their structure.</summary>
public sealed partial class FormulaEditor
{
    internal const string Objectives = "objectives";
    internal const string Constraints = "constraints";

    private string? read;
    private bool isReading;
    private FormulaStructure? structure;
    private FormulaFault? fault;
    private string? refusal;

    [CascadingParameter]
    private ExperimentDraft Draft { get; set; } = null!;

    private string Wanted => $"{Values[Objectives]?.ToJsonString()}{Values[Constraints]?.ToJsonString()} {Dimension}";

    /// <summary>The first of a sweep.</summary>
    private int? Dimension =>
        double.TryParse($"{(Values["dimension"] is JsonArray sweep ? sweep.FirstOrDefault() : Values["dimension"])}", CultureInfo.InvariantCulture, out var number)
        && number is >= 1 and <= FormulaSystem.MostVariables ? (int)number : null;

    // One reading at a time; what is typed meanwhile is read next.
    protected override async Task OnParametersSetAsync()
    {
        while (!isReading && read != Wanted)
        {
            (read, isReading) = (Wanted, true);
            var (objectives, constraints, dimension) = (FormulaList.Texts(Values[Objectives]) ?? [FormulaOptions.Example], FormulaList.Texts(Values[Constraints]) ?? [], Dimension);
            try
            {
                (structure, fault, refusal) = (await Task.Run(() => FormulaStructure.Of(new FormulaSystem(objectives, constraints, dimension))), null, null);
            }
            catch (InputException error)
            {
                (structure, refusal) = (null, error.Message);
                fault = error.InnerException is FormulaException { Place: var place } cause ? new FormulaFault(place.Formula, place.Start, place.Length, cause.Message) : null;
            }

            isReading = false;
        }
    }
}

/// <param name="Formula">Its place in the problem, such as <c>objectives[0]</c>.</param>
public sealed record FormulaFault(string Formula, int Start, int Length, string Message);
