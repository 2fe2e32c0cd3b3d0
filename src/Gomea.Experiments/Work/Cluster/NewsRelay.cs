using System.Globalization;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Npgsql;

namespace Gomea.Experiments.Work.Cluster;

/// <summary>
/// Brings what other nodes do into this server's feed. A change names its runs in a PostgreSQL notification, which is sent
/// with its commit; the news itself is read from their rows.
/// </summary>
internal sealed class NewsRelay(ServerSettings settings, IDbContextFactory<GomeaDbContext> contexts, RunFeed feed, RunWorker worker, WorkHold hold) : BackgroundService
{
    private const string Channel = "gomea_runs";

    // A notification holds 8,000 bytes.
    private const int MostInMessage = 190;

    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(5);

    private DateTime heardAt = DateTime.UtcNow;

    /// <summary>Does nothing on SQLite.</summary>
    public static async Task SendAsync(GomeaDbContext database, IEnumerable<(long RunId, long ExperimentId)> runs)
    {
        foreach (var chunk in database.Database.IsNpgsql() ? runs.Chunk(MostInMessage) : [])
        {
            var message = string.Join(' ', chunk.Select(run => FormattableString.Invariant($"{run.RunId}:{run.ExperimentId}")));
            await database.Database.ExecuteSqlAsync($"SELECT pg_notify({Channel}, {message})");
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (settings.Postgres is not null && !stoppingToken.IsCancellationRequested)
        {
            try
            {
                await ListenAsync(stoppingToken);
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                hold.Set(this, exception);
                await Task.Delay(WorkHold.RetryDelay, stoppingToken);
            }
            catch (Exception)
            {
                // Stopping breaks off the wait, in one of several ways.
            }
        }
    }

    private async Task ListenAsync(CancellationToken stopping)
    {
        await using var connection = await settings.Postgres!.Unpooled(settings.Postgres.DatabaseName).OpenAsync(stopping);
        Dictionary<long, long> changed = [];
        connection.Notification += (_, notification) =>
        {
            foreach (var ids in notification.Payload.Split(' ').Select(pair => pair.Split(':')))
            {
                changed[long.Parse(ids[0], CultureInfo.InvariantCulture)] = long.Parse(ids[1], CultureInfo.InvariantCulture);
            }
        };
        await using var listen = new NpgsqlCommand($"LISTEN {Channel}", connection);
        await listen.ExecuteNonQueryAsync(stopping);

        // What was sent while nobody listened is lost.
        var since = heardAt - TimeSpan.FromMinutes(1);
        var missed = await contexts.ReadAsync(database =>
            database.Runs.Where(run => run.Status == RunStatus.Running || run.FinishedAt > since).Select(run => new { run.Id, run.ExperimentId }).ToListAsync(stopping));
        foreach (var (id, experimentId) in missed.Select(run => (run.Id, run.ExperimentId)).Concat(feed.Running.Select(update => (update.RunId, update.ExperimentId))))
        {
            changed[id] = experimentId;
        }

        hold.Clear(this);
        while (true)
        {
            await PublishAsync(changed, stopping);
            changed.Clear();
            heardAt = DateTime.UtcNow;
            await connection.WaitAsync(PingInterval, stopping);
            await Task.Delay(Gathering, stopping);

            // Any command takes in the notifications that wait, and shows a connection that has died.
            await listen.ExecuteNonQueryAsync(stopping);
        }
    }

    private async Task PublishAsync(Dictionary<long, long> changed, CancellationToken stopping)
    {
        foreach (var ids in changed.Keys.Chunk(MostInMessage))
        {
            var rows = await contexts.ReadAsync(database => database.Runs.Where(run => ids.Contains(run.Id))
                .Select(run => new { run.Id, run.Status, run.Worker, Latest = database.Histories.Where(history => history.RunId == run.Id).Select(history => history.Latest).FirstOrDefault() })
                .ToDictionaryAsync(run => run.Id, stopping));
            foreach (var id in ids)
            {
                if (!rows.TryGetValue(id, out var row))
                {
                    feed.Publish(new RunUpdate(id, changed[id], RunStatus.Cancelled) { IsDeleted = true });
                }
                else if (row.Worker != worker.Id || row.Status != RunStatus.Running || feed.Latest(id) is null)
                {
                    feed.Publish(row.Latest is not null && HistoryRow.Unpack<RunUpdate>(row.Latest) is var latest && latest.Status == row.Status ? latest : new RunUpdate(id, changed[id], row.Status));
                }
            }
        }
    }
}
