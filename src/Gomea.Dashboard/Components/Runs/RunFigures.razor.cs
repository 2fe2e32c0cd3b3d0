using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>A run's headline figures.</summary>
public sealed partial class RunFigures
{
    [Parameter, EditorRequired]
    public RunSummary Run { get; set; } = null!;

    [Parameter]
    public int? FrontSize { get; set; }

    private IEnumerable<(string Name, string Value)> Figures()
    {
        if (Run.Objectives is [var only])
        {
            yield return (RunText.WithUnit("Best value", only.Unit), Display.Number(Run.Best));
        }
        else
        {
            if (Run.Igd is not null)
            {
                yield return ("IGD", Display.Number(Run.Igd));
            }

            if (Run.IgdPlus is not null)
            {
                yield return ("IGD+", Display.Number(Run.IgdPlus));
            }

            if (Run.Hypervolume is not null)
            {
                yield return ("Hypervolume", Display.Number(Run.Hypervolume));
            }

            yield return ("On the front", Display.Count(FrontSize));
        }

        yield return ("Evaluations", Display.Count(Run.Evaluations));
        if (Run.IsForeign)
        {
            yield return ("Imported from", Run.Origin!);
            yield break;
        }

        yield return ("Generations", Display.Count(Run.Generations));
        yield return ("Time", Display.Duration(Run.Seconds));
        yield return ("Evaluations a second", Display.Count(Run.Seconds > 0 ? Run.Evaluations / Run.Seconds : null));
    }
}
