using System.Collections.Concurrent;
using System.Linq.Expressions;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Work;

/// <summary>Every change of a run's status. It is stored first; then the run's worker and the feed hear of it.</summary>
internal sealed class RunLedger(StoreWriter writer, RunFeed feed)
{
    private readonly ConcurrentDictionary<long, RunClaim> claims = new();

    public Task RecoverAsync() => ChangeAsync(run => run.Status == RunStatus.Running, run => run.Recover());

    /// <summary>Applies a change to those of the selected runs that have not finished.</summary>
    public Task ChangeAsync(Expression<Func<RunRow, bool>> selection, Action<RunRow> change) => writer.WriteAsync(
        async database =>
        {
            var rows = await database.Runs.Where(selection).Where(run => run.FinishedAt == null).ToListAsync();
            rows.ForEach(change);
            return rows;
        },
        rows => rows.ForEach(Announce));

    public async Task<RunClaim?> ClaimNextAsync()
    {
        RunClaim? claim = null;
        await writer.WriteAsync(
            async database =>
            {
                var row = await database.Runs.Where(run => run.Status == RunStatus.Queued).OrderBy(run => run.Id).FirstOrDefaultAsync();
                row?.Begin();
                return row;
            },
            row =>
            {
                if (row is not null)
                {
                    claims[row.Id] = claim = new RunClaim(row.ToSummary(), row.Attempt);
                    Announce(row);
                }
            });
        return claim;
    }

    /// <summary>Stores how far a run has come.</summary>
    public Task RecordAsync(RunClaim claim, RunSummary summary, RunHistory history) => WriteFencedAsync(claim, history, row => row.Record(summary), null);

    /// <summary>Gives back a run that has not ended.</summary>
    public Task ReleaseAsync(RunClaim claim, RunSummary summary, RunHistory history) => WriteFencedAsync(
        claim,
        history,
        row =>
        {
            row.Record(summary);
            row.Release();
        },
        Announce);

    /// <summary>Stores a run's end. False if the attempt is stale, or the run was deleted.</summary>
    public async Task<bool> EndAsync(RunClaim claim, RunSummary summary, RunHistory history)
    {
        var stored = await WriteFencedAsync(claim, history, row => row.End(summary), row => feed.Publish(new RunUpdate(row.Id, row.ExperimentId, row.Status)
        {
            Progress = summary.Progress,
            Latest = history.Points is [.., var last] ? last : null,
            Front = history.Fronts is [.., var front] ? front.Points : null,
        }), isEnd: true);
        Forget(claim);
        return stored;
    }

    public void Forget(RunClaim claim) => claims.TryRemove(KeyValuePair.Create(claim.Run.Id, claim));

    public void AnnounceDeleted(long runId, long experimentId)
    {
        if (claims.TryRemove(runId, out var claim))
        {
            claim.Delete();
        }

        feed.Publish(new RunUpdate(runId, experimentId, RunStatus.Cancelled) { IsDeleted = true });
    }

    public void Announce(RunRow row)
    {
        claims.GetValueOrDefault(row.Id)?.Follow(row);
        if (row.Status != RunStatus.Running || feed.Latest(row.Id) is null)
        {
            feed.Publish(new RunUpdate(row.Id, row.ExperimentId, row.Status));
        }
    }

    // A run that was cancelled while paused may still deliver what it had found.
    private async Task<bool> WriteFencedAsync(RunClaim claim, RunHistory history, Action<RunRow> change, Action<RunRow>? announce, bool isEnd = false)
    {
        var (id, attempt, points) = (claim.Run.Id, claim.Attempt, HistoryRow.Pack(history.Points));
        return null != await writer.WriteAsync(
            async database =>
            {
                var row = await database.Runs.SingleOrDefaultAsync(run => run.Id == id && run.Attempt == attempt);
                if (row?.Status != RunStatus.Running && !(isEnd && row?.Status == RunStatus.Cancelled))
                {
                    return null;
                }

                change(row);
                if (await database.Histories.Where(stored => stored.RunId == id).ExecuteUpdateAsync(set => set.SetProperty(stored => stored.Points, points)) == 0)
                {
                    database.Histories.Add(new HistoryRow { RunId = id, Points = points });
                }

                return row;
            },
            row =>
            {
                if (row is not null)
                {
                    announce?.Invoke(row);
                }
            });
    }
}
