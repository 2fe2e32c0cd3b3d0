using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Comparing;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Store;
using Gomea.Experiments.Work;
using Gomea.Optimization;

namespace Gomea.Experiments.Services;

/// <summary>Takes experiments out as bundles, and brings in bundles and the folders of IOHprofiler and COCO.</summary>
internal sealed class ExperimentExchange(ExperimentService experiments, RunResults results, UploadStore uploads, IBlobStore blobs, StoreWriter writer, RunLedger ledger)
{
    private const int MostNamesListed = 3;

    /// <summary>Null if there is no such experiment.</summary>
    public async Task<Download?> BundleAsync(long id, CancellationToken cancellation)
    {
        if (await experiments.GetAsync(id, cancellation) is not { } experiment || await experiments.GetFileAsync(id, cancellation) is not { } file)
        {
            return null;
        }

        var runs = await experiments.GetRunsAsync(id, cancellation);
        return await Download.CreateAsync($"experiment-{id}-bundle.zip", async stream =>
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
            foreach (var (upload, (name, path)) in UploadStore.IdsIn(file).SelectMany(upload => UploadStore.FilesIn(uploads.FolderOf(upload)), (upload, part) => (upload, part)))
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
            var manifests = Directory.GetFiles(root, Bundle.ManifestName, SearchOption.AllDirectories).OrderBy(path => path.Length).ToList();
            if (manifests.Skip(1).Any(other => !other.StartsWith(Path.Combine(Path.GetDirectoryName(manifests[0])!, Bundle.UploadsName), StringComparison.Ordinal)))
            {
                throw new InputException("This holds several bundles. Import them one at a time.");
            }

            return await Task.Run(
                () => manifests is [var first, ..] ? ImportAsync(Bundle.Open(ResultPaths.FileIn(root, "", Path.GetDirectoryName(first)!))!, cancellation) : ImportForeignAsync(root),
                cancellation);
        }
        finally
        {
            uploads.Delete(upload);
        }
    }

    private static string Listed(IEnumerable<string> names, string plural) =>
        names.Distinct().ToList() is var all && all.Count <= MostNamesListed ? string.Join(", ", all.Select(InputErrors.Excerpt)) : $"{all.Count} {plural}";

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
            throw new InputException("This holds nothing to import. Expected a bundle, or a folder with IOHprofiler_*.json or *.info files and their data.");
        }

        var name = $"{Listed(runs.Select(run => run.Algorithm), "algorithms")} on {Listed(runs.Select(run => run.Problem), "problems")}";
        var outcomes = runs.Select(RunRecords.ToOutcome).ToList();
        var row = new ExperimentRow { File = ExperimentRow.NoFile, Description = $"Imported from {Listed(outcomes.Select(run => run.Summary.Origin!), "formats")} files." };
        row.Rename(string.Concat(name.EnumerateRunes().Take(ExperimentFile.MostNameLetters / 2)));
        return StoreAsync(row, [.. outcomes.Select(run => (RunRow.Import(run.Summary), HistoryRow.Pack(run.History.Points)))], outcomes);
    }

    private async Task<long> ImportAsync(Bundle bundle, CancellationToken cancellation)
    {
        var manifest = bundle.Manifest;
        var row = new ExperimentRow { File = manifest.File.ContainsKey("problems") ? manifest.File.ToJsonString() : ExperimentRow.NoFile, Description = manifest.Description };
        InputErrors.At(Bundle.ManifestName, () =>
        {
            row.Rename(manifest.Name);
            row.Annotate(manifest.Tags, manifest.Notes);
            return row;
        });

        // A run that had not ended waits for the user to resume it.
        var runs = bundle.ReadRuns().Select(each => (
            RunRow.Import(each.Run with { Status = each.Run.IsFinished ? each.Run.Status : RunStatus.Paused, Origin = each.Run.Origin ?? RunSummary.Bundled }),
            HistoryRow.Pack(each.History.Points))).ToList();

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
        return await writer.WriteAsync(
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
