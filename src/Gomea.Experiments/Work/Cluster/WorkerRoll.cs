using Gomea.Experiments.Store;
using Microsoft.EntityFrameworkCore;
using Quartz;

namespace Gomea.Experiments.Work.Cluster;

/// <summary>The rows in which workers say what they offer. Whether one is alive is for Quartz to say.</summary>
internal sealed class WorkerRoll(IDbContextFactory<GomeaDbContext> contexts)
{
    private static readonly TimeSpan Remembered = TimeSpan.FromDays(1);

    /// <summary>A lost worker is listed for a day, or until one of its name is alive.</summary>
    public async Task<IReadOnlyList<(WorkerRow Worker, bool IsAlive)>> ReadAsync(IScheduler scheduler, CancellationToken cancellation)
    {
        var since = DateTime.UtcNow - Remembered;
        var rows = await contexts.ReadAsync(database => database.Workers.Where(row => row.SeenAt > since).OrderBy(row => row.Name).ThenBy(row => row.StartedAt).ToListAsync(cancellation));
        var alive = (await scheduler.QueryClusterNodes(cancellation)).Where(node => node.State != ClusterNodeState.Failed).Select(node => node.InstanceId).ToHashSet();
        return [.. rows.Where(row => alive.Contains(row.Id) || !rows.Exists(later => later.Name == row.Name && later.StartedAt > row.SeenAt)).Select(row => (row, alive.Contains(row.Id)))];
    }

    public async Task JoinAsync(WorkerRow worker)
    {
        var since = DateTime.UtcNow - Remembered;
        await contexts.ReadAsync(database => database.Workers.Where(row => row.SeenAt < since).ExecuteDeleteAsync());
        await UpdateAsync(worker);
    }

    // Outside the writers' turns, since nobody else writes this row.
    public async Task UpdateAsync(WorkerRow worker)
    {
        await using var database = await contexts.CreateDbContextAsync();
        if (await database.Workers.Where(row => row.Id == worker.Id).ExecuteUpdateAsync(set => set.SetProperty(row => row.Hold, worker.Hold).SetProperty(row => row.SeenAt, worker.SeenAt)) == 0)
        {
            database.Workers.Add(worker);
            await database.SaveChangesAsync();
        }
    }

    public Task LeaveAsync(string id) => contexts.ReadAsync(database => database.Workers.Where(row => row.Id == id).ExecuteDeleteAsync());
}
