using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>All runs, those of an experiment, or some given ones, with what can be done to a pick of them.</summary>
public sealed partial class RunBrowser
{
    /// <summary>The picks travel in addresses, which servers limit to a few thousand characters.</summary>
    private const int MostPicked = 500;

    private IReadOnlyList<long> picked = [];
    private bool tooMany;

    [Parameter]
    public long? ExperimentId { get; set; }

    [Parameter]
    public IReadOnlyList<long>? RunIds { get; set; }

    protected override void OnInitialized() => picked = [.. Links.ReadIds(View["picked"]).Take(MostPicked)];

    protected override bool Concerns(RunUpdate update) => ExperimentId is null || update.ExperimentId == ExperimentId;

    protected override Task<Page<RunSummary>> QueryAsync(ListState state, CancellationToken token)
    {
        var order = ListState.Parse<RunOrder>(state.Sort);
        var query = new RunQuery
        {
            ExperimentId = ExperimentId,
            Ids = RunIds,
            Search = state.Search,
            Statuses = state.Statuses,
            Problem = state.Problem,
            Algorithm = state.Algorithm,
            Order = order ?? RunOrder.Created,

            // The whole history starts with the newest run; a part of it is read from its beginning.
            Descending = order is null ? ExperimentId is null && RunIds is null : state.Descending,
            Skip = state.Skip,
            Take = ListState.PageSize,
        };
        return Experiments.ListRunsAsync(query, token);
    }

    protected override Task<bool> AdvanceAsync(CancellationToken token) => Task.FromResult(Shown!.Items.Any(run => run.Status == RunStatus.Running));

    private void Pick(IReadOnlyList<long> ids)
    {
        tooMany = ids.Count > MostPicked;
        picked = tooMany ? picked : ids;
        View.Set("picked", Links.WriteIds(picked));
    }

    private async Task DeleteAsync()
    {
        if (await Actions.DeleteRunsAsync(picked))
        {
            Pick([]);
            await ReloadAsync();
        }
    }
}
