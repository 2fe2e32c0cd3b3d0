using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Tests.Doubles;
using static Gomea.Experiments.Results.RunStatus;

namespace Gomea.Experiments.Tests;

public sealed class WorkerTests : IDisposable
{
    private const string Quick = "{ 'problems': { 'name': 'zdt1', 'dimension': 5 }, 'stop': { 'generations': 20 } }";
    private const string Endless = "{ 'problems': 'scripted', 'seeds': [1, 2], 'stop': { 'generations': 1e15 } }";

    private readonly ScratchFolder data = new();
    private readonly ScriptedEntry slow = new(() => new ScriptedOptimizer(generation => [[1.0 / generation]]) { OnStep = (_, _) => Thread.Sleep(1) }, new Objective("f"));

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task A_stored_run_equals_the_same_run_without_a_server_also_after_a_restart()
    {
        using var bench = new Bench();
        var direct = bench.Run(Quick);
        await using (var first = await Backend.StartAsync(data))
        {
            await first.RunsWhenAsync(await first.SubmitAsync(Quick), Completed);
        }

        await using var backend = await Backend.StartAsync(data);
        var run = (await backend.Experiments.GetRunAsync(1))!;
        var history = await backend.Results.GetHistoryAsync(1, withFronts: true);

        Assert.Equal((direct.Summary.Igd, direct.Summary.Evaluations), (run.Igd, run.Evaluations));
        Assert.Equal(direct.History.Points.Select(point => point.Hypervolume), history.Points.Select(point => point.Hypervolume));
        Assert.Equal(direct.History.Fronts[3].Points, history.Fronts[3].Points);
        Assert.Equal(direct.Result!.Rows[2].Variables, (await backend.Results.GetSolutionAsync(1, 2)).Variables);
    }

    [Fact]
    public async Task A_paused_run_makes_room_and_goes_on_where_it_was()
    {
        await using var backend = await Backend.StartAsync(data);
        var id = await StartEndlessAsync(backend, Endless.Replace("scripted", "zdt1", StringComparison.Ordinal));
        await backend.Experiments.PauseAsync(id);
        var paused = await backend.RunsWhenAsync(id, Paused, Paused);
        await backend.RunsWhenAsync(await backend.SubmitAsync(Quick), Completed);
        await backend.Experiments.ResumeAsync(id);
        await backend.RunsWhenAsync(id, RunStatus.Running, Queued);
        await Eventually.ReadAsync(() => backend.Results.GetHistoryAsync(1), history => history.Points[^1].Generations > paused[0].Generations);

        Assert.True(paused[0].Generations > 0);
        await backend.RunWhenAsync(1, run => run.ResumedFrom == paused[0].Generations);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancelled_run_keeps_what_it_found(bool pauseFirst)
    {
        await using var backend = await Backend.StartAsync(data, slow.Catalog);
        var id = await StartEndlessAsync(backend);
        if (pauseFirst)
        {
            await backend.Experiments.PauseAsync(id);
            await backend.RunsWhenAsync(id, Paused, Paused);
        }

        await backend.Experiments.CancelAsync(id);
        await backend.RunsWhenAsync(id, Cancelled, Cancelled);

        Assert.Single((await Eventually.ReadAsync(() => backend.Results.GetFrontAsync(1), front => front is not null))!.Rows);
        Assert.Null(await backend.Results.GetFrontAsync(2));
    }

    [Fact]
    public async Task Deleting_a_running_experiment_frees_the_worker()
    {
        await using var backend = await Backend.StartAsync(data, slow.Catalog);
        var id = await StartEndlessAsync(backend);
        Assert.True(await backend.Experiments.DeleteAsync(id));
        await backend.RunsWhenAsync(await backend.SubmitAsync(Quick), Completed);

        Assert.Null(await backend.Experiments.GetAsync(id));
        Assert.Equal([data[Path.Combine("runs", "3")]], Directory.GetDirectories(data["runs"]));
    }

    [Fact]
    public async Task Stopping_the_server_puts_its_run_back_in_the_queue()
    {
        await using (var first = await Backend.StartAsync(data, slow.Catalog))
        {
            await StartEndlessAsync(first);
        }

        await using var backend = await Backend.StartAsync(data, slow.Catalog, withWorker: false);

        Assert.Equal([Queued, Queued], (await backend.Experiments.GetRunsAsync(1)).Select(run => run.Status));
    }

    [Fact]
    public async Task A_run_that_fails_leaves_the_next_one_be_and_nan_is_stored()
    {
        var created = 0;
        var entry = new ScriptedEntry(() => created++ == 0 ? throw new InvalidOperationException("Broken.") : new ScriptedOptimizer(_ => [[double.NaN]]), new Objective("f"));
        await using var backend = await Backend.StartAsync(data, entry.Catalog);
        var runs = await backend.RunsWhenAsync(await backend.SubmitAsync("{ 'problems': 'scripted', 'seeds': [1, 2] }"), Failed, Completed);

        Assert.Equal(double.NaN, runs[1].Best);
        Assert.Equal(double.NaN, (await backend.Results.GetHistoryAsync(2)).Points[0].Populations[0].Variance);
        Assert.Equal(double.NaN, (await backend.Results.GetFrontAsync(2))!.Rows[0][0]);
    }

    [Fact]
    public async Task A_reader_that_stalls_holds_up_nothing_and_then_gets_the_latest_of_each_run()
    {
        await using var backend = await Backend.StartAsync(data, slow.Catalog);
        using var stalled = backend.Get<RunFeed>().Watch();
        await backend.RunsWhenAsync(await backend.SubmitAsync("{ 'problems': 'scripted', 'seeds': [1, 2] }"), Completed, Completed);
        await backend.Experiments.RenameAsync(1, "Waits for the writer's news");

        Assert.Equal([(1L, Completed, 0.1), (2L, Completed, 0.1)], (await stalled.ReadAllAsync().FirstAsync()).Select(update => (update.RunId, update.Status, update.Latest!.Best!.Value)));
    }

    private static async Task<long> StartEndlessAsync(Backend backend, string experiment = Endless)
    {
        var id = await backend.SubmitAsync(experiment);
        await Eventually.ReadAsync(() => backend.Results.GetHistoryAsync(1), history => history.Points.Count > 2);
        return id;
    }
}
