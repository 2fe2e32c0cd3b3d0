using System.Linq.Expressions;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Store;

/// <summary>Searches, filters, sorts and pages in the database.</summary>
internal static class ListQueries
{
    public static async Task<Page<RunSummary>> ListAsync(this GomeaDbContext database, RunQuery query, CancellationToken cancellation)
    {
        var runs = Filter(database.Runs, query);
        return new(await Sort(runs, query).Page(query).ToSummariesAsync(cancellation), await runs.CountAsync(cancellation));
    }

    public static async Task<Page<ExperimentSummary>> ListAsync(this GomeaDbContext database, ExperimentQuery query, CancellationToken cancellation)
    {
        IQueryable<ExperimentRow> experiments = database.Experiments;
        foreach (var word in SearchTerms.WordsOf(query.Search))
        {
            experiments = experiments.Where(row => row.SearchText.Contains(word) || row.Runs.Any(run => run.SearchText.Contains(word)));
        }

        if (query.Statuses.Count > 0)
        {
            experiments = experiments.Where(row => row.Runs.Any(run => query.Statuses.Contains(run.Status)));
        }

        var sorted = query.Order == ExperimentOrder.Name ? experiments.By(row => row.SearchText, query).ThenBy(row => row.Id) : experiments.By(row => row.Id, query);
        return new(await database.ToSummariesAsync(sorted.Page(query), cancellation), await experiments.CountAsync(cancellation));
    }

    public static async Task<IReadOnlyList<RunSummary>> ToSummariesAsync(this IQueryable<RunRow> runs, CancellationToken cancellation)
    {
        var rows = await runs.AsNoTracking().Select(run => new { Run = run, run.Experiment.Name }).ToListAsync(cancellation);
        return [.. rows.Select(row => row.Run.ToSummary(row.Name))];
    }

    public static async Task<IReadOnlyList<ExperimentSummary>> ToSummariesAsync(this GomeaDbContext database, IQueryable<ExperimentRow> experiments, CancellationToken cancellation)
    {
        var rows = await experiments.Select(row => new { row.Id, row.Name, row.Description, row.CreatedAt, row.Tags, row.Notes, row.IsGrowing, HasFile = row.File != ExperimentRow.NoFile })
            .ToListAsync(cancellation);
        var ids = rows.ConvertAll(row => row.Id);
        var counts = await database.Runs.Where(run => ids.Contains(run.ExperimentId))
            .GroupBy(run => new { run.ExperimentId, run.Status })
            .Select(group => new { group.Key.ExperimentId, group.Key.Status, Count = group.Count() })
            .ToListAsync(cancellation);
        var countsOf = counts.ToLookup(count => count.ExperimentId);
        return [.. rows.Select(row => new ExperimentSummary(row.Id, row.Name, row.CreatedAt, countsOf[row.Id].ToDictionary(count => count.Status, count => count.Count))
        {
            Description = row.Description,
            Tags = row.Tags,
            Notes = row.Notes,
            IsGrowing = row.IsGrowing,
            HasFile = row.HasFile,
        })];
    }

    private static IQueryable<RunRow> Filter(IQueryable<RunRow> runs, RunQuery query)
    {
        foreach (var word in SearchTerms.WordsOf(query.Search))
        {
            runs = runs.Where(run => run.SearchText.Contains(word) || run.Experiment.SearchText.Contains(word));
        }

        runs = query.Statuses.Count == 0 ? runs : runs.Where(run => query.Statuses.Contains(run.Status));
        runs = query.Ids is null ? runs : runs.Where(run => query.Ids.Contains(run.Id));
        runs = query.ExperimentId is null ? runs : runs.Where(run => run.ExperimentId == query.ExperimentId);
        runs = string.IsNullOrEmpty(query.Problem) ? runs : runs.Where(run => run.Problem == StoredText.Of(query.Problem));
        return string.IsNullOrEmpty(query.Algorithm) ? runs : runs.Where(run => run.Algorithm == StoredText.Of(query.Algorithm));
    }

    private static IOrderedQueryable<RunRow> Sort(IQueryable<RunRow> runs, RunQuery query) => query.Order switch
    {
        // The databases differ on where a missing time goes.
        RunOrder.Finished => runs.By(run => run.FinishedAt ?? DateTime.UnixEpoch, query).ThenBy(run => run.Id),
        RunOrder.Experiment => runs.By(run => run.Experiment.SearchText, query).ThenBy(run => run.Id),
        RunOrder.Problem => runs.By(run => run.Problem, query).ThenBy(run => run.Dimension).ThenBy(run => run.Id),
        RunOrder.Algorithm => runs.By(run => run.Algorithm, query).ThenBy(run => run.SearchText).ThenBy(run => run.Id),
        RunOrder.Dimension => runs.By(run => run.Dimension, query).ThenBy(run => run.Id),
        RunOrder.Seed => runs.By(run => run.Seed, query).ThenBy(run => run.Id),
        RunOrder.Status => runs.By(run => run.Status, query).ThenBy(run => run.Id),
        RunOrder.Evaluations => runs.By(run => run.Evaluations, query).ThenBy(run => run.Id),
        RunOrder.Seconds => runs.By(run => run.Seconds, query).ThenBy(run => run.Id),

        // Runs without a result go last in both directions.
        RunOrder.Result => runs.OrderBy(run => run.Score == null).ThenBy(run => query.Descending ? -run.Score : run.Score).ThenBy(run => run.Id),
        _ => runs.By(run => run.Id, query),
    };

    private static IOrderedQueryable<T> By<T, TKey>(this IQueryable<T> rows, Expression<Func<T, TKey>> key, PageQuery query) =>
        query.Descending ? rows.OrderByDescending(key) : rows.OrderBy(key);

    private static IQueryable<T> Page<T>(this IOrderedQueryable<T> rows, PageQuery query) =>
        rows.Skip(Math.Max(0, query.Skip)).Take(Math.Clamp(query.Take, 0, PageQuery.MostItems));
}
