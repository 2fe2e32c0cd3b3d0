using Gomea.Experiments.Services;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>All experiments, newest first.</summary>
public sealed partial class ExperimentBrowser
{
    protected override Task<Page<ExperimentSummary>> QueryAsync(ListState state, CancellationToken token)
    {
        var order = ListState.Parse<ExperimentOrder>(state.Sort);
        var query = new ExperimentQuery
        {
            Search = state.Search,
            Statuses = state.Statuses,
            Order = order ?? ExperimentOrder.Created,
            Descending = order is null || state.Descending,
            Skip = state.Skip,
            Take = ListState.PageSize,
        };
        return Experiments.ListAsync(query, token);
    }
}
