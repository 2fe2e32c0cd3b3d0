using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Analysis.Formats;
using Gomea.Experiments.Comparing;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Store;
using Gomea.Experiments.Work;
using Gomea.Optimization;

namespace Gomea.Experiments.Services;

/// <summary>Takes experiments out as bundles, and brings in bundles, result folders and the folders of IOHprofiler and COCO.</summary>
internal sealed class ExperimentExchange(ExperimentService experiments, RunResults results, UploadStore uploads, IBlobStore blobs, StoreWriter writer, RunLedger ledger)
{
    private const int MostNamesListed = 3;

    /// <summary>Null if there is no such experiment.</summary>
    /// <param name="withUploads">They go in as they came, with any patient's identifiers.</param>
    public async Task<Download?> BundleAsync(long id, bool withUploads, CancellationToken cancellation)
    {
        if (await experiments.GetAsync(id, cancellation) is not { } experiment || await experiments.GetFileAsync(id, cancellation) is not { } file)
        {
            return null;
        }

        var runs = await experiments.GetRunsAsync(id, cancellation);
        return await Download.CreateAsync($"experiment-{id}-bundle{(withUploads ? "-with-uploads" : "")}.zip", async stream =>
        {
            await using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            Stream Create(string path) => zip.CreateEntry(path, CompressionLevel.Fastest).Open();
            async Task CopyAsync(Stream source, string path)
            {
                await using var target = Create(path);
                source.Position = 0;
                await source.CopyToAsync(target, cancellation);
            }

            await using (var manifest = Create(Bundle.ManifestName))
            {
                var content = new BundleManifest(Bundle.Version, experiment.Name, JsonNode.Parse(file)!.AsObject(), runs.Count, experiment.Tags, experiment.Description, experiment.Notes);
                await JsonSerializer.SerializeAsync(manifest, content, ResultJson.Readable, cancellation);
            }

            await using var solutions = TemporaryFile.Create();
            await using (var lines = Create(Bundle.RunsName))
            {
                foreach (var run in runs)
                {
                    await JsonSerializer.SerializeAsync(lines, await PackAsync(run, solutions, cancellation), ResultJson.Compact, cancellation);
                    lines.WriteByte((byte)'\n');
                }
            }

            await CopyAsync(solutions, Bundle.SolutionsName);
            foreach (var (upload, (name, path)) in UploadStore.IdsIn(withUploads ? file : "").SelectMany(upload => UploadStore.FilesIn(uploads.FolderOf(upload)), (upload, part) => (upload, part)))
            {
                await using var source = File.OpenRead(path);
                await CopyAsync(source, $"{Bundle.UploadsName}/{upload}/{name}");
            }
        });
    }

    /// <summary>Stores what some files hold as one experiment and gives its id. If any is refused, nothing is stored.</summary>
    public async Task<long> ImportAsync(IAsyncEnumerable<UploadFile> files, CancellationToken cancellation = default)
    {
        var upload = (await uploads.SaveAsync(files, cancellation)).Id;
        try
        {
            var root = uploads.FolderOf(upload)!;
            return await Task.Run(
                () => OwnFolderIn(root) is not { } own ? ImportForeignAsync(root) : Bundle.Open(own) is { } bundle ? ImportAsync(bundle, cancellation) : ImportResultsAsync(own),
                cancellation);
        }
        finally
        {
            uploads.Delete(upload);
        }
    }

    private static string Listed(IEnumerable<string> names, string plural) =>
        names.Distinct().ToList() is var all && all.Count <= MostNamesListed ? string.Join(", ", all.Select(InputErrors.Excerpt)) : $"{all.Count} {plural}";

    // What lies within a bundle or a result folder is a part of it.
    private static DataFile? OwnFolderIn(string root)
    {
        List<string> folders = [.. UploadStore.FilesIn(root).Where(file => Path.GetFileName(file.Path) is Bundle.ManifestName or ResultFolder.RunsFile)
            .Select(file => Path.GetDirectoryName(file.Path) + Path.DirectorySeparatorChar).OrderBy(folder => folder.Length)];
        return folders is not [var first, ..] ? null
            : folders.TrueForAll(folder => folder.StartsWith(first, StringComparison.Ordinal)) ? ResultPaths.FileIn(root, "", first)
            : throw new InputException("This holds several bundles or result folders. Import them one at a time.");
    }

    // A run that had not ended waits for the user to resume it.
    private static (RunRow, byte[]) RowOf(RunSummary run, RunHistory history) =>
        (RunRow.Import(run with { Status = run.IsFinished ? run.Status : RunStatus.Paused, Origin = run.Origin ?? RunSummary.OwnOrigin }), HistoryRow.Pack(history.Points));

