using System.Collections.Immutable;
using System.Linq.Expressions;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Gomea.Experiments.Work.Cluster;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Work;

/// <summary>How far an attempt has come.</summary>
internal sealed record RunReport(RunSummary Summary, IReadOnlyList<HistoryPoint> Points)
{
    /// <summary>Null to leave the stored ones.</summary>
    public HistoryFrames? Frames { get; init; }

    /// <summary>The news for other nodes.</summary>
    public RunUpdate? Latest { get; init; }

    public bool HasNewCheckpoint { get; init; }
}

/// <summary>Every change of a run's status. It is stored first; then the run's worker, the feed and the other nodes hear of it.</summary>
internal sealed class RunLedger(StoreWriter writer, RunFeed feed)
{
    private ImmutableArray<RunClaim> claims = [];

    /// <summary>The attempts in this process, with stale ones that have yet to stop.</summary>
    public IReadOnlyList<RunClaim> Claims => claims;

    /// <summary>Applies a change to those of the selected runs that have not finished.</summary>
    public Task ChangeAsync(Expression<Func<RunRow, bool>> selection, Action<RunRow> change) => WriteAsync(async database =>
    {
        var rows = await database.Runs.Where(selection).Where(run => run.FinishedAt == null).ToListAsync();
        rows.ForEach(change);
        return rows;
    });

    /// <summary>Puts finished runs at the end of the queue, from where they go on from their last checkpoints. Tell the queue afterwards.</summary>
    /// <param name="change">Gives a run as it is to go on, such as with new stop rules, or null to leave it.</param>
    /// <returns>How many were queued.</returns>
    public async Task<int> ReopenAsync(Expression<Func<RunRow, bool>> selection, Func<RunSummary, RunSummary?> change) => (await WriteAsync(async database =>
    {
        List<RunRow> reopened = [];
        foreach (var row in await database.Runs.Where(selection).Where(run => run.FinishedAt != null).OrderBy(run => run.Id).ToListAsync())
        {
            if (change(row.ToSummary()) is { } changed)
            {
                row.Reopen(changed);
                reopened.Add(row);
            }
        }

        return reopened;
    })).Count;

    /// <summary>Puts an experiment's unfinished runs before or after all others. False if it has none.</summary>
    public async Task<bool> MoveAsync(long experimentId, bool toFront) => (await WriteAsync(async database =>
    {
        var unfinished = database.Runs.Where(run => run.FinishedAt == null);
        var positions = unfinished.Select(run => (long?)run.Position);
        var position = toFront ? (await positions.MinAsync() ?? 0) - 1 : Math.Max((await positions.MaxAsync() ?? 0) + 1, RunRow.EndOfQueue);
        var rows = await unfinished.Where(run => run.ExperimentId == experimentId).ToListAsync();
        rows.ForEach(run => run.MoveInQueue(position));
        return rows;
    })).Count > 0;

    /// <summary>Starts a new attempt at the first of the selected runs in the queue, if that one is admitted.</summary>
    public async Task<RunClaim?> ClaimAsync(Expression<Func<RunRow, bool>> selection, string worker, Func<RunRow, bool> admit)
    {
        RunClaim? claim = null;
        await WriteAsync(
            async database =>
            {
                var row = await database.Runs.Where(run => run.Status == RunStatus.Queued).Where(selection).OrderBy(run => run.Position).ThenBy(run => run.Id).FirstOrDefaultAsync();
                if (row is null || !admit(row))
                {
                    return [];
                }

                row.Begin(worker);
                return [row];
            },
            row =>
            {
                ImmutableInterlocked.Update(ref claims, (all, added) => all.Add(added), claim = new RunClaim(row.ToSummary(), row.Attempt));
                Announce(row);
            });
        return claim;
    }

    /// <summary>Stores how far a run has come. The claim learns of what other nodes have asked, or that it is stale.</summary>
    /// <param name="report">Null if there is nothing new.</param>
    public Task<bool> RecordAsync(RunClaim claim, RunReport? report) => WriteFencedAsync(claim, report, _ => { }, claim.Follow);

