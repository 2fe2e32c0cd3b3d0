using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;

namespace Gomea.Dashboard.Components.Pages;

/// <summary>What runs, what waits, what finished last, and examples to start.</summary>
public sealed partial class HomePage
{
    private const int Rows = 5;

    private Page<RunSummary> running = new([], 0);
    private Page<ExperimentSummary> waiting = new([], 0);
    private Page<RunSummary>? recent;

    protected override Task OnInitializedAsync() => FollowAsync();

    protected override async Task LoadAsync(CancellationToken token)
    {
        running = await Experiments.ListRunsAsync(new RunQuery { Statuses = [RunStatus.Running], Descending = false }, token);
        waiting = await Experiments.ListAsync(new ExperimentQuery { Statuses = [RunStatus.Queued, RunStatus.Paused], Descending = false, Take = Rows }, token);
        recent = await Experiments.ListRunsAsync(new RunQuery { Statuses = [RunStatus.Completed, RunStatus.Failed, RunStatus.Cancelled], Order = RunOrder.Finished, Take = Rows }, token);
    }

    protected override Task<bool> AdvanceAsync(CancellationToken token) => Task.FromResult(true);

    private static string Remaining(ExperimentSummary experiment) => experiment.Count(RunStatus.Paused) is > 0 and var paused
        ? $"{Display.Count(paused, "run")} paused"
        : $"{Display.Count(experiment.Count(RunStatus.Queued), "run")} to go";
}
