using System.IO.Compression;
using System.Text;
using Gomea.Experiments.Results;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Services;

/// <summary>Writes results as files to download. Null stands for something that does not exist.</summary>
internal sealed class RunDownloads(ExperimentService experiments, RunResults results)
{
    /// <summary>The experiment's result folder and its file, zipped.</summary>
    public async Task<Download?> ExperimentAsync(long id, CancellationToken cancellation) => await experiments.GetFileAsync(id, cancellation) is { } file
        ? await ZipAsync($"experiment-{id}.zip", await experiments.GetRunsAsync(id, cancellation), file, cancellation)
        : null;

    public async Task<Download?> RunsAsync(IReadOnlyList<long> runIds, CancellationToken cancellation) =>
        await experiments.ListRunsAsync(new RunQuery { Ids = runIds, Descending = false, Take = PageQuery.MostItems }, cancellation) is { Total: > 0 } runs
            ? await ZipAsync(runs.Total == 1 ? $"run-{runs.Items[0].Id}.zip" : "runs.zip", runs.Items, null, cancellation)
            : null;

    public async Task<Download?> TableAsync(long runId, string fileName, CancellationToken cancellation)
    {
        if (await results.GetTablesAsync(runId, cancellation) is not { } tables || !tables.FileNames.Contains(fileName))
        {
            return null;
        }

        return await Download.CreateAsync($"run-{runId}-{fileName}", file => Task.Run(() => tables.Write(fileName, file), cancellation));
    }

    /// <param name="row">Null for the suggested solution.</param>
    public async Task<Download> SolutionAsync(long runId, int? row, string kind, CancellationToken cancellation)
    {
        var setup = await results.OpenAsync(runId, cancellation);
        var export = SolutionExport.Find(setup, kind);
        var solution = await results.GetSolutionAsync(runId, row, cancellation);
        var name = $"run-{runId}-solution-{solution.Row}-{export.Name}{export.Extension}";
        var folder = Directory.CreateTempSubdirectory("gomea-");
        try
        {
            var path = Path.Combine(folder.FullName, name);
            await Task.Run(() => SolutionExport.Write(setup, export, solution, path, WorkerTeam.Single), cancellation);
            await using var written = File.OpenRead(path);
            return await Download.CreateAsync(name, file => written.CopyToAsync(file, cancellation));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private Task<Download> ZipAsync(string name, IReadOnlyList<RunSummary> runs, string? experimentFile, CancellationToken cancellation) => Download.CreateAsync(name, async file =>
    {
        await using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        Stream Create(string path) => zip.CreateEntry(path, CompressionLevel.Fastest).Open();

        List<RunSummary> written = [];
        foreach (var run in runs)
        {
            written.Add(await results.GetTablesAsync(run.Id, cancellation) is { } tables ? ResultFolder.WriteRun(run, tables, null, Create) : run);
        }

        await using (var list = Create(ResultFolder.RunsFile))
        {
            ResultFolder.WriteRuns(written, list);
        }

        if (experimentFile is not null)
        {
            await using var copy = Create(ResultFolder.ExperimentFileName);
            await copy.WriteAsync(Encoding.UTF8.GetBytes(experimentFile), cancellation);
        }
    });
}
