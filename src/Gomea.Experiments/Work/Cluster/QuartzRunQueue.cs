using System.Diagnostics;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Quartz;

namespace Gomea.Experiments.Work.Cluster;

/// <summary>This process as a node of Quartz's cluster, which gives each job to one node and notices the nodes that die.</summary>
internal sealed class QuartzRunQueue(
    RunLedger ledger, RunWorker worker, WorkHold hold, IDbContextFactory<GomeaDbContext> contexts, ServerSettings settings, ILoggerFactory logs) : BackgroundService, IRunQueue
{
    private const int MostGroups = 1000;

    private static readonly TimeSpan LeastRest = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan MostRest = TimeSpan.FromSeconds(1);

    // A node whose places are all held by the same runs can take no job, and its runs need the processor.
    private static readonly TimeSpan BusyRest = TimeSpan.FromSeconds(4);

    private readonly Doorbell news = new();
    private readonly WorkerRoll roll = new(contexts);
    private readonly TaskCompletionSource<(IScheduler Scheduler, JobKeeper Keeper)> started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private WorkerRow? offer;
    private CancellationToken stopping;

    public void Notify() => news.Ring();

    public async Task<IReadOnlyList<(WorkerRow Worker, bool IsAlive)>> WorkersAsync(CancellationToken cancellation) =>
        started.Task.IsCompleted && !stopping.IsCancellationRequested ? await roll.ReadAsync((await started.Task).Scheduler, cancellation) : [];

    /// <summary>Returns once the node is in the cluster.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        offer = settings.Worker.Enabled ? worker.Describe() : null;
        await base.StartAsync(cancellationToken);
        await await Task.WhenAny(started.Task, ExecuteTask!).WaitAsync(cancellationToken);
    }

    /// <summary>The groups of the runs that this node can start now. One that must wait for memory keeps its place before the later ones.</summary>
    public async Task<IReadOnlyList<string>> AdmittedGroupsAsync(CancellationToken cancellation)
    {
        if (offer is null || hold.Reason is not null || stopping.IsCancellationRequested)
        {
            return [];
        }

        var first = await contexts.ReadAsync(database => Ticket.FirstAsync(database, 1, cancellation));
        var free = worker.FreeBytes;
        return [.. first.Where(ticket => ticket.Needs.AreMetBy(offer)).TakeWhile(ticket => ticket.MemoryBytes <= free).Take(MostGroups).Select(ticket => ticket.Group)];
    }

    /// <summary>Does a job. If its run is still queued afterwards, it gets a new one.</summary>
    public async Task RunAsync(string job, bool isRecovery)
    {
        var (id, position) = Ticket.Read(job);
        RunClaim? claim = null;
        await hold.RetryAsync(
            async () =>
            {
                if (isRecovery)
                {
                    await (await started.Task).Keeper.RecoverAsync(stopping);
                }

                claim = await worker.ClaimAsync(run => run.Id == id && run.Position == position, run => !stopping.IsCancellationRequested && RunNeeds.Of(run).AreMetBy(offer!));
            },
            stopping);
        if (claim is not null)
        {
            await worker.RunAsync(claim, stopping);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        stopping = stoppingToken;
        await using var factory = QuartzSetup.Build(settings.Postgres!, worker, this, logs);
        var scheduler = await factory.GetScheduler(stoppingToken);
        var keeper = new JobKeeper(scheduler, ledger, contexts);
        await scheduler.Start(stoppingToken);
        if (offer is not null)
        {
            await roll.JoinAsync(offer);
        }

        started.SetResult((scheduler, keeper));
        await Task.WhenAll(KeepJobsAsync(keeper), KeepRollAsync());
        await Task.WhenAny(scheduler.Shutdown(waitForJobsToComplete: true, CancellationToken.None).AsTask(), Task.Delay(RunAttempt.Grace * 1.5, CancellationToken.None));
        await hold.RetryAsync(() => roll.LeaveAsync(worker.Id), stoppingToken);
    }

    private async Task KeepJobsAsync(JobKeeper keeper)
    {
        while (!stopping.IsCancellationRequested)
        {
            var hasMore = false;
            await hold.RetryAsync(async () => hasMore = await keeper.StepAsync(stopping), stopping);
            if (!hasMore)
            {
                await RestAsync();
            }
        }
    }

    private async Task RestAsync()
    {
        var (claims, began) = (ledger.Claims, Stopwatch.GetTimestamp());
        await Task.Delay(LeastRest, CancellationToken.None);
        while (!await news.WaitAsync(MostRest - LeastRest, stopping) && !stopping.IsCancellationRequested)
        {
            if (worker.HasPlace || !claims.SequenceEqual(ledger.Claims) || Stopwatch.GetElapsedTime(began) >= BusyRest)
            {
                return;
            }
        }
    }

    private async Task KeepRollAsync()
    {
        while (offer is not null && !stopping.IsCancellationRequested)
        {
            await Task.Delay(2 * MostRest, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await hold.RetryAsync(() => roll.UpdateAsync(worker.Describe()), stopping);
        }
    }
}
