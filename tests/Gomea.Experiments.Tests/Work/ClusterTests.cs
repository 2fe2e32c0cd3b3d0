using Gomea.Experiments.Catalog;
using Gomea.Experiments.Catalog.Expensive;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Gomea.Experiments.Store.Postgres;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Experiments.Work;
using Microsoft.EntityFrameworkCore;
using static Gomea.Experiments.Results.RunStatus;
using static Gomea.Experiments.Tests.Work.QueueTests;

namespace Gomea.Experiments.Tests.Work;

/// <summary>Several nodes in one process, which share nothing but their database.</summary>
public sealed class ClusterTests : IDisposable
{
    private static readonly WorkerSettings None = new() { Enabled = false };

    private readonly ScratchFolder data = new();

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task Nodes_that_start_at_once_on_an_empty_database_do_each_run_once_with_the_undisturbed_result()
    {
        const string Batch = "{ 'problems': { 'name': 'zdt1', 'dimension': 5 }, 'seeds': [1, 2, 3, 4, 5, 6, 7, 8], 'stop': { 'generations': 20 } }";
        using var bench = new Bench();
        await using var database = await TestDatabase.CreateAsync();
        var nodes = await Task.WhenAll(new[] { None, new() { Name = "a" }, new() { Name = "b" } }.Select(worker => Task.Run(() => StartAsync(database.ConnectionString, worker))));
        await using Backend server = nodes[0], a = nodes[1], b = nodes[2];
        await server.RunsWhenAsync(await server.SubmitAsync(Batch), [.. Enumerable.Repeat(Completed, 8)]);

        Assert.Equal(bench.Run(Quick).Result!.Rows[1].Variables, (await server.Results.GetSolutionAsync(1, 1)).Variables);
        Assert.All(await RowsAsync(server), row => Assert.Equal(1, row.Attempt));
        Assert.Equal([("a", WorkerState.Idle), ("b", WorkerState.Idle)], (await server.Workers.ListAsync()).Select(worker => (worker.Name, worker.State)));
    }

    [Fact]
    public async Task A_run_goes_to_a_worker_with_its_device_and_its_program_and_says_why_it_waits_until_then()
    {
        Prerequisite.Program("sh");
        var programs = data["programs.json"];
        await File.WriteAllTextAsync(programs, """{ "programs": { "flat": { "command": ["sh", "-c", "while read id x; do echo $id 1; done"], "dimension": 2, "bounds": [0, 1] } } }""");
        var catalog = new MachineSettings { ProgramsFile = programs }.ApplyTo(ExperimentCatalog.Default);
        await using var database = await TestDatabase.CreateAsync();
        await using var server = await StartAsync(database.ConnectionString, None, catalog);
        var gpu = await server.SubmitAsync("{ 'problems': 'sphere', 'device': 'gpu' }");
        var emulated = await server.SubmitAsync("{ 'problems': { 'name': 'sphere', 'dimension': 4 }, 'device': 'emulated', 'stop': { 'generations': 1 } }");
        var external = await server.SubmitAsync("{ 'problems': 'external', 'stop': { 'evaluations': 3 } }");
        Assert.All(await server.Workers.QueueAsync(), entry => Assert.StartsWith("No worker is running", entry.Reason, StringComparison.Ordinal));

        await using var plain = await StartAsync(database.ConnectionString, new() { Devices = "cpu" });
        await server.RunsWhenAsync(await server.SubmitAsync(Quick), Completed);
        Assert.Equal(
            ["No worker offers a GPU.", "No worker offers the emulated device.", "No worker that offers the CPU has the program 'flat'."],
            (await server.Workers.QueueAsync()).Where(entry => entry.IsBlocked).Select(entry => entry.Reason));

        await using var equipped = await StartAsync(database.ConnectionString, new() { Devices = "emulated,cpu" }, catalog);
        Assert.Equal("emulated", (await server.RunsWhenAsync(emulated, Completed))[0].Device);
        await server.RunsWhenAsync(external, Completed);
        var (one, other) = (plain.Get<RunWorker>().Id, equipped.Get<RunWorker>().Id);
        Assert.Equal([null, other, other, one], (await RowsAsync(server)).Select(row => row.Worker));
        Assert.Equal(gpu, Assert.Single(await server.Workers.QueueAsync()).ExperimentId);
    }

    [Fact]
    public async Task A_run_on_another_node_is_watched_paused_resumed_cancelled_and_deleted()
    {
        await using var database = await TestDatabase.CreateAsync();
        await using var server = await StartAsync(database.ConnectionString, None);
        await using var worker = await StartAsync(database.ConnectionString, new());
        using var watch = server.Get<RunFeed>().Watch();
        await using var news = watch.ReadAllAsync().SelectMany(updates => updates).GetAsyncEnumerator();
        async Task<RunUpdate> HearAsync(Func<RunUpdate, bool> wanted) => await Eventually.ReadAsync(async () => await news.MoveNextAsync() ? news.Current : null!, wanted).WaitAsync(TimeSpan.FromMinutes(2));

        var id = await server.SubmitAsync(Endless);
        var heard = await HearAsync(update => update.Front is { Count: > 0 });
        var live = await server.Results.GetHistoryAsync(1, withFronts: true);
        Assert.True(live.Points[^1].Generations >= heard.Latest!.Generations);
        Assert.True(live.Fronts.Count > 1 && live.Fronts[^1].Generations >= heard.Latest.Generations);
        Assert.Equal(1, Assert.Single(Assert.Single(await server.Workers.ListAsync()).Runs).Id);

        await server.Experiments.PauseAsync(id);
        await HearAsync(update => update.Status == Paused);
        var paused = (await server.Experiments.GetRunAsync(1))!;
        await server.Experiments.ResumeAsync(id);
        await HearAsync(update => update.Latest?.Generations > paused.Generations);
        await server.Experiments.CancelAsync(id);
        Assert.NotEmpty((await HearAsync(update => update.Status == Cancelled)).Front!);
        Assert.Equal(paused.Generations, (await server.Experiments.GetRunAsync(1))!.ResumedFrom);
        Assert.NotEmpty((await server.Results.GetFrontAsync(1))!.Rows);

        await server.RunsWhenAsync(id = await server.SubmitAsync(Endless), RunStatus.Running);
        await server.Experiments.DeleteAsync(id);
        await server.RunsWhenAsync(await server.SubmitAsync(Quick), Completed);
        Assert.Empty(server.Get<IBlobStore>().Keys("runs/2/"));
    }

