using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Common;

/// <summary>A component that follows runs. It renders at most once in each <see cref="Pause"/>, and stops when it is disposed.</summary>
public abstract class LiveComponent : ComponentBase, IDisposable
{
    private readonly HashSet<long> running = [];
    private CancellationTokenSource? following;

    [Inject]
    internal RunFeed Feed { get; set; } = null!;

    [Inject]
    internal ExperimentService Experiments { get; set; } = null!;

    [Inject]
    internal TimeProvider Time { get; set; } = null!;

    protected virtual TimeSpan Pause => TimeSpan.FromSeconds(1);

    public void Dispose()
    {
        Stop();
        GC.SuppressFinalize(this);
    }

    /// <summary>Loads, and from then on keeps up with the runs that pass the filter, in place of those followed so far.</summary>
    protected async Task FollowAsync(Func<RunUpdate, bool>? filter = null)
    {
        Stop();
        following = new CancellationTokenSource();
        var token = following.Token;
        var loaded = new TaskCompletionSource();
        _ = KeepUpAsync(filter, loaded, token);
        await loaded.Task;
    }

    /// <summary>Reads from the store: at first, and whenever a run's status has changed.</summary>
    protected abstract Task LoadAsync(CancellationToken token);

    /// <summary>Takes in the progress of running runs, which needs no query. Returns whether anything shown has changed.</summary>
    protected virtual Task<bool> AdvanceAsync(CancellationToken token) => Task.FromResult(false);

    /// <summary>A running run with the newest figures in place of the stored ones.</summary>
    protected RunSummary Current(RunSummary run) => run.Status == RunStatus.Running && Feed.Latest(run.Id) is { Latest: { } point } update
        ? run with
        {
            Progress = update.Progress,
            Evaluations = point.Evaluations,
            Generations = point.Generations,
            Seconds = point.Seconds,
            Best = point.Best,
            Igd = point.Igd,
            Hypervolume = point.Hypervolume,
        }
        : run;

    private async Task KeepUpAsync(Func<RunUpdate, bool>? filter, TaskCompletionSource loaded, CancellationToken token)
    {
        try
        {
            using var watch = Feed.Watch(filter);
            await LoadAsync(token);
            loaded.SetResult();
            await foreach (var updates in watch.ReadAllAsync(token))
            {
                await TakeInAsync(updates, token);
                await Task.Delay(Pause, Time, token);
            }
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            // The component has gone, or follows something else.
        }
        catch (Exception error)
        {
            await DispatchExceptionAsync(error);
        }
        finally
        {
            loaded.TrySetResult();
        }
    }

    private async Task TakeInAsync(IReadOnlyList<RunUpdate> updates, CancellationToken token)
    {
        var statusChanged = false;
        foreach (var update in updates)
        {
            if (update is { Status: RunStatus.Running, IsDeleted: false, Latest: not null })
            {
                statusChanged |= running.Add(update.RunId);
            }
            else
            {
                running.Remove(update.RunId);
                statusChanged = true;
            }
        }

        if (statusChanged)
        {
            await LoadAsync(token);
        }

        if (statusChanged || await AdvanceAsync(token))
        {
            StateHasChanged();
        }
    }

    private void Stop()
    {
        following?.Cancel();
        following?.Dispose();
        following = null;
    }
}