    private static ExperimentRow RowFor(IReadOnlyList<RunSummary> runs, JsonObject? file, string description)
    {
        var name = file?["name"]?.ToString() ?? $"{Listed(runs.Select(run => run.AlgorithmLabel), "algorithms")} on {Listed(runs.Select(run => run.ProblemName), "problems")}";
        var row = new ExperimentRow { File = FileText(file), Description = description };
        row.Rename(string.Concat(name.EnumerateRunes().Take(ExperimentFile.MostNameLetters / 2)));
        return row;
    }

    private static string FileText(JsonObject? file) => file?.ContainsKey("problems") == true ? file.ToJsonString() : ExperimentRow.NoFile;

    private async Task<BundledRun> PackAsync(RunSummary run, Stream solutions, CancellationToken cancellation)
    {
        var history = await results.GetHistoryAsync(run.Id, withFronts: run.IsFinished, cancellation);
        var tables = run.IsFinished ? await results.GetTablesAsync(run.Id, cancellation) : null;
        var variableCount = 0;
        foreach (var solution in tables?.Solutions ?? [])
        {
            solutions.Write(MemoryMarshal.AsBytes(solution.AsSpan()));
            variableCount = solution.Length;
        }

        return new BundledRun(run, history, tables?.Front, variableCount, await results.GetLinkageAsync(run.Id, cancellation));
    }

    private Task<long> ImportForeignAsync(string folder)
    {
        var runs = ResultPaths.ReadForeign(folder, "");
        if (runs.Count == 0)
        {
            throw new InputException("This holds nothing to import. Expected a bundle, a result folder, or a folder with IOHprofiler_*.json or *.info files and their data.");
        }

        var outcomes = runs.Select(RunRecords.ToOutcome).ToList();
        var row = RowFor(outcomes.ConvertAll(run => run.Summary), null, $"Imported from {Listed(outcomes.Select(run => run.Summary.Origin!), "formats")} files.");
        return StoreAsync(row, outcomes.ConvertAll(run => RowOf(run.Summary, run.History)), outcomes);
    }

    private Task<long> ImportResultsAsync(DataFile folder)
    {
        var listed = ResultFolderReader.ReadList(folder).ToList();
        if (listed.Count == 0)
        {
            throw folder.Child(ResultFolder.RunsFile).Fault(1, "The list holds no run.");
        }

        // Read once to check, and again to store, so that only one run's solutions are in memory.
        var outcomes = listed.Select(each => ResultFolderReader.ReadOutcome(each.Run, each.Folder));
        var file = folder.Child(ResultFolder.ExperimentFileName) is { Exists: true } copy ? copy.Parse<JsonObject>() : null;
        return StoreAsync(RowFor(listed.ConvertAll(each => each.Run), file, "Imported from a result folder."), [.. outcomes.Select(run => RowOf(run.Summary, run.History))], outcomes);
    }

    private async Task<long> ImportAsync(Bundle bundle, CancellationToken cancellation)
    {
        var manifest = bundle.Manifest;
        var row = new ExperimentRow { File = FileText(manifest.File), Description = manifest.Description };
        InputErrors.At(Bundle.ManifestName, () =>
        {
            row.Rename(manifest.Name);
            row.Annotate(manifest.Tags, manifest.Notes);
            return row;
        });

        var runs = bundle.ReadRuns().Select(each => RowOf(each.Run, each.History)).ToList();

        // An upload's id is random, so one that is already here is this same data.
        var added = bundle.Uploads.Where(upload => uploads.FolderOf(upload.Id) is null).ToList();
        try
        {
            foreach (var (id, folder) in added)
            {
                await uploads.CopyAsync(id, folder, cancellation);
            }

            return await StoreAsync(row, runs, bundle.ReadOutcomes());
        }
        catch
        {
            added.ForEach(upload => uploads.Delete(upload.Id));
            throw;
        }
    }

    // The blobs are written within the transaction, so that no run is ever listed without its results.
    private async Task<long> StoreAsync(ExperimentRow row, List<(RunRow Row, byte[] History)> runs, IEnumerable<RunOutcome> outcomes)
    {
        row.Runs.AddRange(runs.Select(run => run.Row));
        return await writer.InsertAsync(
            async database =>
            {
                database.Experiments.Add(row);
                await database.SaveChangesAsync();
                try
                {
                    database.Histories.AddRange(runs.Select(run => new HistoryRow { RunId = run.Row.Id, Points = run.History }));
                    await database.SaveChangesAsync();
                    foreach (var (outcome, run) in outcomes.Zip(row.Runs))
                    {
                        new ResultBlobs(blobs, run.Id, run.Attempt).Write(outcome);
                    }
                }
                catch
                {
                    row.Runs.ForEach(run => ResultBlobs.DeleteRun(blobs, run.Id));
                    throw;
                }

                return row.Id;
            },
            _ => ledger.Announce(row.Runs[^1]));
    }
}
