using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Store;
using Microsoft.Extensions.Logging;

namespace Gomea.Experiments.Work;

/// <summary>
/// One attempt at a run. The run has a thread of its own, so that nothing it does keeps the node from reporting. At a pause it
/// leaves a checkpoint to go on from, and beside it the result that it has so far, for when it is cancelled instead.
/// </summary>
internal sealed partial class RunAttempt(RunClaim claim, LiveRun run, ResultBlobs results, RunLedger ledger, WorkHold hold, ILogger log, CancellationToken stopping) : IDisposable
{
    /// <summary>How long a worker that is stopped waits for the generation's end and the checkpoint.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(15);

    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LastWait = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(50);

    private readonly CancellationTokenSource interruption = new();
    private readonly CancellationTokenSource overdue = new();
    private HistoryFrames? storedFrames;

    /// <summary>Whether other nodes show the run, and tell it through the store to pause or stop.</summary>
    public bool IsShared { get; init; }

    private bool ShouldPause => claim.ShouldPause || stopping.IsCancellationRequested;

    public async Task RunAsync()
    {
        LogStart(claim.Run.Id, claim.Attempt);
        await using var registration = stopping.Register(() => overdue.CancelAfter(Grace));
        if (claim.IsCancelled)
        {
            await interruption.CancelAsync();
        }

        var working = Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously, TaskScheduler.Default);
        await ReportUntilAsync(working);
        if (!working.IsCompleted)
        {
            await interruption.CancelAsync();
            await Task.WhenAny(working, Task.Delay(LastWait));
            await hold.RetryAsync(() => ledger.RevokeAsync(claim), overdue.Token);
            return;
        }

