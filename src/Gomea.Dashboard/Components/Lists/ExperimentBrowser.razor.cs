using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Services;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>All experiments, newest first, of which some can be picked for a comparison.</summary>
public sealed partial class ExperimentBrowser
{
    private IReadOnlyList<long> chosen = [];

    protected override void OnInitialized() => chosen = Links.ReadIds(View["chosen"]);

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

    private void Choose(IEnumerable<long> ids)
    {
        chosen = [.. ids.Order()];
        View.Set("chosen", Links.WriteIds(chosen));
    }
}
