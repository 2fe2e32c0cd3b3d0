using System.Collections.Concurrent;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Gomea.Experiments.Work;

/// <summary>
/// Takes runs from the queue and runs them. A paused run gives up its place but keeps its state in memory. One whose state
/// is lost, as in a restart, begins again from its seed and so ends with the same numbers.
/// </summary>
internal sealed partial class RunWorker(
    IRunQueue queue, RunLedger ledger, RunPlanner planner, RunFeed feed, IBlobStore blobs, ServerSettings settings, ILogger<RunWorker> log) : BackgroundService
{
    private const int MostParked = 8;
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<long, LiveRun> running = new();
    private readonly ConcurrentDictionary<long, (RunClaim Claim, LiveRun Run)> parked = new();

    /// <summary>The history of a run that is in memory, or null.</summary>
    public RunHistory? HistoryOf(long runId) => (running.GetValueOrDefault(runId) ?? parked.GetValueOrDefault(runId).Run)?.History;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Task.WhenAll(Enumerable.Range(0, Math.Max(1, settings.ConcurrentRuns)).Select(_ => WorkAsync(stoppingToken)));
        foreach (var id in parked.Keys)
        {
            Unpark(id)?.Dispose();
        }
    }

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously, TaskScheduler.Default);

    private async Task WorkAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            await RetryAsync(async () => await RunAsync(await queue.TakeAsync(stopping), stopping), stopping);
        }
    }

    private async Task RunAsync(RunClaim claim, CancellationToken stopping)
    {
        var id = claim.Run.Id;
        var run = running[id] = Unpark(id) ?? new LiveRun(claim.Run, new Runner(claim.Run, planner, settings.ThreadsPerRun), feed);
        try
        {
            if (await AdvanceAsync(claim, run, stopping) || claim.Cancelled.IsCompleted)
            {
                await EndAsync(claim, run, stopping);
                return;
            }

            // Parked before it is released, so that whoever takes it next finds its state.
            var (summary, history) = (run.Summary, run.History);
            Park(claim, run, stopping);
            await RetryAsync(() => ledger.ReleaseAsync(claim, summary, history), stopping);
            queue.Notify();
        }
        finally
        {
            running.TryRemove(KeyValuePair.Create(id, run));
        }
    }

    private async Task<bool> AdvanceAsync(RunClaim claim, LiveRun run, CancellationToken stopping)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var advancing = OnOwnThread(() => run.Runner.Advance(() => claim.ShouldPause, cancellation.Token));
        while (await Task.WhenAny(advancing, claim.Cancelled, Task.Delay(SaveInterval, CancellationToken.None)) is var first && first != advancing)
        {
            if (first == claim.Cancelled)
            {
                await cancellation.CancelAsync();
                break;
            }

            await TryAsync(() => ledger.RecordAsync(claim, run.Summary, run.History));
        }

        return await advancing;
    }

    private async Task EndAsync(RunClaim claim, LiveRun run, CancellationToken stopping)
    {
        using (run)
        {
            if (claim.IsDeleted)
            {
                return;
            }

            var results = new ResultBlobs(blobs, claim.Run.Id, claim.Attempt);
            var outcome = await OnOwnThread(() => Save(run.Runner.Finish(), results));
            if (outcome.Failure is not null)
            {
                LogFailedRun(outcome.Failure, claim.Run.Id);
            }

            await RetryAsync(
                async () =>
                {
                    if (!await ledger.EndAsync(claim, outcome.Summary, outcome.History))
                    {
                        results.Delete();
                    }
                },
                stopping);
        }
    }

    private static RunOutcome Save(RunOutcome outcome, ResultBlobs results)
    {
        try
        {
            results.Write(outcome);
            return outcome;
        }
        catch (Exception exception)
        {
            var summary = outcome.Summary with { Status = RunStatus.Failed, StopReason = null, Error = $"The result could not be stored. {exception.Message}" };
            return outcome with { Summary = summary, Failure = exception };
        }
    }

    private void Park(RunClaim claim, LiveRun run, CancellationToken stopping)
    {
        if (parked.Count >= MostParked || stopping.IsCancellationRequested)
        {
            ledger.Forget(claim);
            run.Dispose();
            return;
        }

        parked[claim.Run.Id] = (claim, run);
        _ = TryAsync(async () =>
        {
            await claim.Cancelled;
            if (parked.TryRemove(KeyValuePair.Create(claim.Run.Id, (claim, run))))
            {
                await EndAsync(claim, run, stopping);
            }
        });
    }

    private LiveRun? Unpark(long runId) => parked.TryRemove(runId, out var entry) ? entry.Run : null;

    // A store that fails, as on a full disk, holds up the work until it is back.
    private async Task RetryAsync(Func<Task> action, CancellationToken stopping)
    {
        while (!await TryAsync(action) && !stopping.IsCancellationRequested)
        {
            await Task.Delay(RetryDelay, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<bool> TryAsync(Func<Task> action)
    {
        try
        {
            await action();
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
        catch (Exception exception)
        {
            LogStoreFailure(exception);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Run {RunId} failed.")]
    private partial void LogFailedRun(Exception exception, long runId);

    [LoggerMessage(LogLevel.Error, "The worker could not write to the store.")]
    private partial void LogStoreFailure(Exception exception);
}
