using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Services;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>What several pages do to experiments, with the questions that go before. Each says whether it went ahead.</summary>
internal sealed class ExperimentActions(ExperimentService experiments, IDialogService dialogs, NavigationManager navigation)
{
    /// <summary>Queues an experiment and opens its page, or that of its only run.</summary>
    public async Task StartAsync(string json)
    {
        var id = await experiments.SubmitAsync(json);
        var runs = await experiments.ListRunsAsync(new RunQuery { ExperimentId = id, Take = 2 });
        navigation.NavigateTo(runs.Items is [var only] ? Links.Run(only.Id) : Links.Experiment(id));
    }

    public async Task<bool> RenameAsync(ExperimentSummary experiment)
    {
        var dialog = await dialogs.ShowAsync<RenameDialog>("Rename experiment", new DialogParameters<RenameDialog> { { rename => rename.Experiment, experiment } });
        return await dialog.Result is { Canceled: false };
    }

    public async Task<bool> DeleteAsync(ExperimentSummary experiment) =>
        await ConfirmDeletionAsync($"“{experiment.Name}” and its {Display.Count(experiment.RunCount, "run")}") && await experiments.DeleteAsync(experiment.Id);

    public async Task<bool> DeleteRunsAsync(IReadOnlyList<long> ids)
    {
        var confirmed = await ConfirmDeletionAsync(Display.Count(ids.Count, "run"));
        if (confirmed)
        {
            await experiments.DeleteRunsAsync(ids);
        }

        return confirmed;
    }

    private async Task<bool> ConfirmDeletionAsync(string what)
    {
        var dialog = await dialogs.ShowAsync<DeleteDialog>("Delete for good?", new DialogParameters<DeleteDialog> { { delete => delete.What, what } });
        return await dialog.Result is { Canceled: false };
    }
}
