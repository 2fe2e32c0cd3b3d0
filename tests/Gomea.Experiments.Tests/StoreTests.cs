using System.IO.Compression;
using System.Text;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Tests;

public class StoreTests : IDisposable
{
    private readonly ScratchFolder data = new();

    public void Dispose()
    {
        data.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Any_text_is_stored_and_found_and_times_are_in_UTC()
    {
        var before = DateTime.UtcNow.AddSeconds(-1);
        await using var backend = await Backend.StartAsync(data, withWorker: false);
        var id = await backend.SubmitAsync(@"{ 'name': 'a\u0000b', 'description': 'c\u0000', 'problems': 'sphere' }");
        await backend.Experiments.DescribeAsync(id, null, ["t\0", "{\"🧬\\}"], "n\0\ud800");
        await backend.Get<ComparisonService>().SaveAsync("s\0", "q\0");
        await backend.Get<ComparisonService>().SaveAsync("s\0", "r\0");
        var experiment = Assert.Single((await backend.Experiments.ListAsync(new ExperimentQuery { Search = "a\0b 🧬\\" })).Items);
        var saved = Assert.Single(await backend.Get<ComparisonService>().ListAsync());

        Assert.Equal(("a\uFFFDb", "c\uFFFD", "n\uFFFD\uFFFD", "r\uFFFD"), (experiment.Name, experiment.Description, experiment.Notes, saved.Query));
        Assert.Equal(["t\uFFFD", "{\"🧬\\}"], experiment.Tags);
        Assert.Empty((await backend.Experiments.ListRunsAsync(new RunQuery { Problem = "\0", Algorithm = "\ud800", Search = "\ud800" })).Items);
        Assert.Equal((DateTimeKind.Utc, DateTimeKind.Utc), (experiment.CreatedAt.Kind, saved.SavedAt.Kind));
        Assert.InRange(experiment.CreatedAt, before, saved.SavedAt);
    }

    [Fact]
    public async Task Missing_and_infinite_results_and_texts_sort_alike_in_every_database()
    {
        var values = new Queue<double>([double.NaN, 1, double.NegativeInfinity, double.PositiveInfinity]);
        var entry = new ScriptedEntry(() => values.Dequeue() is var value ? new ScriptedOptimizer(_ => [[value]]) : null!, new Objective("f"));
        await using (var first = await Backend.StartAsync(data, entry.Catalog))
        {
            foreach (var name in new[] { "b", "a c", "_z", "ab" })
            {
                await first.RunsWhenAsync(await first.SubmitAsync($"{{ 'name': '{name}', 'problems': 'scripted' }}"), RunStatus.Completed);
            }
        }

        await using var backend = await Backend.StartAsync(data, withWorker: false);
        await backend.SubmitAsync("{ 'name': 'é', 'problems': 'sphere' }");
        async Task<IEnumerable<long>> SortAsync(RunOrder order, bool descending) =>
            (await backend.Experiments.ListRunsAsync(new RunQuery { Order = order, Descending = descending })).Items.Select(run => run.Id);

        Assert.Equal([3, 2, 1, 4, 5], await SortAsync(RunOrder.Result, descending: false));
        Assert.Equal([1, 4, 2, 3, 5], await SortAsync(RunOrder.Result, descending: true));
        Assert.Equal([4, 3, 2, 1, 5], await SortAsync(RunOrder.Finished, descending: true));
        Assert.Equal([3, 2, 4, 1, 5], await SortAsync(RunOrder.Experiment, descending: false));
        Assert.Equal(double.NaN, (await backend.Experiments.GetRunAsync(1))!.Best);
    }

    [Fact]
    public async Task Search_takes_every_character_as_text_and_ignores_case_and_accents()
    {
        await using var backend = await Backend.StartAsync(data, withWorker: false);
        await backend.SubmitAsync("{ 'name': '=100% <CAFÉ_1>', 'problems': 'sphere' }");
        await backend.SubmitAsync("{ 'name': '100 cafes', 'problems': ['zdt1', 'sphere'] }");
        async Task<IEnumerable<long>> FindAsync(string search) => (await backend.Experiments.ListRunsAsync(new RunQuery { Search = search })).Items.Select(run => run.Id);

        Assert.Equal([1], await FindAsync("%"));
        Assert.Equal([1], await FindAsync("cafe_"));
        Assert.Equal([3, 1], await FindAsync("Café SPHERE"));
        Assert.Equal(2, Assert.Single((await backend.Experiments.ListAsync(new ExperimentQuery { Search = "zdt" })).Items).RunCount);
        await backend.Experiments.RenameAsync(1, " Tea ");
        Assert.Equal([1], await FindAsync("tea"));
        Assert.Contains("\"name\": \"Tea\"", await backend.Experiments.GetFileAsync(1), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Lists_filter_sort_and_page()
    {
        await using var backend = await Backend.StartAsync(data);
        var id = await backend.SubmitAsync("{ 'problems': { 'name': 'sphere', 'dimension': [300, 2, 30] }, 'stop': { 'generations': 1 } }");
        await backend.RunsWhenAsync(id, RunStatus.Completed, RunStatus.Completed, RunStatus.Completed);
        var page = await backend.Experiments.ListRunsAsync(new RunQuery { Order = RunOrder.Result, Descending = false, Skip = 1, Take = 1, Problem = "sphere", Statuses = [RunStatus.Completed] });

        Assert.Equal((3, 30), (page.Total, Assert.Single(page.Items).Dimension));
        Assert.Equal(0, (await backend.Experiments.ListAsync(new ExperimentQuery { Statuses = [RunStatus.Queued] })).Total);
        foreach (var order in Enum.GetValues<RunOrder>())
        {
            Assert.Equal(3, (await backend.Experiments.ListRunsAsync(new RunQuery { Order = order })).Items.Count);
        }
    }

    [Fact]
    public async Task A_wrong_case_queues_nothing_and_an_upload_goes_with_its_last_experiment()
    {
        await using var backend = await Backend.StartAsync(data, ScriptedEntry.Of(_ => 0).Catalog, withWorker: false);
        async Task<string> UploadAsync(string text) => (await backend.Get<UploadStore>().SaveAsync([new UploadFile("plan", () => new MemoryStream(Encoding.UTF8.GetBytes(text)))])).Id;
        var (bad, good) = (await UploadAsync("bad"), await UploadAsync("good"));
        var refusal = await Assert.ThrowsAsync<InputException>(() => backend.SubmitAsync($"{{ 'problems': ['sphere', {{ 'name': 'scripted', 'case': '{bad}' }}] }}"));

        Assert.Equal($"problems[1]: {Path.Combine(bad, "plan")} is not good.", refusal.Message);
        Assert.Equal(0, (await backend.Experiments.ListRunsAsync(new RunQuery())).Total);

        var text = $"{{ 'problems': {{ 'name': 'scripted', 'case': '{good}' }} }}";
        var (first, second) = (await backend.SubmitAsync(text), await backend.SubmitAsync(text));
        await backend.Experiments.DeleteAsync(first);
        Assert.Empty(backend.Experiments.Check(Bench.Json(text)).Errors);
        await backend.Experiments.DeleteRunsAsync([2]);
        Assert.Equal("problems[0].case", Assert.Single(backend.Experiments.Check(Bench.Json(text)).Errors).Path);
        Assert.Null(await backend.Experiments.GetAsync(second));
    }

    [Fact]
    public async Task An_export_is_a_result_folder_and_a_solution_downloads_through_its_problem()
    {
        await using var backend = await Backend.StartAsync(data, ScriptedEntry.Of(_ => 2.5).Catalog);
        var id = await backend.SubmitAsync("{ 'problems': 'scripted' }");
        await backend.RunsWhenAsync(id, RunStatus.Completed);
        await using var zip = new ZipArchive((await backend.Get<RunDownloads>().ExperimentAsync(id, default))!.Content);
        await zip.ExtractToDirectoryAsync(data["export"]);
        using var note = new StreamReader((await backend.Get<RunDownloads>().SolutionAsync(1, null, "note", default)).Content);

        Assert.Equal(["run-1/history.csv", "run-1/front.csv", "run-1/solutions.csv", "run-1/run.json", "runs.json", "experiment.json"], zip.Entries.Select(entry => entry.FullName));
        Assert.Equal([0, 0.1], ResultFolder.ReadSolution(data["export/run-1"], ResultFolder.ReadRun(data["export/run-1"]), 0).Variables);
        Assert.Equal("row 0 after 10", await note.ReadToEndAsync());
    }

    [Fact]
    public async Task A_change_that_fails_is_undone_and_spares_the_others()
    {
        await using var backend = await Backend.StartAsync(data, withWorker: false);
        var id = await backend.SubmitAsync("{ 'problems': 'sphere' }");
        var failing = backend.Get<StoreWriter>().WriteAsync<int>(async database => throw new InvalidOperationException($"{await database.Runs.ExecuteDeleteAsync()} deleted"));
        await backend.Experiments.RenameAsync(id, "Kept");

        Assert.Equal("1 deleted", (await Assert.ThrowsAsync<InvalidOperationException>(() => failing)).Message);
        Assert.Equal("Kept", (await backend.Experiments.GetRunAsync(1))!.ExperimentName);
    }
}
