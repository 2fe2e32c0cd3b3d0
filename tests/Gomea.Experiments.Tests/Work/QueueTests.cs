using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Experiments.Work;
using static Gomea.Experiments.Results.RunStatus;

namespace Gomea.Experiments.Tests.Work;

/// <summary>What holds for the queue of one process and for that of a cluster alike.</summary>
public sealed class QueueTests : IDisposable
{
    internal const string Quick = "{ 'problems': { 'name': 'zdt1', 'dimension': 5 }, 'stop': { 'generations': 20 } }";
    internal const string Endless = "{ 'problems': { 'name': 'zdt1', 'dimension': 30 }, 'stop': { 'seconds': 1e6 } }";

    private readonly ScratchFolder data = new();

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Runs_start_in_the_order_that_the_queue_shows(bool inCluster)
    {
        await using var database = inCluster ? await TestDatabase.CreateAsync() : null;
        await using var backend = await Backend.StartAsync(data, database: database);
        var blocker = await backend.SubmitAsync(Endless);
        await backend.RunsWhenAsync(blocker, RunStatus.Running);
        foreach (var dimension in new[] { 3, 400, 5 })
        {
            await backend.SubmitAsync($"{{ 'problems': {{ 'name': 'sphere', 'dimension': {dimension} }}, 'seeds': [1, 2, 3], 'stop': {{ 'generations': 2 }} }}");
        }

        Assert.True(await backend.Workers.MoveAsync(4, toFront: true));
        Assert.True(await backend.Workers.MoveAsync(2, toFront: false));
        var last = await backend.SubmitAsync(Quick);
        Assert.Equal([(4L, 3), (3L, 3), (2L, 3), (last, 1)], (await backend.Workers.QueueAsync()).Select(entry => (entry.ExperimentId, entry.QueuedRuns)));
        await backend.Experiments.CancelAsync(blocker);
        await backend.RunsWhenAsync(last, Completed);

        var runs = (await backend.Experiments.ListRunsAsync(new RunQuery())).Items;
        Assert.Equal([1L, 8, 9, 10, 5, 6, 7, 2, 3, 4, 11], runs.OrderBy(run => run.FinishedAt ?? DateTime.MaxValue).Select(run => run.Id));
        Assert.False(await backend.Workers.MoveAsync(4, toFront: true));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_run_waits_for_memory_and_keeps_its_place(bool inCluster)
    {
        await using var database = inCluster ? await TestDatabase.CreateAsync() : null;
        await QueueAsync(database, (Endless, 6), (Endless, 6), (Quick, 1));
        await using var backend = await Backend.StartAsync(data, database: database, adjust: settings => settings with { ConcurrentRuns = 2, Worker = new() { MemoryGb = 10 } });
        var first = (await backend.RunWhenAsync(1, run => run.Seconds > 1))!;

        Assert.Equal([2, 3], (await backend.Workers.QueueAsync()).Select(entry => entry.ExperimentId));
        Assert.StartsWith("Waits for memory: it needs about 6.0 GB", (await backend.Workers.QueueAsync())[0].Reason, StringComparison.Ordinal);
        Assert.Equal(6e9, Assert.Single(await backend.Workers.ListAsync()).ReservedMemoryBytes);
        Assert.Null(await backend.Workers.RefusalAsync([first], default));
        Assert.Contains("needs about 11.0 GB of memory, and runs may take 10.0 GB", await backend.Workers.RefusalAsync([first with { MemoryBytes = 11_000_000_000 }], default), StringComparison.Ordinal);
        await backend.Experiments.CancelAsync(1);
        await backend.RunsWhenAsync(3, Completed);
        await backend.RunsWhenAsync(2, RunStatus.Running);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stale_attempt_cannot_write_and_a_run_that_keeps_crashing_without_a_checkpoint_fails(bool inCluster)
    {
        await using var database = inCluster ? await TestDatabase.CreateAsync() : null;
        await using var backend = await Backend.StartAsync(data, withWorker: false, database: database);
        var ledger = backend.Get<RunLedger>();
        var id = await backend.SubmitAsync(Quick);
        async Task<RunClaim> CrashAsync(bool afterCheckpoint)
        {
            var claim = (await backend.Get<RunWorker>().ClaimAsync(run => true))!;
            Assert.True(await ledger.RecordAsync(claim, new RunReport(claim.Run, []) { HasNewCheckpoint = afterCheckpoint }));
            await ledger.ChangeAsync(run => true, run => run.Recover());
            ledger.Forget(claim);
            return claim;
        }

        var stale = await CrashAsync(afterCheckpoint: false);
        var history = new RunHistory([new HistoryPoint(1, 1, 1)], []);
        Assert.True(stale.IsStale);
        Assert.False(await ledger.RecordAsync(stale, new RunReport(stale.Run with { Evaluations = 1 }, history.Points)));
        await CrashAsync(afterCheckpoint: false);
        await CrashAsync(afterCheckpoint: true);
        await CrashAsync(afterCheckpoint: false);
        Assert.False(await ledger.EndAsync(stale, stale.Run with { Status = Completed }, history));
        Assert.Equal((Queued, 0), (await backend.Experiments.GetRunAsync(1)) is { } run ? (run.Status, run.Evaluations) : default);
        Assert.Empty((await backend.Results.GetHistoryAsync(1)).Points);
        await CrashAsync(afterCheckpoint: false);

        Assert.Contains("stopped abruptly 3 times", (await backend.RunsWhenAsync(id, Failed))[0].Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_queued_run_that_no_longer_fits_the_machine_fails_with_the_reason()
    {
        await QueueAsync(null, (Quick, 11), (Quick, 1));
        await using var backend = await Backend.StartAsync(data, adjust: settings => settings with { Worker = new() { MemoryGb = 10 } });
        await backend.RunsWhenAsync(2, Completed);

        Assert.Contains("runs may take 10.0 GB", (await backend.RunsWhenAsync(1, Failed))[0].Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_paused_run_shows_and_delivers_what_it_found_after_a_restart(bool lostItsWorker)
    {
        await using (var first = await Backend.StartAsync(data))
        {
            await first.SubmitAsync(Endless);
            await Eventually.ReadAsync(() => first.Results.GetHistoryAsync(1), history => history.Points.Count > 2);
            await first.Experiments.PauseAsync(1);
            await first.RunsWhenAsync(1, Paused);
        }

        if (lostItsWorker)
        {
            await using var idle = await Backend.StartAsync(data, withWorker: false);
            await idle.Get<RunLedger>().ChangeAsync(run => true, run =>
            {
                run.Resume();
                run.Begin("gone");
                run.Pause();
                run.Recover();
            });
        }

        await using var backend = await Backend.StartAsync(data);
        var paused = (await backend.RunsWhenAsync(1, Paused))[0];
        var shown = await backend.Results.GetHistoryAsync(1, withFronts: true);
        await backend.Experiments.CancelAsync(1);
        var cancelled = (await backend.RunsWhenAsync(1, Cancelled))[0];

        Assert.Equal((paused.Generations, paused.Igd), (cancelled.Generations, cancelled.Igd));
        Assert.Equal(paused.Generations, shown.Points[^1].Generations);
        Assert.Equal(paused.Generations, shown.Fronts[^1].Generations);
        Assert.Equal(30, (await backend.Results.GetSolutionAsync(1, null)).Variables.Length);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    public async Task A_full_disk_holds_work_until_there_is_room_and_loses_nothing(double? checkpointSeconds)
    {
        using var bench = new Bench();
        var disk = new FillingDisk(new FileBlobStore(data.Root)) { IsFull = true };
        await using var backend = await Backend.StartAsync(data, blobs: disk, adjust: settings => settings with { CheckpointSeconds = checkpointSeconds });
        var (first, second) = (await backend.SubmitAsync(Quick), await backend.SubmitAsync(Quick));

        Assert.Equal(StoreOutage.FullDisk, await Eventually.ReadAsync(() => backend.Workers.HoldAsync(), reason => reason is not null));
        Assert.Equal(WorkerState.Held, Assert.Single(await backend.Workers.ListAsync()).State);
        Assert.Equal((second, true), (await backend.Workers.QueueAsync()).Select(entry => (entry.ExperimentId, entry.IsBlocked)).Single());
        disk.IsFull = false;
        await backend.RunsWhenAsync(second, Completed);

        Assert.Equal(bench.Run(Quick).Result!.Rows[0].Variables, (await backend.Results.GetSolutionAsync(first, 0)).Variables);
        Assert.Null(await backend.Workers.HoldAsync());
    }

    private async Task QueueAsync(TestDatabase? database, params (string Experiment, long Gigabytes)[] runs)
    {
        await using var idle = await Backend.StartAsync(data, withWorker: false, database: database);
        foreach (var (experiment, gigabytes) in runs)
        {
            var id = await idle.SubmitAsync(experiment);
            await idle.Get<RunLedger>().ChangeAsync(run => run.ExperimentId == id, run => run.Record(run.ToSummary() with { MemoryBytes = gigabytes * 1_000_000_000 }));
        }
    }

    private sealed class FillingDisk(IBlobStore files) : IBlobStore
    {
        private const int NoSpace = 28;

        public bool IsFull { get; set; }

        public string LocalRoot => files.LocalRoot;

        public BlobWriter Create(string key) => IsFull ? throw new IOException("No space left on device", NoSpace) : files.Create(key);

        public void Append(string key, ReadOnlyMemory<byte> bytes) => files.Append(key, bytes);

        public Stream? Open(string key) => files.Open(key);

        public IReadOnlyList<BlobInfo> Keys(string prefix) => files.Keys(prefix);

        public string? LocalFolder(string prefix) => files.LocalFolder(prefix);

        public void Delete(string keyOrPrefix) => files.Delete(keyOrPrefix);

        public IBlobStore Fenced(long runId, int attempt) => this;
    }
}
