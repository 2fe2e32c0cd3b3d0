using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Pages;

/// <summary>An experiment with the curves and the list of its runs.</summary>
public sealed partial class ExperimentPage
{
    private ExperimentSummary? experiment;
    private long? loadedId;

    [Parameter]
    public long Id { get; set; }

    protected override Task OnParametersSetAsync() => loadedId == Id ? Task.CompletedTask : ReloadAsync();

    protected override async Task LoadAsync(CancellationToken token) => (loadedId, experiment) = (Id, await Experiments.GetAsync(Id, token));

    private static string Tally(ExperimentSummary experiment)
    {
        RunStatus[] setbacks = [RunStatus.Failed, RunStatus.Cancelled];
        var remarks = setbacks.Where(status => experiment.Count(status) > 0).Select(status => $", {experiment.Count(status)} {RunText.Status(status).ToLowerInvariant()}");
        return $"{experiment.Count(RunStatus.Completed)} of {Display.Count(experiment.RunCount, "run")} completed{string.Concat(remarks)}";
    }

    private Task ReloadAsync() => FollowAsync(update => update.ExperimentId == Id);
}
