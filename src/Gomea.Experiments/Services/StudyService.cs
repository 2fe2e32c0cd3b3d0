using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Store;
using Gomea.Experiments.Studies;
using Gomea.Experiments.Work;
using Gomea.Optimization;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Gomea.Experiments.Services;

/// <summary>Makes stored experiments grow: by the rounds of their studies, and by seeds that users add.</summary>
internal sealed partial class StudyService(
    ExperimentCatalog catalog,
    IDataLocator locator,
    RunPlanner planner,
    ExperimentService experiments,
    IDbContextFactory<GomeaDbContext> contexts,
    StoreWriter writer,
    RunLedger ledger,
    RunFeed feed,
    IRunQueue queue,
    WorkHold hold,
    ILogger<StudyService> log) : BackgroundService
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(5);

    /// <summary>Queues each of an experiment's configurations with those of the seeds that it lacks.</summary>
    /// <returns>The number of new runs, or null if there is no such experiment.</returns>
    public async Task<int?> AddSeedsAsync(long id, JsonNode? seeds)
    {
        InputErrors errors = new();
        var reader = new OptionReader(errors);
        var json = JsonSerializer.SerializeToElement(seeds);
        var read = seeds is JsonArray ? reader.ReadSweep(json, ExperimentFile.Seed, "seeds") : reader.Expected("a list of seeds", json, "seeds");
        errors.ThrowIfAny();
        long[] wanted = [.. read!.AsArray().Select(seed => (long)seed!)];
        var added = await writer.WriteAsync(
            async database =>
            {
                if (await database.Experiments.FindAsync(id) is not { } row)
                {
                    return null;
                }

                if (row.File == ExperimentRow.NoFile)
                {
                    throw new InputException("These runs were imported without an experiment file, so no seeds can be added.");
                }

                var runs = await database.Runs.Where(run => run.ExperimentId == id).OrderBy(run => run.Id).ToSummariesAsync(default);
                var missing = runs.GroupBy(run => (run.Problem.ToJsonString(), run.Algorithm.ToJsonString()))
                    .SelectMany(same => wanted.Except(same.Select(run => run.Seed)).Select(same.First().Again)).Take(ExperimentFile.MostRuns).ToList();
                if (missing.Count == 0 || runs.Count + missing.Count > ExperimentFile.MostRuns)
                {
                    throw new InputException(missing.Count == 0 ? "The experiment already has these seeds." : $"With these seeds the experiment would pass the limit of {ExperimentFile.MostRuns} runs.");
                }

                var file = JsonNode.Parse(row.File)!;
                file["seeds"] = new JsonArray([.. runs.Select(run => run.Seed).Union(wanted).Select(seed => (JsonNode)seed)]);
                row.File = file.ToJsonString();
                row.Runs.AddRange(missing.Select(RunRow.Plan));
                return row.Runs;
            },
            Announce);
        return added?.Count;
    }

    /// <summary>None for an experiment that is no study.</summary>
    public async Task<IReadOnlyList<StudyFinding>> FindingsAsync(long id, CancellationToken cancellation = default) =>
        await StudyOfAsync(id, cancellation) is { } study ? study.Findings(await experiments.GetRunsAsync(id, cancellation)) : [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var watch = feed.Watch(update => update.Status is RunStatus.Completed or RunStatus.Failed or RunStatus.Cancelled);
        await hold.RetryAsync(() => AdvanceAllAsync(stoppingToken), stoppingToken);
        await foreach (var _ in watch.ReadAllAsync(stoppingToken))
        {
            await hold.RetryAsync(() => AdvanceAllAsync(stoppingToken), stoppingToken);
        }
    }

    private async Task AdvanceAllAsync(CancellationToken stopping)
    {
        while (!await TryAdvanceAllAsync(stopping))
        {
            await Task.Delay(RetryDelay, stopping);
        }
    }

    // False while the store is out of order, as no run may be left whose end would wake this again.
    private async Task<bool> TryAdvanceAllAsync(CancellationToken stopping)
    {
        try
        {
            var waiting = await contexts.ReadAsync(database =>
                database.Experiments.Where(row => row.IsGrowing && row.Runs.All(run => run.FinishedAt != null)).Select(row => row.Id).ToListAsync(stopping));
            foreach (var id in waiting)
            {
                await AdvanceAsync(id, stopping);
            }
        }
        catch (Exception exception) when (!stopping.IsCancellationRequested && StoreOutage.Describe(exception) is null)
        {
            LogFailure(exception);
            return StoreOutage.Describe(exception) is null;
        }

        return true;
    }

    private async Task AdvanceAsync(long id, CancellationToken stopping)
    {
        var runs = await experiments.GetRunsAsync(id, stopping);
        var next = (await StudyOfAsync(id, stopping))?.NextRound(runs) ?? [];
        await writer.WriteAsync(
            async database =>
            {
                // The study may have been cancelled, or given more seeds, while its round was planned.
                var row = await database.Experiments.SingleOrDefaultAsync(row => row.Id == id && row.IsGrowing && row.Runs.Count(run => run.FinishedAt != null) == runs.Count && row.Runs.Count == runs.Count);
                if (row is null)
                {
                    return null;
                }

                row.IsGrowing = next.Count > 0;
                row.Runs.AddRange(next.Select(RunRow.Plan));

                // Pages hear of an experiment's end through one of its runs.
                return row.IsGrowing ? row.Runs : await database.Runs.Where(run => run.Id == runs[runs.Count - 1].Id).ToListAsync();
            },
            Announce);
    }

    private void Announce(List<RunRow>? runs)
    {
        runs?.ForEach(ledger.Announce);
        queue.Notify();
    }

    private async Task<Study?> StudyOfAsync(long id, CancellationToken cancellation) =>
        await experiments.GetFileAsync(id, cancellation) is { } file && Experiment.Read(file, catalog, locator, new InputErrors()) is { Study.Kind: not StudyKind.None } experiment
            ? new Study(experiment, planner)
            : null;

    [LoggerMessage(LogLevel.Error, "A study could not go on.")]
    private partial void LogFailure(Exception exception);
}
