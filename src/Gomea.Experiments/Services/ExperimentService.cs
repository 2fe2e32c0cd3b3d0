using System.Linq.Expressions;
using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Store;
using Gomea.Experiments.Studies;
using Gomea.Experiments.Work;
using Gomea.Experiments.Work.Cluster;
using Gomea.Optimization;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Services;

/// <summary>What pages and the API do with experiments and their runs. A method that returns false found no such experiment or run.</summary>
internal sealed class ExperimentService(
    ExperimentCatalog catalog,
    RunPlanner planner,
    UploadStore uploads,
    IBlobStore blobs,
    IDbContextFactory<GomeaDbContext> contexts,
    StoreWriter writer,
    RunLedger ledger,
    IRunQueue queue,
    WorkerService workers)
{
    private static readonly TimeSpan UnusedUploadLife = TimeSpan.FromDays(7);

    /// <summary>Checks keys, ranges and names. It reads no data, so it can run at each keystroke.</summary>
    public ExperimentCheck Check(string json)
    {
        InputErrors errors = new();
        return new ExperimentCheck(Experiment.Read(json, catalog, uploads, errors)?.RunCount ?? 0, errors.All);
    }

    /// <summary>Makes every check of a submission, and submits nothing.</summary>
    public Task<ExperimentCheck> CheckFullyAsync(string json, CancellationToken cancellation = default) => Task.Run(
        async () =>
        {
            InputErrors errors = new();
            var plan = planner.Plan(json, errors);
            if (plan is not null && await workers.RefusalAsync(plan.Runs, cancellation) is { } refusal)
            {
                errors.Add("", refusal);
            }

            return new ExperimentCheck(plan?.Experiment.RunCount ?? Check(json).RunCount, errors.All);
        },
        cancellation);

    /// <summary>A file in canonical form. The data that it names need not exist.</summary>
    public JsonObject Normalize(byte[] file)
    {
        InputErrors errors = new();
        var canonical = new ExperimentFile(catalog, errors).Read(JsonInput.Decode(file));
        errors.ThrowIfAny();
        return canonical;
    }

    /// <summary>Queues all runs of an experiment, or none.</summary>
    public async Task<long> SubmitAsync(string json, CancellationToken cancellation = default)
    {
        var plan = await Task.Run(() => planner.Plan(json), cancellation);
        if (await workers.RefusalAsync(plan.Runs, cancellation) is { } refusal)
        {
            throw new InputException(refusal);
        }

        var row = new ExperimentRow { File = plan.Experiment.File.ToJsonString(), Description = plan.Experiment.Description, Runs = [.. plan.Runs.Select(RunRow.Plan)] };
        row.Rename(plan.Experiment.Name);
        row.IsGrowing = plan.Experiment.Study.Kind != StudyKind.None;
        cancellation.ThrowIfCancellationRequested();
        await writer.WriteAsync(database => Task.FromResult(database.Experiments.Add(row)), _ => row.Runs.ForEach(ledger.Announce));
        queue.Notify();
        return row.Id;
    }

    public Task<ExperimentSummary?> GetAsync(long id, CancellationToken cancellation = default) => contexts.ReadAsync(
        async database => (await database.ToSummariesAsync(database.Experiments.Where(row => row.Id == id), cancellation)).SingleOrDefault());

    /// <summary>The experiment file, under the experiment's present name.</summary>
    public async Task<string?> GetFileAsync(long id, CancellationToken cancellation = default)
    {
        if (await contexts.ReadAsync(database => database.Experiments.SingleOrDefaultAsync(row => row.Id == id, cancellation)) is not { } row)
        {
            return null;
        }

        var file = JsonNode.Parse(row.File)!.AsObject();
        file.Remove("name");
        file.Insert(0, "name", row.Name);
        return file.ToJsonString(ResultJson.Readable);
    }

    public Task<Page<ExperimentSummary>> ListAsync(ExperimentQuery query, CancellationToken cancellation = default) =>
        contexts.ReadAsync(database => database.ListAsync(query, cancellation));

    public Task<Page<RunSummary>> ListRunsAsync(RunQuery query, CancellationToken cancellation = default) =>
        contexts.ReadAsync(database => database.ListAsync(query, cancellation));

    /// <summary>All runs of an experiment, in order.</summary>
    public Task<IReadOnlyList<RunSummary>> GetRunsAsync(long id, CancellationToken cancellation = default) =>
        contexts.ReadAsync(database => database.Runs.Where(run => run.ExperimentId == id).OrderBy(run => run.Id).ToSummariesAsync(cancellation));

    public Task<RunSummary?> GetRunAsync(long runId, CancellationToken cancellation = default) =>
        contexts.ReadAsync(async database => (await database.Runs.Where(run => run.Id == runId).ToSummariesAsync(cancellation)).SingleOrDefault());

    public Task<bool> RenameAsync(long id, string name, CancellationToken cancellation = default) => EditAsync(id, row => row.Rename(name), cancellation);

    /// <summary>What is null stays as it is.</summary>
    public Task<bool> DescribeAsync(long id, string? name, IReadOnlyList<string>? tags, string? notes, CancellationToken cancellation = default) => EditAsync(
        id,
        row =>
        {
            row.Rename(name ?? row.Name);
            row.Annotate(tags ?? row.Tags, notes ?? row.Notes);
        },
        cancellation);

    public Task<bool> PauseAsync(long id, CancellationToken cancellation = default) => ChangeAsync(run => run.ExperimentId == id, run => run.Pause(), cancellation);

    public Task<bool> ResumeAsync(long id, CancellationToken cancellation = default) => ChangeAsync(run => run.ExperimentId == id, run => run.Resume(), cancellation);

    /// <summary>A run that has begun keeps what it has found, and a study adds no more.</summary>
    public async Task<bool> CancelAsync(long id, CancellationToken cancellation = default) =>
        await EditAsync(id, row => row.IsGrowing = false, cancellation) && await ChangeAsync(run => run.ExperimentId == id, run => run.Cancel(), cancellation);

    public Task<bool> PauseRunAsync(long runId, CancellationToken cancellation = default) => ChangeAsync(run => run.Id == runId, run => run.Pause(), cancellation);

    public Task<bool> ResumeRunAsync(long runId, CancellationToken cancellation = default) => ChangeAsync(run => run.Id == runId, run => run.Resume(), cancellation);

    public Task<bool> CancelRunAsync(long runId, CancellationToken cancellation = default) => ChangeAsync(run => run.Id == runId, run => run.Cancel(), cancellation);

    public Task<bool> DeleteAsync(long id, CancellationToken cancellation = default) => DeleteAsync(run => run.ExperimentId == id, cancellation);

    /// <summary>An experiment goes with its last run, and an upload with the last experiment that names it.</summary>
    public Task<bool> DeleteRunsAsync(IEnumerable<long> runIds, CancellationToken cancellation = default)
    {
        var ids = runIds.ToList();
        return DeleteAsync(run => ids.Contains(run.Id), cancellation);
    }

    /// <summary>Deletes old uploads that were never used.</summary>
    public Task DeleteForgottenUploadsAsync() => DeleteUnusedAsync(uploads.IdsOlderThan(DateTime.UtcNow - UnusedUploadLife));

    private Task<bool> EditAsync(long id, Action<ExperimentRow> edit, CancellationToken cancellation) => writer.WriteAsync(async database =>
    {
        var row = await database.Experiments.FindAsync([id], cancellation);
        if (row is not null)
        {
            edit(row);
        }

        return row is not null;
    });

    private async Task<bool> ChangeAsync(Expression<Func<RunRow, bool>> selection, Action<RunRow> change, CancellationToken cancellation)
    {
        if (!await contexts.ReadAsync(database => database.Runs.AnyAsync(selection, cancellation)))
        {
            return false;
        }

        await ledger.ChangeAsync(selection, change);
        queue.Notify();
        return true;
    }

    private async Task<bool> DeleteAsync(Expression<Func<RunRow, bool>> selection, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (runs, files) = await writer.WriteAsync(
            async database =>
            {
                var selected = await database.Runs.Where(selection).Select(run => new { run.Id, run.ExperimentId }).ToListAsync();
                await database.Runs.Where(selection).ExecuteDeleteAsync();
                await NewsRelay.SendAsync(database, selected.Select(run => (run.Id, run.ExperimentId)));
                var emptied = database.Experiments.Where(row => row.Runs.Count == 0);
                var emptiedFiles = await emptied.Select(row => row.File).ToListAsync();
                await emptied.ExecuteDeleteAsync();
                return (Runs: selected, Files: emptiedFiles);
            },
            deleted => deleted.Runs.ForEach(run => ledger.AnnounceDeleted(run.Id, run.ExperimentId)));
        runs.ForEach(run => ResultBlobs.DeleteRun(blobs, run.Id));
        await DeleteUnusedAsync(files.SelectMany(UploadStore.IdsIn));
        return runs.Count > 0;
    }

    private async Task DeleteUnusedAsync(IEnumerable<string> uploadIds)
    {
        foreach (var id in uploadIds)
        {
            if (!await contexts.ReadAsync(database => database.Experiments.AnyAsync(row => row.File.Contains(id))))
            {
                uploads.Delete(id);
            }
        }
    }
}
