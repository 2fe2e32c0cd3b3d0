using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Gomea.Experiments.Results;

namespace Gomea.Experiments.Services;

/// <summary>News of all runs, for pages and the hub. Publishing never waits for a reader.</summary>
internal sealed class RunFeed
{
    private readonly Dictionary<long, RunUpdate> running = [];
    private ImmutableArray<RunWatch> watches = [];

    /// <summary>The last news of each run that is running.</summary>
    public IReadOnlyList<RunUpdate> Running
    {
        get
        {
            lock (running)
            {
                return [.. running.Values];
            }
        }
    }

    /// <summary>The last news of a run that is running, or null.</summary>
    public RunUpdate? Latest(long runId)
    {
        lock (running)
        {
            return running.GetValueOrDefault(runId);
        }
    }

    /// <summary>Collects news from this call on, starting with the last news of the runs that are running.</summary>
    public RunWatch Watch(Func<RunUpdate, bool>? filter = null)
    {
        var watch = new RunWatch(filter, closed => ImmutableInterlocked.Update(ref watches, all => all.Remove(closed)));
        lock (running)
        {
            ImmutableInterlocked.Update(ref watches, all => all.Add(watch));
            foreach (var update in running.Values)
            {
                watch.Offer(update);
            }
        }

        return watch;
    }

    public async IAsyncEnumerable<IReadOnlyList<RunUpdate>> WatchAsync(Func<RunUpdate, bool>? filter = null, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        using var watch = Watch(filter);
        await foreach (var updates in watch.ReadAllAsync(cancellation))
        {
            yield return updates;
        }
    }

    /// <summary>Tells of a change of status.</summary>
    public void Publish(RunUpdate update)
    {
        lock (running)
        {
            running.Remove(update.RunId);
            if (update.Status == RunStatus.Running)
            {
                running[update.RunId] = update;
            }

            foreach (var watch in watches)
            {
                watch.Offer(update);
            }
        }
    }

    /// <summary>Tells of a run's progress, unless it has stopped running meanwhile.</summary>
    public void PublishProgress(RunUpdate update)
    {
        lock (running)
        {
            if (running.ContainsKey(update.RunId))
            {
                Publish(update);
            }
        }
    }
}
