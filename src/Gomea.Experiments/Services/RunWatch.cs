using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace Gomea.Experiments.Services;

/// <summary>One reader's news: only the latest of each run is held, so a reader that stalls skips and costs nothing.</summary>
internal sealed class RunWatch(Func<RunUpdate, bool>? filter, Action<RunWatch> close) : IDisposable
{
    public static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Dictionary<long, RunUpdate> unread = [];
    private readonly Channel<bool> news = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    public void Offer(RunUpdate update)
    {
        if (filter?.Invoke(update) != false)
        {
            lock (unread)
            {
                unread[update.RunId] = update;
            }

            news.Writer.TryWrite(true);
        }
    }

    /// <summary>At most one batch in each <see cref="Interval"/>, until the watch is disposed.</summary>
    public async IAsyncEnumerable<IReadOnlyList<RunUpdate>> ReadAllAsync([EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await foreach (var _ in news.Reader.ReadAllAsync(cancellation))
        {
            if (TakeUnread() is { Length: > 0 } updates)
            {
                var rest = Task.Delay(Interval, cancellation);
                yield return updates;
                await rest;
            }
        }
    }

    public void Dispose()
    {
        close(this);
        news.Writer.TryComplete();
    }

    private RunUpdate[] TakeUnread()
    {
        lock (unread)
        {
            RunUpdate[] updates = [.. unread.Values];
            unread.Clear();
            return updates;
        }
    }
}
