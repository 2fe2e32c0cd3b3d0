using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Store;
using Gomea.Experiments.Work;
using Gomea.Optimization;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Services;

/// <summary>Reads what runs have found, for charts, viewers and downloads.</summary>
internal sealed class RunResults(IDbContextFactory<GomeaDbContext> contexts, IBlobStore blobs, RunPlanner planner, RunWorker worker)
{
    /// <summary>The history so far; empty for a run that has not begun. While the run is in memory this reads nothing.</summary>
    public async Task<RunHistory> GetHistoryAsync(long runId, bool withFronts = false, CancellationToken cancellation = default)
    {
        if (worker.HistoryOf(runId) is { } live)
        {
            return withFronts ? live : live with { Fronts = [] };
        }

        if (!withFronts)
        {
            var points = await contexts.ReadAsync(database => database.Histories.Where(row => row.RunId == runId).Select(row => row.Points).SingleOrDefaultAsync(cancellation));
            return points is null ? RunHistory.Empty : new RunHistory(HistoryRow.Unpack<HistoryPoint[]>(points), []);
        }

        var stored = await contexts.ReadAsync(database => database.Histories.SingleOrDefaultAsync(row => row.RunId == runId, cancellation));
        if (stored is null || await FindAsync(runId, cancellation) is not { } run)
        {
            return RunHistory.Empty;
        }

        if (run.FinishedAt is not null || stored.Frames is null)
        {
            return new RunHistory(stored.Unpack(), BlobsOf(run).ReadReplay());
        }

        var frames = HistoryRow.Unpack<HistoryFrames>(stored.Frames);
        var history = new RunHistory(stored.Unpack(), frames.Fronts) { Linkage = frames.Linkage, Trail = frames.Trail };
        return stored.Latest is not null && HistoryRow.Unpack<RunUpdate>(stored.Latest) is { Latest: { } point, Front: { } front } && !(frames.Fronts is [.., var last] && last.Evaluations >= point.Evaluations)
            ? history with { Fronts = [.. frames.Fronts, new FrontFrame(point.Generations, point.Evaluations, point.Seconds, front)] }
            : history;
    }

    /// <summary>The run's linkage model as it changed.</summary>
    public async Task<IReadOnlyList<LinkageFrame>> GetLinkageAsync(long runId, CancellationToken cancellation = default) =>
        worker.HistoryOf(runId)?.Linkage
        ?? (await FindAsync(runId, cancellation) is { FinishedAt: not null } run ? BlobsOf(run).ReadLinkage() : (await GetHistoryAsync(runId, withFronts: true, cancellation)).Linkage);

    /// <summary>The final solutions' objectives and measures, or null for a run that has none.</summary>
    public async Task<RunFront?> GetFrontAsync(long runId, CancellationToken cancellation = default) =>
        await FindAsync(runId, cancellation) is { } run ? FrontOf(run) : null;

    /// <summary>The run's problem, with its data read again.</summary>
    public async Task<ProblemSetup> OpenAsync(long runId, CancellationToken cancellation = default)
    {
        var run = await GetAsync(runId, cancellation);
        return await Task.Run(() => planner.OpenProblem(run.ToSummary().Problem), cancellation);
    }

    /// <param name="row">Null for the suggested one.</param>
    public async Task<StoredSolution> GetSolutionAsync(long runId, int? row, CancellationToken cancellation = default)
    {
        var run = await GetAsync(runId, cancellation);
        var front = FrontOf(run) ?? throw new InputException($"Run {runId} has no solutions.");
        var index = front.CheckRow(row);
        return new StoredSolution(index, BlobsOf(run).ReadSolution(index, front.Rows.Count), front, (ulong)run.Seed);
    }

    /// <summary>The run's CSV files, or null if there is no such run.</summary>
    public async Task<RunTables?> GetTablesAsync(long runId, CancellationToken cancellation = default)
    {
        if (await FindAsync(runId, cancellation) is not { } run)
        {
            return null;
        }

        var history = await GetHistoryAsync(runId, withFronts: false, cancellation);
        var front = FrontOf(run);
        var count = front?.Rows.Count ?? 0;
        return new RunTables(history.Points, front, VariableNames(run), BlobsOf(run).ReadSolutions(count));
    }

    private IEnumerable<string> VariableNames(RunRow run)
    {
        var setup = planner.OpenProblem(run.ToSummary().Problem);
        for (var index = 0; index < run.Dimension; index++)
        {
            yield return setup.VariableName(index);
        }
    }

    private RunFront? FrontOf(RunRow run) => run.Status is RunStatus.Completed or RunStatus.Cancelled ? BlobsOf(run).ReadFront() : null;

    private ResultBlobs BlobsOf(RunRow run) => new(blobs, run.Id, run.Attempt);

    private Task<RunRow?> FindAsync(long runId, CancellationToken cancellation) =>
        contexts.ReadAsync(database => database.Runs.SingleOrDefaultAsync(run => run.Id == runId, cancellation));

    private async Task<RunRow> GetAsync(long runId, CancellationToken cancellation) =>
        await FindAsync(runId, cancellation) ?? throw new InputException($"There is no run {runId}.");
}
