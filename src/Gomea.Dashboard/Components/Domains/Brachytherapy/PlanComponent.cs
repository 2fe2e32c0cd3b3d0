using Gomea.Brachytherapy.Cases;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Catalog.Brachytherapy;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>Shows a plan of the case, perhaps beside another. Its parent redraws it only by giving it other plans.</summary>
public abstract class PlanComponent : ComponentBase
{
    /// <summary>The length of the charts' palette. A colour past it gives dashes and squares.</summary>
    internal const int Colours = 7;

    [Parameter, EditorRequired]
    public ShownPlan Plan { get; set; } = null!;

    [Parameter]
    public ShownPlan? Other { get; set; }

    [CascadingParameter]
    internal ProblemSetup Setup { get; set; } = null!;

    internal BrachytherapySetup Planning => (BrachytherapySetup)Setup;

    internal PlanningCase Case => Planning.Case;

    protected IReadOnlyList<ShownPlan> Plans => Other is null ? [Plan] : [Plan, Other];

    public override Task SetParametersAsync(ParameterView parameters)
    {
        var before = (Plan, Other);
        parameters.SetParameterProperties(this);
        return before == (Plan, Other) ? Task.CompletedTask : base.SetParametersAsync(ParameterView.Empty);
    }

    /// <summary>An organ's place in the palette, the same in every view.</summary>
    protected int ColourOf(string organ) => Case.Anatomy.PlaceOf(organ) % Colours;
}