    /// <summary>Gives back a run that has not ended.</summary>
    public Task<bool> ReleaseAsync(RunClaim claim, RunReport? report) => WriteFencedAsync(claim, report, row => row.Release(), Announce);

    /// <summary>Gives back a run whose thread may not have stopped.</summary>
    public Task<bool> RevokeAsync(RunClaim claim) => WriteFencedAsync(claim, null, row => row.Revoke(), Announce);

    /// <summary>Stores a run's end. False if the attempt is stale.</summary>
    public Task<bool> EndAsync(RunClaim claim, RunSummary summary, RunHistory history)
    {
        var last = new RunUpdate(claim.Run.Id, claim.Run.ExperimentId!.Value, summary.Status)
        {
            Progress = summary.Progress,
            Latest = history.Points is [.., var point] ? point : null,
            Front = history.Fronts is [.., var front] ? front.Points : null,
        };
        return WriteFencedAsync(claim, new RunReport(summary, history.Points) { Latest = last }, row => row.End(summary), _ => feed.Publish(last), dropsFrames: true);
    }

    public void Forget(RunClaim claim) => ImmutableInterlocked.Update(ref claims, all => all.Remove(claim));

    public void AnnounceDeleted(long runId, long experimentId)
    {
        Tell(runId, null);
        feed.Publish(new RunUpdate(runId, experimentId, RunStatus.Cancelled) { IsDeleted = true });
    }

    public void Announce(RunRow row)
    {
        Tell(row.Id, row);
        if (row.Status != RunStatus.Running || feed.Latest(row.Id) is null)
        {
            feed.Publish(new RunUpdate(row.Id, row.ExperimentId, row.Status));
        }
    }

    private void Tell(long runId, RunRow? row)
    {
        foreach (var claim in claims.Where(claim => claim.Run.Id == runId))
        {
            claim.IsDeleted |= row is null;
            claim.Follow(row);
        }
    }

    private Task<List<RunRow>> WriteAsync(Func<GomeaDbContext, Task<List<RunRow>>> change, Action<RunRow>? announce = null) => writer.WriteAsync(
        async database =>
        {
            var rows = await change(database);
            await NewsRelay.SendAsync(database, rows.Select(row => (row.Id, row.ExperimentId)));
            return rows;
        },
        rows => rows.ForEach(announce ?? Announce));

    // Writers take turns, so no other attempt can begin between the check and the commit.
    private async Task<bool> WriteFencedAsync(RunClaim claim, RunReport? report, Action<RunRow> change, Action<RunRow> announce, bool dropsFrames = false)
    {
        var (id, attempt) = (claim.Run.Id, claim.Attempt);
        var (points, frames) = (report is null ? null : HistoryRow.Pack(report.Points), report?.Frames is null ? null : HistoryRow.Pack(report.Frames));
        var rows = await WriteAsync(
            async database =>
            {
                if (await database.Runs.SingleOrDefaultAsync(run => run.Id == id && run.Attempt == attempt && run.Status == RunStatus.Running) is not { } row)
                {
                    return [];
                }

                if (report is not null)
                {
                    row.Record(report.Summary);
                    var latest = report.Latest is not null && database.Database.IsNpgsql() ? HistoryRow.Pack(report.Latest) : null;
                    await StoreAsync(database, new HistoryRow { RunId = id, Points = points!, Latest = latest, Frames = frames }, dropsFrames);
                }

                if (report?.HasNewCheckpoint == true)
                {
                    row.NoteCheckpoint();
                }

                change(row);
                return [row];
            },
            announce);
        if (rows.Count == 0)
        {
            claim.Follow(null);
        }

        return rows.Count > 0;
    }

    private static async Task StoreAsync(GomeaDbContext database, HistoryRow history, bool dropsFrames)
    {
        var updated = await database.Histories.Where(stored => stored.RunId == history.RunId).ExecuteUpdateAsync(set =>
        {
            set.SetProperty(stored => stored.Points, history.Points).SetProperty(stored => stored.Latest, history.Latest);
            if (dropsFrames || history.Frames is not null)
            {
                set.SetProperty(stored => stored.Frames, history.Frames);
            }
        });
        if (updated == 0)
        {
            database.Histories.Add(history);
        }
    }
}
