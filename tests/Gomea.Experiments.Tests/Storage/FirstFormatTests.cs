using System.Numerics;
using Gomea.Experiments.Catalog.Expensive;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store.Copying;
using Gomea.Experiments.Tests.Doubles;
using static Gomea.Experiments.Results.RunStatus;

namespace Gomea.Experiments.Tests.Storage;

/// <summary>Every release must read what the first one stored. Never make the files of Format1 anew to get these to pass.</summary>
public sealed class FirstFormatTests : IDisposable
{
    // On other processors the checkpoint does not fit, and the run begins again from its seed.
    private const int LanesOfCheckpoint = 4;

    private static readonly string Stored = Path.Combine(Prerequisite.RepositoryRoot, "tests", "Gomea.Experiments.Tests", "Storage", "Format1");

    private readonly ScratchFolder data = new();

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData("data", false)]
    [InlineData("data", true)]
    [InlineData("backup.zip", false)]
    [InlineData("backup.zip", true)]
    public async Task The_history_is_whole_and_its_waiting_runs_go_on(string source, bool onPostgres)
    {
        await using var database = onPostgres ? await TestDatabase.CreateAsync() : null;
        var settings = new ServerSettings { Data = data.Root, Database = database?.ConnectionString };
        if (source == "backup.zip")
        {
            await HistoryCopy.RestoreAsync(Path.Combine(Stored, source), settings);
        }
        else
        {
            UploadStore.FilesIn(Path.Combine(Stored, source)).ToList().ForEach(file => data.Write(file.Name, File.ReadAllBytes(file.Path)));
            await (await Backend.StartAsync(data, withWorker: false)).DisposeAsync();
            _ = onPostgres ? await HistoryCopy.MoveAsync(settings) : null;
        }

        await using var backend = await Backend.StartAsync(data, database: database);
        await backend.RunsWhenAsync(6, Completed);
        var runs = (await backend.Experiments.ListRunsAsync(new RunQuery { Descending = false })).Items;
        var first = Assert.Single((await backend.Experiments.ListAsync(new ExperimentQuery { Search = "cafe #50%_e two" })).Items);

        Assert.Equal([(1, Completed), (2, Completed), (3, Failed), (4, Completed), (5, Paused), (7, Completed)], runs.Select(run => ((int)run.Id, run.Status)));
        Assert.Equal(("Café <1>", "One and two objectives.", "paper|50%_é", "Line one\nline two"), (first.Name, first.Description, string.Join('|', first.Tags), first.Notes));
        Assert.InRange(runs[0].FinishedAt!.Value, first.CreatedAt, first.CreatedAt.AddMinutes(10));
        Assert.Contains("the solver diverged", runs[2].Error, StringComparison.Ordinal);
        Assert.Equal([("Saved", "experiments=1&name=Saved")], (await backend.Get<ComparisonService>().ListAsync()).Select(saved => (saved.Name, saved.Query)));
        await AssertResultsAsync(backend, 1);
        await AssertInputsAsync(backend, runs[3]);

        await backend.Experiments.ResumeAsync(4);
        var resumed = Assert.Single(await backend.RunsWhenAsync(4, Completed));
        var x = (await backend.Results.GetSolutionAsync(5, null)).Variables;

        Assert.InRange(runs[4].Generations, 1, 399);
        Assert.Equal((Vector<double>.Count == LanesOfCheckpoint ? runs[4].Generations : null, 400), (resumed.ResumedFrom, resumed.Generations));
        Assert.Equal(x.Zip(x.Skip(1), (a, b) => 100 * Math.Pow(b - a * a, 2) + Math.Pow(1 - a, 2)).Sum(), resumed.Best!.Value, 1e-9);
        Assert.Equal(7, await backend.SubmitAsync("{ 'problems': 'sphere', 'stop': { 'generations': 1 } }"));
    }

    [Theory]
    [InlineData("bundle.zip")]
    [InlineData("results")]
    public async Task A_bundle_and_a_result_folder_are_imported(string source)
    {
        var path = Path.Combine(Stored, source);
        var files = File.Exists(path) ? [(source, path)] : UploadStore.FilesIn(path);
        await using var backend = await Backend.StartAsync(data, withWorker: false);

        await AssertResultsAsync(backend, await backend.Get<ExperimentExchange>().ImportAsync(files.Select(file => new UploadFile(file.Item1, () => File.OpenRead(file.Item2))).ToAsyncEnumerable()));
    }

    // The stored objectives are those of the sphere and ZDT1 at the stored variables.
    private static async Task AssertResultsAsync(Backend backend, long experiment)
    {
        var runs = await backend.Experiments.GetRunsAsync(experiment);
        var (sphere, zdt) = (runs[0], runs[1]);
        var front = (await backend.Results.GetFrontAsync(zdt.Id))!;

        Assert.Equal([("sphere", 3, 7L, 4L), ("zdt1", 3, 7L, 4L)], runs.Select(run => (run.ProblemName, run.Dimension, run.Seed, run.Generations)));
        Assert.Equal((await backend.Results.GetSolutionAsync(sphere.Id, null)).Variables.Sum(x => x * x), sphere.Best!.Value, 1e-9);
        Assert.Equal(sphere.Evaluations, (await backend.Results.GetHistoryAsync(sphere.Id)).Points[^1].Evaluations);
        Assert.Equal(zdt.Hypervolume, (await backend.Results.GetHistoryAsync(zdt.Id, withFronts: true)).Points[^1].Hypervolume);
        Assert.True(front.Rows.Count > 2);
        foreach (var (row, objectives) in front.Rows.Index())
        {
            var x = (await backend.Results.GetSolutionAsync(zdt.Id, row)).Variables;
            var g = 1 + 9 * (x[1] + x[2]) / 2;
            Assert.Equal(x[0], objectives[0], 1e-12);
            Assert.Equal(g * (1 - Math.Sqrt(x[0] / g)), objectives[1], 1e-12);
        }
    }

    private static async Task AssertInputsAsync(Backend backend, RunSummary expensive)
    {
        var blobs = backend.Get<IBlobStore>();
        var best = (await backend.Results.GetSolutionAsync(expensive.Id, null)).Variables;
        using var evaluations = new EvaluationStore(blobs, Assert.Single(blobs.List(EvaluationStore.Folder)).Name, _ => true);
        var upload = Assert.Single(UploadStore.IdsIn((await backend.Experiments.GetFileAsync(6))!));

        Assert.Equal(best[0] * best[0] + best[1] * best[1], evaluations.Find(best)!.Objectives![0], 1e-9);
        Assert.Equal(from a in Enumerable.Range(0, 4) from b in Enumerable.Range(0, 4 - a) select $"{a},{b},{3 - a - b}", File.ReadLines(backend.Get<UploadStore>().Locate(upload, "")));
    }
}