    [Fact]
    public async Task An_attempt_that_was_replaced_stops_itself_and_leaves_nothing()
    {
        await using var database = await TestDatabase.CreateAsync();
        await using var server = await StartAsync(database.ConnectionString, None);
        await using var worker = await StartAsync(database.ConnectionString, new(), checkpointSeconds: 0.02);
        var (blobs, ledger) = (server.Get<IBlobStore>(), server.Get<RunLedger>());
        await server.SubmitAsync(Endless);
        await server.RunWhenAsync(1, run => run.Generations > 0);
        var stale = Assert.Single(worker.Get<RunLedger>().Claims);
        await ledger.ChangeAsync(run => true, run =>
        {
            run.Pause();
            run.Recover();
        });
        var (keys, summary) = (blobs.Keys("runs/"), (await RowsAsync(server))[0].Summary);
        await Eventually.ReadAsync(() => Task.FromResult(worker.Get<RunLedger>().Claims.Count), count => count == 0);

        Assert.True(stale.IsStale);
        Assert.Throws<StaleAttemptException>(() => blobs.Fenced(1, stale.Attempt).Write("runs/1/1/front.v1.json", stream => stream.WriteByte(1)));
        Assert.NotEmpty(keys);
        Assert.Equal(keys, blobs.Keys("runs/"));
        Assert.Equal(summary, (await RowsAsync(server))[0].Summary);
    }

    [Fact]
    public async Task A_run_whose_job_Quartz_has_recovered_keeps_its_place_in_the_queue()
    {
        await using var database = await TestDatabase.CreateAsync();
        await using var server = await StartAsync(database.ConnectionString, None);
        var (first, sql) = (await server.SubmitAsync(Quick), new SqlSession(database.Address));
        await server.SubmitAsync(Endless);
        Task TriggersInOrderAsync() => Eventually.ReadAsync(
            () => Task.FromResult(sql.Query(row => row.GetString(0)[0], new Statement("SELECT job_name FROM qrtz_triggers ORDER BY next_fire_time, priority DESC"))), jobs => jobs is ['1', '2']);
        await TriggersInOrderAsync();

        sql.Execute(new Statement("UPDATE qrtz_triggers SET next_fire_time = $1 WHERE job_name LIKE '1.%'", DateTime.UtcNow.Ticks));
        await TriggersInOrderAsync();
        await using var worker = await StartAsync(database.ConnectionString, new());
        await server.RunsWhenAsync(first, Completed);
    }

    [Fact]
    public async Task A_lost_database_holds_work_and_it_goes_on_by_itself()
    {
        if (PostgresServer.Programs is null)
        {
            Prerequisite.Missing("PostgreSQL's programs are not installed.");
        }

        await using var postgres = await PostgresServer.StartAsync();
        await using var server = await StartAsync(postgres.ConnectionString, None);
        await using var worker = await StartAsync(postgres.ConnectionString, new());
        var (endless, next) = (await server.SubmitAsync(Endless), await server.SubmitAsync(Quick));
        await server.RunWhenAsync(1, run => run.Generations > 0);

        await postgres.StopAsync(abruptly: true);
        Assert.Equal(StoreOutage.LostDatabase, await Eventually.ReadAsync(() => Task.FromResult(worker.Get<WorkHold>().Reason), reason => reason is not null));
        Assert.Equal(StoreOutage.LostDatabase, await server.Workers.HoldAsync());
        var reached = worker.Get<RunFeed>().Latest(1)!.Latest!.Generations;
        await postgres.ResumeAsync();

        await Eventually.ReadAsync(() => Task.FromResult(server.Get<RunFeed>().Latest(1)), update => update?.Latest?.Generations > reached);
        await Eventually.ReadAsync(() => server.Workers.HoldAsync(), reason => reason is null);
        await server.Experiments.CancelAsync(endless);
        await server.RunsWhenAsync(next, Completed);
    }

    private static Task<List<RunRow>> RowsAsync(Backend node) => node.Get<IDbContextFactory<GomeaDbContext>>().ReadAsync(database => database.Runs.OrderBy(run => run.Id).ToListAsync());

    private Task<Backend> StartAsync(string database, WorkerSettings worker, ExperimentCatalog? catalog = null, double? checkpointSeconds = null) =>
        Backend.StartAsync(data, catalog, adjust: settings => settings with { Database = database, Worker = worker, CheckpointSeconds = checkpointSeconds });
}
