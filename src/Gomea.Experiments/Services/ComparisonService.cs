using Gomea.Analysis;
using Gomea.Experiments.Comparing;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Store;
using Gomea.Optimization;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Services;

/// <param name="Runs">Those that have ended.</param>
/// <param name="Ids">All of them, also those that have not.</param>
/// <param name="Experiments">The names of the experiments that they belong to.</param>
internal sealed record SelectedRuns(IReadOnlyList<RunRecord> Runs, IReadOnlyList<long> Ids, int Unfinished, IReadOnlyDictionary<long, string> Experiments);

/// <param name="Query">The part of the comparison's address after the question mark.</param>
/// <param name="SavedAt">In UTC.</param>
internal sealed record SavedComparison(long Id, string Name, string Query, DateTime SavedAt);

/// <summary>Reads stored runs for comparing, and keeps comparisons under their names.</summary>
internal sealed class ComparisonService(IDbContextFactory<GomeaDbContext> contexts, IBlobStore blobs, RunPlanner planner, StoreWriter writer)
{
    public const int MostRuns = 10_000;

    private const int RunsInQuery = 250;

    /// <param name="earlier">An earlier answer, whose completed runs are not read again.</param>
    public Task<SelectedRuns> ReadAsync(RunSelection selection, SelectedRuns? earlier = null, CancellationToken cancellation = default) => contexts.ReadAsync(async database =>
    {
        var listed = await database.Runs.Where(run => selection.Experiments.Contains(run.ExperimentId) || selection.Runs.Contains(run.Id))
            .OrderBy(run => run.Id).Select(run => new { run.Id, run.ExperimentId, HasEnded = run.FinishedAt != null }).Take(MostRuns + 1).ToListAsync(cancellation);
        if (listed.Count > MostRuns)
        {
            throw new InputException($"A comparison holds at most {Wording.Count(MostRuns, "run")}. Choose fewer experiments.");
        }

        var experimentIds = listed.Select(run => run.ExperimentId).Distinct().ToList();
        var names = await database.Experiments.Where(row => experimentIds.Contains(row.Id)).Select(row => new { row.Id, row.Name }).ToDictionaryAsync(row => row.Id, row => row.Name, cancellation);
        var records = (earlier?.Runs ?? []).Where(run => !run.BrokeOff).ToDictionary(run => run.Id);
        foreach (var ids in listed.Where(run => run.HasEnded && !records.ContainsKey(run.Id)).Select(run => run.Id).Chunk(RunsInQuery).Select(chunk => chunk.ToList()))
        {
            var histories = await database.Histories.Where(row => ids.Contains(row.RunId)).ToDictionaryAsync(row => row.RunId, cancellation);
            foreach (var row in await database.Runs.Where(run => ids.Contains(run.Id)).ToListAsync(cancellation))
            {
                if (row.ToSummary() is var run && run.CanBeCompared())
                {
                    var stored = new ResultBlobs(blobs, row.Id, row.Attempt);
                    var record = RunRecords.From(run, $"{names.GetValueOrDefault(row.ExperimentId)} ({row.ExperimentId})", histories.GetValueOrDefault(row.Id)?.Unpack() ?? [], () => stored.ReadFront()?.Rows, stored.ReadReplay);
                    records[row.Id] = record with { OptimalFront = new(() => OptimalFrontOf(run)) };
                }
            }
        }

        List<long> all = [.. listed.Select(run => run.Id)];
        return new SelectedRuns([.. all.Select(records.GetValueOrDefault).OfType<RunRecord>()], all, listed.Count(run => !run.HasEnded), names);
    });

    /// <summary>The newest first.</summary>
    public Task<List<SavedComparison>> ListAsync(CancellationToken cancellation = default) => contexts.ReadAsync(database =>
        database.Comparisons.OrderByDescending(row => row.SavedAt).Select(row => new SavedComparison(row.Id, row.Name, row.Query, row.SavedAt)).ToListAsync(cancellation));

    /// <summary>Replaces a comparison of the same name.</summary>
    public Task SaveAsync(string name, string query)
    {
        name = ExperimentRow.CheckName(name);
        return writer.WriteAsync(async database =>
        {
            await database.Comparisons.Where(row => row.Name == name).ExecuteDeleteAsync();
            return database.Comparisons.Add(new ComparisonRow { Name = name, Query = query });
        });
    }

    public Task DeleteAsync(long id) => writer.WriteAsync(database => database.Comparisons.Where(row => row.Id == id).ExecuteDeleteAsync());

    private IReadOnlyList<double[]>? OptimalFrontOf(RunSummary run)
    {
        try
        {
            return run.Igd is null ? null : planner.OpenProblem(run.Problem).ReferenceFront;
        }
        catch (InputException)
        {
            // The run's own page says that its input is gone.
            return null;
        }
    }
}
