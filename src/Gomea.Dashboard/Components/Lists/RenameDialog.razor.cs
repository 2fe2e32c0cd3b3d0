using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>Asks for an experiment's new name, and stays open until the store has taken it.</summary>
public sealed partial class RenameDialog
{
    private string? name;
    private string? fault;

    [Parameter]
    public ExperimentSummary Experiment { get; set; } = null!;

    [CascadingParameter]
    private IMudDialogInstance Dialog { get; set; } = null!;

    [Inject]
    private ExperimentService Experiments { get; set; } = null!;

    protected override void OnInitialized() => name = Experiment.Name;

    private async Task RenameAsync()
    {
        try
        {
            await Experiments.RenameAsync(Experiment.Id, name ?? "");
            Dialog.Close();
        }
        catch (InputException error)
        {
            fault = error.Message;
        }
    }
}
