using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Gomea.Optimization;
using Microsoft.Extensions.Hosting;

namespace Gomea.Experiments.Work;

/// <summary>Gives out the queued rows in their order, within the one process that owns the database.</summary>
internal sealed class DatabaseRunQueue(RunLedger ledger, RunWorker worker, WorkHold hold, ServerSettings settings) : BackgroundService, IRunQueue
{
    private readonly Doorbell news = new();

    public void Notify() => news.Ring();

    public Task<IReadOnlyList<(WorkerRow Worker, bool IsAlive)>> WorkersAsync(CancellationToken cancellation) =>
        Task.Run<IReadOnlyList<(WorkerRow, bool)>>(() => [(worker.Describe(), true)], cancellation);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        if (!settings.Worker.Enabled)
        {
            throw new InputException("A server without a worker needs PostgreSQL, through which other workers get its runs. Name a database with --database.");
        }

        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await hold.RetryAsync(() => ledger.ChangeAsync(run => run.Status == RunStatus.Running, run => run.Recover()), stoppingToken);
        List<Task> running = [];
        while (!stoppingToken.IsCancellationRequested)
        {
            RunClaim? claim = null;
            var isHeld = hold.Reason is not null;
            if (!isHeld)
            {
                await hold.RetryAsync(async () => claim = await ClaimAsync(), stoppingToken);
            }

            running.RemoveAll(run => run.IsCompleted);
            if (claim is null)
            {
                await news.WaitAsync(isHeld ? WorkHold.RetryDelay : Timeout.InfiniteTimeSpan, stoppingToken);
            }
            else
            {
                running.Add(RunAsync(claim, stoppingToken));
            }
        }

        await Task.WhenAll(running);
    }

    // A run that does not fit beside the running ones keeps its place, so that smaller ones cannot pass it for ever.
    private async Task<RunClaim?> ClaimAsync()
    {
        var budget = worker.MemoryBytes;
        if (!worker.HasPlace)
        {
            return null;
        }

        if (await worker.ClaimAsync(run => run.MemoryBytes <= budget) is { } claim)
        {
            return claim;
        }

        await ledger.ChangeAsync(run => run.Status == RunStatus.Queued && run.MemoryBytes > budget, run => run.Fail(MemoryBudget.Refusal(run.ToSummary(), budget)!));
        return null;
    }

    private async Task RunAsync(RunClaim claim, CancellationToken stopping)
    {
        await worker.RunAsync(claim, stopping);
        Notify();
    }
}