        var (outcome, hasEnded) = working.Exception?.InnerException is { } fault
            ? (new RunOutcome(run.Summary with { Status = RunStatus.Failed, Error = $"{fault.GetType().Name}: {fault.Message}" }, run.History, null, fault), true)
            : await working;
        if (!claim.IsStale)
        {
            await (hasEnded ? EndAsync(outcome!) : GiveBackAsync(outcome));
        }
    }

    public void Dispose()
    {
        interruption.Dispose();
        overdue.Dispose();
    }

    private async Task ReportUntilAsync(Task working)
    {
        while (!overdue.IsCancellationRequested)
        {
            var tick = Task.Delay(ReportInterval, CancellationToken.None);
            if (await Task.WhenAny(working, interruption.IsCancellationRequested ? tick : claim.Interrupted, tick) == working)
            {
                return;
            }

            if (claim.Interrupted.IsCompleted && !interruption.IsCancellationRequested)
            {
                await interruption.CancelAsync();
            }
            else if (!claim.IsStale)
            {
                await hold.RetryAsync(ReportAsync, overdue.Token);
            }
        }
    }

    private async Task ReportAsync()
    {
        var (summary, history) = (run.Summary, run.History);
        var frames = IsShared && HistoryFrames.Of(run.Runner.History) is var all && !all.IsSameAs(storedFrames) ? all : null;

        // Until a resumed run has made a generation, the stored figures are the newer ones.
        var isNews = summary.Evaluations > 0 || claim.Run.Evaluations == 0;
        var report = new RunReport(summary, history.Points) { Frames = frames, Latest = run.Latest, HasNewCheckpoint = run.Runner.Checkpoints!.HasWritten };
        if (!await ledger.RecordAsync(claim, isNews ? report : null) && !claim.IsDeleted)
        {
            LogStale(claim.Run.Id);
        }

        storedFrames = isNews ? frames ?? storedFrames : null;
    }

    // The outcome is null where the run has nothing to add to its last checkpoint.
    private (RunOutcome? Outcome, bool HasEnded) Work()
    {
        var cancellation = interruption.Token;
        using (run)
        {
            try
            {
                var hasEnded = Advance(cancellation) || claim.IsCancelled;
                if (claim.IsStale || (!hasEnded && (cancellation.IsCancellationRequested || run.Runner.StoreFault is not null)))
                {
                    return (null, false);
                }

                var outcome = run.Runner.Finish();
                if (StoreOutage.Describe(outcome.Failure) is not null)
                {
                    // The problem itself could not reach the store, for its data or its evaluations.
                    hold.Set(this, outcome.Failure!);
                    Thread.Sleep(2 * WorkHold.RetryDelay);
                    return (null, false);
                }

                return (hasEnded || outcome.Failure is null ? outcome : null, hasEnded);
            }
            finally
            {
                hold.Clear(this);
            }
        }
    }

    private bool Advance(CancellationToken cancellation)
    {
        while (!run.Runner.Advance(() => WaitWhileHeld(cancellation), cancellation))
        {
            if (run.Runner.StoreFault is null)
            {
                return false;
            }

            do
            {
                if (run.Runner.StoreFault is StaleAttemptException)
                {
                    claim.Follow(null);
                }

                if (claim.Interrupted.IsCompleted || cancellation.IsCancellationRequested)
                {
                    return false;
                }

                hold.Set(this, run.Runner.StoreFault!);
                Thread.Sleep(WorkHold.RetryDelay);
            }
            while (!run.Runner.Save());
        }

        return true;
    }

    // Between two generations, where the run's clock stands still.
    private bool WaitWhileHeld(CancellationToken cancellation)
    {
        if (hold.Reason is not null)
        {
            hold.Clear(this);
        }

        while (hold.Reason is not null && !ShouldPause && !cancellation.IsCancellationRequested)
        {
            Thread.Sleep(Nap);
        }

        return ShouldPause && !cancellation.IsCancellationRequested;
    }

    private async Task GiveBackAsync(RunOutcome? outcome)
    {
        if (outcome is not null)
        {
            await StoreAsync(outcome);
        }

        var report = outcome is null ? null : new RunReport(outcome.Summary, outcome.History.Points) { Frames = HistoryFrames.Of(outcome.History), HasNewCheckpoint = true };
        await hold.RetryAsync(() => ledger.ReleaseAsync(claim, report), overdue.Token);
        LogGivenBack(claim.Run.Id);
    }

    private async Task EndAsync(RunOutcome outcome)
    {
        var (isStored, failure) = await StoreAsync(outcome);
        if (!isStored && failure is null)
        {
            await GiveBackAsync(null);
            return;
        }

        var summary = failure is null ? outcome.Summary : outcome.Summary with { Status = RunStatus.Failed, StopReason = null, Error = $"The result could not be stored. {failure.Message}" };
        if ((failure ?? outcome.Failure) is { } cause)
        {
            LogFailedRun(cause, claim.Run.Id);
        }

        var checkpoints = run.Runner.Checkpoints!;
        await hold.RetryAsync(() => Task.Run(summary.Status == RunStatus.Failed ? checkpoints.Clear : checkpoints.KeepLast), overdue.Token);
        await hold.RetryAsync(() => ledger.EndAsync(claim, summary, outcome.History), overdue.Token);
        LogEnd(claim.Run.Id, summary.Status);
    }

    // An outage is waited out. Any other failure is the run's own.
    private async Task<(bool IsStored, Exception? Failure)> StoreAsync(RunOutcome outcome)
    {
        Exception? failure = null;
        var isDone = await hold.RetryAsync(
            () => Task.Run(() =>
            {
                try
                {
                    if (!claim.IsStale)
                    {
                        results.DeleteEarlierAttempts();
                        results.Write(outcome);
                    }
                }
                catch (Exception exception) when (exception is not StaleAttemptException && StoreOutage.Describe(exception) is null)
                {
                    failure = exception;
                }
            }),
            overdue.Token);
        return (isDone && failure is null, failure);
    }

    [LoggerMessage(LogLevel.Information, "Run {RunId} starts, as attempt {Attempt}.")]
    private partial void LogStart(long runId, int attempt);

    [LoggerMessage(LogLevel.Information, "Run {RunId} is given back.")]
    private partial void LogGivenBack(long runId);

    [LoggerMessage(LogLevel.Information, "Run {RunId} has ended: {Status}.")]
    private partial void LogEnd(long runId, RunStatus status);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} failed.")]
    private partial void LogFailedRun(Exception exception, long runId);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} is no longer this worker's, and stops here.")]
    private partial void LogStale(long runId);
}
