using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Services;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>A list that is searched, sorted and paged by the store, and that keeps up with the runs.</summary>
public abstract class ListComponent<TItem> : LiveComponent
{
    [Inject]
    internal ViewState View { get; set; } = null!;

    [Inject]
    internal ExperimentActions Actions { get; set; } = null!;

    protected ListState State { get; private set; } = null!;

    /// <summary>Null until the first page has been read.</summary>
    protected Page<TItem>? Shown { get; private set; }

    protected abstract Task<Page<TItem>> QueryAsync(ListState state, CancellationToken token);

    protected virtual bool Concerns(RunUpdate update) => true;

    protected override Task OnInitializedAsync()
    {
        State = ListState.Read(View);
        return ReloadAsync();
    }

    protected Task ReloadAsync() => FollowAsync(Concerns);

    protected Task ChangeAsync(ListState state)
    {
        State = state;
        state.Write(View);
        return ReloadAsync();
    }

    protected sealed override async Task LoadAsync(CancellationToken token)
    {
        var page = await QueryAsync(State, token);
        if (State.Page > ListState.PageCount(page.Total))
        {
            State = State with { Page = ListState.PageCount(page.Total) };
            page = await QueryAsync(State, token);
        }

        token.ThrowIfCancellationRequested();
        Shown = page;
    }
}
