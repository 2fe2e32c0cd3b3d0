using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Studies;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Pages;

/// <summary>An experiment with the curves and the list of its runs.</summary>
public sealed partial class ExperimentPage
{
    private ExperimentSummary? experiment;
    private IReadOnlyList<StudyFinding> findings = [];
    private long? loadedId;

    [Parameter]
    public long Id { get; set; }

    [Inject]
    private StudyService Studies { get; set; } = null!;

    protected override Task OnParametersSetAsync() => loadedId == Id ? Task.CompletedTask : ReloadAsync();

    protected override async Task LoadAsync(CancellationToken token) =>
        (loadedId, experiment, findings) = (Id, await Experiments.GetAsync(Id, token), await Studies.FindingsAsync(Id, token));

    private static string Tally(ExperimentSummary experiment)
    {
        RunStatus[] setbacks = [RunStatus.Failed, RunStatus.Cancelled];
        var remarks = setbacks.Where(status => experiment.Count(status) > 0).Select(status => $", {experiment.Count(status)} {RunText.Status(status).ToLowerInvariant()}");
        return $"{experiment.Count(RunStatus.Completed)} of {Display.Count(experiment.RunCount, "run")} completed{string.Concat(remarks)}";
    }

    private Task ReloadAsync() => FollowAsync(update => update.ExperimentId == Id);
}
