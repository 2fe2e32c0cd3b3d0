using System.Data;
using System.Globalization;
using System.Text.Json;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store.Postgres;
using Gomea.Optimization;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Gomea.Experiments.Store.Copying;

/// <summary>A store's history as it is in one transaction. On PostgreSQL that holds the blobs too.</summary>
internal sealed class HistoryReader(GomeaDbContext database, ServerSettings settings) : IDisposable
{
    public GomeaDbContext Database => database;

    public IBlobStore Blobs { get; } = settings.Postgres is { } address
        ? new PostgresBlobStore(new SqlSession(address, (NpgsqlConnection)database.Database.GetDbConnection()), settings.CreateCache())
        : new FileBlobStore(settings.DataFolder);

    public bool IsEmpty => RowTable.All.All(table => !table.Rows(database).Any()) && HistoryPart.BlobFolders.All(folder => Blobs.Keys(folder).Count == 0);

    /// <summary>Opens a snapshot, which changes nothing and holds up no server. Null if no server has ever started there.</summary>
    public static async Task<HistoryReader?> OpenAsync(ServerSettings settings, CancellationToken cancellation)
    {
        if (settings.Postgres is null && !File.Exists(settings.DatabasePath))
        {
            return null;
        }

        var database = Connect(settings, forWriting: false);
        try
        {
            await database.Database.OpenConnectionAsync(cancellation);
            if (!(await database.Database.GetAppliedMigrationsAsync(cancellation)).Any())
            {
                await database.DisposeAsync();
                return null;
            }

            if (await StoreSchema.IsBehindAsync(database, settings, cancellation))
            {
                throw new InputException($"{settings.Place}: An earlier gomea wrote this database. Use that one, or start this one's server on it once.");
            }

            _ = database.Database.GetDbConnection() is SqliteConnection file
                ? await database.Database.UseTransactionAsync(file.BeginTransaction(deferred: true), cancellation)
                : await database.Database.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
            return new HistoryReader(database, settings);
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    public static GomeaDbContext Connect(ServerSettings settings, bool forWriting)
    {
        // The last connection that may write folds a log into the database; one that may not leaves an empty log behind.
        var mode = forWriting || !File.Exists(settings.DatabasePath + "-wal") ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadOnly;
        var database = GomeaDbContext.Open(settings);
        database.Database.SetConnectionString(settings.Postgres is { } address
            ? new NpgsqlConnectionStringBuilder(address.ConnectionString) { Pooling = false, CommandTimeout = 0 }.ConnectionString
            : new SqliteConnectionStringBuilder { DataSource = settings.DatabasePath, Pooling = false, Mode = mode }.ConnectionString);
        return database;
    }

    public IEnumerable<HistoryPart> Parts()
    {
        foreach (var table in RowTable.All)
        {
            yield return new(table.PartName, lines => table.Write(database, lines));
        }

        yield return new(HistoryPart.LastIds, json => JsonSerializer.Serialize(json, RowTable.All.Where(table => table.NumbersItsRows).ToDictionary(table => table.Name, table => table.LastId(database))));

        var runs = database.Runs.Select(run => run.Id).AsEnumerable().Select(id => id.ToString(CultureInfo.InvariantCulture)).ToHashSet();
        var waiting = new Stack<BlobInfo>(HistoryPart.BlobFolders.SelectMany(Blobs.Keys).Where(blob => RunOf(blob) is not { } run || runs.Contains(run)).Reverse());
        HashSet<string> seen = [];
        while (waiting.TryPop(out var blob))
        {
            if (!HistoryPart.IsBlobName(blob.Key) || !seen.Add(blob.Key))
            {
                continue;
            }

            using var content = Blobs.Open(blob.Key);
            if (content is not null)
            {
                yield return new(blob.Key, content.CopyTo);
            }
            else if (RunOf(blob) is { } run)
            {
                // A checkpoint has given way to a newer one.
                Blobs.Keys($"{ResultBlobs.Folder}{run}/").ToList().ForEach(waiting.Push);
            }
        }
    }

    /// <summary>
    /// Whether the files that were read fit the rows. Files go only after their run has been deleted or has begun again,
    /// so they do if neither has happened by now.
    /// </summary>
    public bool HasStayedWhole()
    {
        if (settings.Postgres is not null)
        {
            return true;
        }

        using var now = Connect(settings, forWriting: false);
        var attempts = now.Runs.Select(run => new { run.Id, run.Attempt }).ToDictionary(run => run.Id, run => run.Attempt);
        return database.Runs.Select(run => new { run.Id, run.Attempt, run.Status }).AsEnumerable()
            .All(run => attempts.TryGetValue(run.Id, out var attempt) && (attempt == run.Attempt || run.Status is RunStatus.Queued or RunStatus.Running));
    }

    public HistorySize SizeWith(IReadOnlyList<PartSum> parts) => new(database.Experiments.Count(), database.Runs.Count(), parts.Count - RowTable.All.Count - 1, parts.Sum(part => part.Length));

    public void Dispose() => database.Dispose();

    private static string? RunOf(BlobInfo blob) => blob.Key.StartsWith(ResultBlobs.Folder, StringComparison.Ordinal) ? blob.Key.Split('/')[1] : null;
}
