using System.Text.Json.Nodes;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Experiments.Tests.Storage;
using Gomea.Optimization;

namespace Gomea.Experiments.Tests.Resuming;

public sealed class ExtensionTestsOnPostgres : ExtensionTests, IOnPostgres;

public class ExtensionTests : IDisposable
{
    private const string Problems = "'problems': [{ 'name': 'sphere', 'dimension': 2 }, { 'name': 'rosenbrock', 'dimension': 20 }]";

    private readonly ScratchFolder data = new();

    public void Dispose()
    {
        data.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task The_runs_that_a_larger_budget_helps_end_as_if_they_had_had_it()
    {
        await using var backend = await Backend.StartAsync(data);
        var id = await backend.SubmitAsync($"{{ {Problems}, 'stop': {{ 'target': 1e-3, 'generations': 40 }} }}");
        var before = await backend.RunsWhenAsync(id, RunStatus.Completed, RunStatus.Completed);
        await backend.Get<ExtensionService>().ExtendExperimentAsync(id, Stop("'generations': 45"));
        var after = await backend.RunsWhenAsync(id, RunStatus.Completed, RunStatus.Completed);
        var direct = await backend.RunsWhenAsync(await backend.SubmitAsync($"{{ {Problems}, 'stop': {{ 'target': 1e-3, 'generations': 45 }} }}"), RunStatus.Completed, RunStatus.Completed);

        Assert.Equal((StopReason.Target, before[0].FinishedAt, before[0].Stop), (after[0].StopReason, after[0].FinishedAt, after[0].Stop));
        Assert.Equal((direct[1].Stop, direct[1].Best, direct[1].Evaluations), (after[1].Stop, after[1].Best, after[1].Evaluations));
        Assert.Equal(direct[1].Best, (await backend.Results.GetFrontAsync(after[1].Id, default))!.Rows[0][0]);

        async Task<string> RefusalAsync(int run, string stop) => (await Assert.ThrowsAsync<InputException>(() => backend.Get<ExtensionService>().ExtendRunAsync(after[run].Id, Stop(stop)))).Message;
        Assert.Contains("'generations' must be more than 45", await RefusalAsync(1, "'seconds': 1000"));
        Assert.Contains("'evaluations' must be more than", await RefusalAsync(1, "'generations': 50, 'evaluations': 10"));
        Assert.Contains("'target' must lie beyond", await RefusalAsync(0, "'generations': 50"));
        Assert.Contains("'generations'", await RefusalAsync(1, "'generatoins': 50"));

        await backend.Get<ExtensionService>().ExtendRunAsync(after[0].Id, Stop("'target': 1e-12, 'generations': 1000"));
        Assert.InRange((await backend.RunsWhenAsync(id, RunStatus.Completed, RunStatus.Completed))[0].Best!.Value, 0, 1e-12);
    }

    [Fact]
    public async Task A_run_whose_extension_is_cancelled_before_it_starts_keeps_its_result()
    {
        RunSummary run;
        await using (var first = await Backend.StartAsync(data))
        {
            run = (await first.RunsWhenAsync(await first.SubmitAsync("{ 'problems': { 'name': 'zdt1' }, 'stop': { 'generations': 5 } }"), RunStatus.Completed))[0];
        }

        await using var backend = await Backend.StartAsync(data, withWorker: false);
        var front = (await backend.Results.GetFrontAsync(run.Id, default))!.Rows;
        await backend.Get<ExtensionService>().ExtendRunAsync(run.Id, Stop("'generations': 50"));
        await backend.Experiments.CancelRunAsync(run.Id);

        Assert.Equal((RunStatus.Cancelled, run.Igd), await backend.Experiments.GetRunAsync(run.Id) is { } stored ? (stored.Status, stored.Igd) : default);
        Assert.Equal(front, (await backend.Results.GetFrontAsync(run.Id, default))!.Rows);
    }

    private static JsonNode Stop(string rules) => JsonNode.Parse(Bench.Json($"{{ {rules} }}"))!;
}
