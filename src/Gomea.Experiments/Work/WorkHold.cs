using Gomea.Experiments.Data;
using Gomea.Experiments.Store;
using Microsoft.Extensions.Logging;

namespace Gomea.Experiments.Work;

/// <summary>
/// Whether this node's work is held up, as by a full disk or a lost database. While it is, no run starts, and those under
/// way wait between two generations. Whoever sets a reason keeps trying, and takes it back.
/// </summary>
internal sealed partial class WorkHold(ILogger<WorkHold> log)
{
    public static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly OrderedDictionary<object, string> reasons = [];
    private volatile string? reason;

    /// <summary>A sentence for users. Null while all is well.</summary>
    public string? Reason => reason;

    public static string Describe(Exception failure) => StoreOutage.Describe(failure) ?? "The store cannot be written; the log has the cause. Work goes on when it can.";

    public void Set(object source, Exception failure) => Set(source, Describe(failure), StoreOutage.Describe(failure) is null ? failure : null);

    public void Clear(object source) => Set(source, null, null);

    public void Set(object source, string? why, Exception? unexplained)
    {
        lock (reasons)
        {
            if (why is null)
            {
                reasons.Remove(source);
            }
            else
            {
                reasons[source] = why;
            }

            (var before, reason) = (reason, reasons.Values.FirstOrDefault());
            if (reason != before && reason is not null)
            {
                LogHeld(unexplained, reason);
            }
            else if (reason != before)
            {
                LogReleased();
            }
        }
    }

    /// <summary>Holds work until the action succeeds. It is tried at least once.</summary>
    /// <returns>False if it was given up, or belongs to a stale attempt.</returns>
    public async Task<bool> RetryAsync(Func<Task> action, CancellationToken giveUp)
    {
        var source = new object();
        try
        {
            while (true)
            {
                try
                {
                    await action();
                    return true;
                }
                catch (Exception exception) when (exception is StaleAttemptException || giveUp.IsCancellationRequested)
                {
                    return false;
                }
                catch (Exception exception)
                {
                    Set(source, exception);
                }

                await Task.Delay(RetryDelay, giveUp).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        finally
        {
            Clear(source);
        }
    }

    [LoggerMessage(LogLevel.Error, "Work is paused. {Reason}")]
    private partial void LogHeld(Exception? exception, string reason);

    [LoggerMessage(LogLevel.Warning, "Work is no longer held up.")]
    private partial void LogReleased();
}
