using System.Collections.Concurrent;
using System.Linq.Expressions;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Catalog.External;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Resuming;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Gomea.Optimization;
using Microsoft.Extensions.Logging;

namespace Gomea.Experiments.Work;

/// <summary>This process as a place for runs: what it offers, whether it has room, and the runs that it is at.</summary>
internal sealed class RunWorker(
    RunLedger ledger, RunPlanner planner, ExperimentCatalog catalog, RunFeed feed, IBlobStore blobs, WorkHold hold, ServerSettings settings, ILogger<RunWorker> log) : IDisposable
{
    private static readonly Func<ILogger, long, long?, int, string, IDisposable?> LogScope =
        LoggerMessage.DefineScope<long, long?, int, string>("Run {RunId} of experiment {ExperimentId}, attempt {Attempt} on {Worker}");

    private readonly ConcurrentDictionary<long, LiveRun> running = new();
    private readonly SemaphoreSlim claiming = new(1);
    private readonly DateTime startedAt = DateTime.UtcNow;

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public string Name { get; } = settings.Worker.CheckName();

    public long MemoryBytes { get; } = settings.Worker.CheckMemory();

    public int Places => Math.Max(1, settings.ConcurrentRuns);

    public bool HasPlace => ledger.Claims.Count < Places;

    public long FreeBytes => MemoryBytes - ledger.Claims.Sum(claim => claim.Run.MemoryBytes ?? 0);

    /// <summary>The first call may load the GPU drivers. A row that reaches the database never says that this is lost.</summary>
    public WorkerRow Describe()
    {
        var named = settings.Postgres is null ? null : settings.Worker.CheckDevices();
        var absence = planner.Devices.Devices.Absence;
        return new WorkerRow
        {
            Id = Id,
            Name = Name,
            Threads = settings.ThreadsPerRun * Places,
            ConcurrentRuns = Places,
            MemoryBytes = MemoryBytes,
            Devices = named is null ? (absence is null ? ["cpu", "gpu", "emulated"] : ["cpu", "emulated"])
                : named.Contains("gpu") && absence is not null ? throw new InputException($"The worker cannot offer 'gpu'. {absence}") : [.. named],
            Programs = [.. catalog.Problems.OfType<ExternalEntry>().SelectMany(entry => entry.Programs.Keys)],
            Hold = hold.Reason is var reason && reason == StoreOutage.LostDatabase && settings.Postgres is not null ? null : reason,
            StartedAt = startedAt,
            SeenAt = DateTime.UtcNow,
        };
    }

    /// <summary>The history of a run that is in memory and has one, or null.</summary>
    public RunHistory? HistoryOf(long runId) => running.GetValueOrDefault(runId)?.History is { Points.Count: > 0 } history ? history : null;

    /// <summary>Takes the first of the selected runs in the queue, if there is room for it. The claim must go to <see cref="RunAsync"/>.</summary>
    public async Task<RunClaim?> ClaimAsync(Expression<Func<RunRow, bool>> selection, Func<RunRow, bool>? admit = null)
    {
        await claiming.WaitAsync();
        try
        {
            return await ledger.ClaimAsync(selection, Id, run => run.MemoryBytes <= FreeBytes && admit?.Invoke(run) != false);
        }
        finally
        {
            claiming.Release();
        }
    }

    /// <summary>Returns once the run has ended, is given back, or is no longer this worker's.</summary>
    public async Task RunAsync(RunClaim claim, CancellationToken stopping)
    {
        var id = claim.Run.Id;
        using var scope = LogScope(log, id, claim.Run.ExperimentId, claim.Attempt, Name);
        var fenced = blobs.Fenced(id, claim.Attempt);
        var checkpoints = new Checkpoints(fenced, ResultBlobs.CheckpointsOf(id), claim.Attempt) { Interval = settings.CheckpointInterval };
        var run = running[id] = new LiveRun(claim.Run, new Runner(claim.Run, planner, settings.ThreadsPerRun) { Checkpoints = checkpoints }, feed);
        try
        {
            using var attempt = new RunAttempt(claim, run, new ResultBlobs(fenced, id, claim.Attempt), ledger, hold, log, stopping) { IsShared = settings.Postgres is not null };
            await attempt.RunAsync();

            // Files have no fence, and here only its deletion takes a run from its worker.
            if (claim.IsDeleted && settings.Postgres is null)
            {
                await hold.RetryAsync(() => Task.Run(() => ResultBlobs.DeleteRun(blobs, id), CancellationToken.None), stopping);
            }
        }
        finally
        {
            running.TryRemove(KeyValuePair.Create(id, run));
            ledger.Forget(claim);
        }
    }

    public void Dispose() => claiming.Dispose();
}
