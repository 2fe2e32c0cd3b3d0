using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Store;
using Gomea.Experiments.Work;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Services;

internal enum WorkerState
{
    Idle,
    Busy,

    /// <summary>Its disk is full, or it cannot write to the store.</summary>
    Held,

    /// <summary>It fell silent without saying that it stops.</summary>
    Lost,
}

/// <param name="ReservedMemoryBytes">What its runs are estimated to take, of the <paramref name="MemoryBytes"/> that they may.</param>
/// <param name="Reason">Why it is held.</param>
internal sealed record WorkerSummary(
    string Name,
    WorkerState State,
    string? Reason,
    int Threads,
    int ConcurrentRuns,
    long MemoryBytes,
    long ReservedMemoryBytes,
    IReadOnlyList<string> Devices,
    IReadOnlyList<string> Programs,
    DateTime StartedAt,
    DateTime SeenAt,
    IReadOnlyList<RunSummary> Runs);

/// <summary>An experiment with queued runs.</summary>
/// <param name="MemoryBytes">The estimate for the largest of them.</param>
/// <param name="IsBlocked">Whether some wait for more than their turn.</param>
internal sealed record QueueEntry(long ExperimentId, string Name, int QueuedRuns, long MemoryBytes, bool IsBlocked, string Reason);

/// <summary>What the Workers page and its routes show and do.</summary>
internal sealed class WorkerService(IRunQueue queue, RunLedger ledger, RunWorker own, WorkHold hold, IDbContextFactory<GomeaDbContext> contexts, ServerSettings settings)
{
    public bool IsCluster { get; } = settings.Postgres is not null;

    public async Task<IReadOnlyList<WorkerSummary>> ListAsync(CancellationToken cancellation = default)
    {
        var workers = await queue.WorkersAsync(cancellation);
        var running = (await contexts.ReadAsync(database => database.Runs.Where(run => run.Status == RunStatus.Running).OrderBy(run => run.Id)
            .Select(run => new { Row = run, run.Experiment.Name }).ToListAsync(cancellation))).ToLookup(run => run.Row.Worker, run => run.Row.ToSummary(run.Name));
        return
        [
            .. from each in workers
               let worker = each.Worker
               let runs = running[worker.Id].ToList()
               let state = !each.IsAlive ? WorkerState.Lost : worker.Hold is not null ? WorkerState.Held : runs.Count > 0 ? WorkerState.Busy : WorkerState.Idle
               select new WorkerSummary(
                   worker.Name, state, each.IsAlive ? worker.Hold : null, worker.Threads, worker.ConcurrentRuns, worker.MemoryBytes, runs.Sum(run => run.MemoryBytes ?? 0),
                   worker.Devices, worker.Programs, worker.StartedAt, worker.SeenAt, runs),
        ];
    }

    /// <summary>In the order in which the experiments' next runs stand.</summary>
    public async Task<IReadOnlyList<QueueEntry>> QueueAsync(CancellationToken cancellation = default)
    {
        var kinds = await contexts.ReadAsync(database => database.Runs.Where(run => run.Status == RunStatus.Queued)
            .GroupBy(run => new { run.ExperimentId, run.Experiment.Name, run.Device, run.Program, run.MemoryBytes, run.Request })
            .Select(same => new { same.Key, Count = same.Count(), Position = same.Min(run => run.Position), Id = same.Min(run => run.Id) })
            .OrderBy(kind => kind.Position).ThenBy(kind => kind.Id).ToListAsync(cancellation));
        if (kinds.Count == 0)
        {
            return [];
        }

        var workers = (await queue.WorkersAsync(cancellation)).Where(each => each.IsAlive).Select(each => each.Worker).ToList();
        var reserved = (await contexts.ReadAsync(database =>
            database.Runs.Where(run => run.Status == RunStatus.Running).Select(run => new { run.Worker, run.MemoryBytes }).ToListAsync(cancellation))).ToLookup(run => run.Worker, run => run.MemoryBytes);
        return
        [
            .. from experiment in kinds.GroupBy(kind => (kind.Key.ExperimentId, kind.Key.Name))
               let needs = experiment.Select(kind => new RunNeeds(kind.Key.Device, kind.Key.Program, kind.Key.MemoryBytes)).ToList()
               let obstacle = needs.Select(each => Obstacle(each, workers)).FirstOrDefault(found => found is not null)
               let turn = experiment.First().Key.Request == RunRequest.Cancel ? "Cancelled. The next free worker collects what it had found; cancel again to drop that." : Turn(needs[0], workers, reserved)
               select new QueueEntry(experiment.Key.ExperimentId, experiment.Key.Name, experiment.Sum(kind => kind.Count), needs.Max(each => each.MemoryBytes), obstacle is not null, obstacle ?? turn),
        ];
    }

    /// <summary>What holds up this server or one of the workers, or null. It names no machine.</summary>
    public async Task<string?> HoldAsync(CancellationToken cancellation = default)
    {
        try
        {
            return hold.Reason ?? (IsCluster && (await queue.WorkersAsync(cancellation)).FirstOrDefault(each => each is { IsAlive: true, Worker.Hold: not null }).Worker is { } held
                ? $"A worker is held up. {held.Hold}"
                : null);
        }
        catch (Exception exception) when (StoreOutage.Describe(exception) is { } outage)
        {
            return outage;
        }
    }

    /// <summary>Runs that are under way go on. False if the experiment has no unfinished runs.</summary>
    public async Task<bool> MoveAsync(long experimentId, bool toFront)
    {
        var isMoved = await ledger.MoveAsync(experimentId, toFront);
        queue.Notify();
        return isMoved;
    }

    /// <summary>Why one of these runs is too large for every worker that could otherwise take it, or null. Without such a worker it may wait for one.</summary>
    public async Task<string?> RefusalAsync(IEnumerable<RunSummary> runs, CancellationToken cancellation)
    {
        var workers = IsCluster ? (await queue.WorkersAsync(cancellation)).Select(each => each.Worker).ToList() : null;
        long? Most(RunSummary run) => workers is null ? own.MemoryBytes : workers.Where(RunNeeds.Of(RunRow.Plan(run)).HasMeans).Max(worker => (long?)worker.MemoryBytes);
        return runs.DistinctBy(run => (run.Problem, run.Algorithm)).Select(run => Most(run) is { } most ? MemoryBudget.Refusal(run, most) : null).FirstOrDefault(refusal => refusal is not null);
    }

    private static string Turn(RunNeeds needs, List<WorkerRow> workers, ILookup<string?, long> reserved) =>
        workers.FindAll(worker => needs.AreMetBy(worker) && reserved[worker.Id].Count() < worker.ConcurrentRuns) is { Count: > 0 } free
        && free.TrueForAll(worker => reserved[worker.Id].Sum() + needs.MemoryBytes > worker.MemoryBytes)
            ? $"Waits for memory: it needs about {MemoryBudget.Text(needs.MemoryBytes)} beside the runs that are under way."
            : "Waits for its turn.";

    // The one worker of a single process takes every run, and fails those that it lacks the means for.
    private string? Obstacle(RunNeeds needs, List<WorkerRow> workers) => !IsCluster ? hold.Reason
        : needs.Obstacle(workers) ?? (workers.FindAll(needs.AreMetBy) is var able && able.TrueForAll(worker => worker.Hold is not null) ? able[0].Hold : null);
}
