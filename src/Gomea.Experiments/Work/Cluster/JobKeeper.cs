using Gomea.Experiments.Results;
using Gomea.Experiments.Store;
using Microsoft.EntityFrameworkCore;
using Quartz;

namespace Gomea.Experiments.Work.Cluster;

/// <summary>
/// Keeps Quartz's jobs and the runs' rows in step. It compares the two and remembers nothing that matters, so every node does
/// it, and a node may die at any point.
/// </summary>
internal sealed class JobKeeper(IScheduler scheduler, RunLedger ledger, IDbContextFactory<GomeaDbContext> contexts)
{
    // Only the front of the queue has jobs, so that a long one is submitted, moved and cancelled at once.
    private const int JobsOfEachKind = 64;
    private const int MostInBatch = 32;

    private static readonly TimeSpan LongestClaim = TimeSpan.FromSeconds(15);

    private readonly HashSet<string> replacedFirings = [];

    /// <summary>Quartz takes the firings from a node that has fallen silent. Their runs return to their places in the queue.</summary>
    public async Task<IReadOnlyList<FireInstance>> RecoverAsync(CancellationToken cancellation)
    {
        // A firing begins before its attempt and ends after it, hence the order of these steps.
        var running = await contexts.ReadAsync(database =>
            database.Runs.Where(run => run.Status == RunStatus.Running).Select(run => new { run.Id, run.Attempt, run.Worker }).ToListAsync(cancellation));
        var firings = (await scheduler.QueryFireInstances(new FireInstanceQuery { State = null, Take = PagedQuery.All }, cancellation)).Items;
        foreach (var lost in running.Where(run => !firings.Any(firing => firing.SchedulerInstanceId == run.Worker && Ticket.Read(JobOf(firing)).RunId == run.Id)))
        {
            await ledger.ChangeAsync(run => run.Id == lost.Id && run.Attempt == lost.Attempt && run.Status == RunStatus.Running, run => run.Recover());
        }

        return firings;
    }

    /// <returns>Whether there is more to do.</returns>
    public async Task<bool> StepAsync(CancellationToken cancellation)
    {
        var firings = await RecoverAsync(cancellation);
        var triggers = (await scheduler.QueryTriggers(new TriggerQuery { Take = PagedQuery.All }, cancellation)).Items;
        var tickets = await contexts.ReadAsync(database => Ticket.FirstAsync(database, JobsOfEachKind, cancellation));
        var jobs = triggers.Select(trigger => trigger.JobKey.Name).ToHashSet();
        var wanted = tickets.ToDictionary(ticket => ticket.Name, ticket => ticket.Due);

        // A connection that breaks during a commit can leave a trigger fired that no node knows of.
        replacedFirings.IntersectWith(firings.Select(firing => firing.FireInstanceId));
        var stuck = firings.Where(firing => wanted.ContainsKey(JobOf(firing)) && DateTimeOffset.UtcNow - firing.FireTimeUtc > LongestClaim && replacedFirings.Add(firing.FireInstanceId))
            .Select(JobOf).ToList();

        // Where a node dies between a firing and its claim, Quartz's trigger for the recovery stands behind the whole queue.
        stuck.AddRange(triggers.Where(trigger => trigger.State == TriggerState.Error || (wanted.TryGetValue(trigger.JobKey.Name, out var due) && trigger.NextFireTimeUtc > due.AddSeconds(1)))
            .Select(trigger => trigger.JobKey.Name));
        var outdated = await OutdatedAsync([.. jobs.Except(wanted.Keys).Except(firings.Select(JobOf))], cancellation);
        var missing = tickets.FindAll(ticket => !jobs.Contains(ticket.Name));
        await AddAsync(missing.Take(MostInBatch), cancellation);
        if (stuck.Concat(outdated).Take(2 * JobsOfEachKind).Select(name => new JobKey(name)).ToList() is { Count: > 0 } unwanted)
        {
            await scheduler.DeleteJobs(unwanted, cancellation);
        }

        return missing.Count > MostInBatch;
    }

    private static string JobOf(FireInstance firing) => firing.JobKey?.Name ?? firing.TriggerKey.Name;

    private async Task<IEnumerable<string>> OutdatedAsync(List<string> jobs, CancellationToken cancellation)
    {
        var ids = jobs.ConvertAll(name => Ticket.Read(name).RunId);
        var queued = ids.Count == 0 ? [] : await contexts.ReadAsync(database =>
            database.Runs.Where(run => ids.Contains(run.Id) && run.Status == RunStatus.Queued).Select(run => new { run.Id, run.Attempt, run.Position }).ToListAsync(cancellation));
        return jobs.Except(queued.Select(run => Ticket.NameOf(run.Id, run.Attempt, run.Position)));
    }

    private async Task AddAsync(IEnumerable<Ticket> tickets, CancellationToken cancellation)
    {
        try
        {
            if (tickets.ToDictionary(ticket => ticket.ToJob(), IReadOnlyCollection<ITrigger> (ticket) => [ticket.ToTrigger()]) is { Count: > 0 } jobs)
            {
                await scheduler.ScheduleJobs(jobs, cancellationToken: cancellation);
            }
        }
        catch (ObjectAlreadyExistsException)
        {
            // Another node was first.
        }
    }
}
