using System.Threading.Channels;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Store;

/// <summary>
/// A node's only writer of the database. The writers of several nodes take turns, so a change may read rows and then rely on them.
/// Changes that arrive together share a transaction, and one that fails takes no other with it.
/// </summary>
internal sealed class StoreWriter : IAsyncDisposable
{
    private const int MostInBatch = 64;
    private const int ManyRows = 500;

    // A node that freezes in its turn is cut off, so that the others can go on.
    private static readonly string TakeTurn = $"SET LOCAL idle_in_transaction_session_timeout = '10s'; SET LOCAL tcp_user_timeout = '10s'; SELECT pg_advisory_xact_lock({StoreSchema.WriterLock})";

    private readonly Channel<Change> changes = Channel.CreateBounded<Change>(new BoundedChannelOptions(1024) { SingleReader = true });
    private readonly IDbContextFactory<GomeaDbContext> contexts;
    private readonly Task writing;

    public StoreWriter(IDbContextFactory<GomeaDbContext> contexts)
    {
        this.contexts = contexts;
        writing = Task.Run(WriteAllAsync);
    }

    /// <summary>Applies a change, saves the entities that it tracked, and gives its result once that is committed.</summary>
    /// <param name="committed">Runs after the commit and before any later change's, so that news goes out in order.</param>
    public async Task<T> WriteAsync<T>(Func<GomeaDbContext, Task<T>> apply, Action<T>? committed = null)
    {
        T result = default!;
        var change = new Change(async database => result = await apply(database), () => committed?.Invoke(result));
        await changes.Writer.WriteAsync(change);
        await change.Done.Task;
        return result;
    }

    /// <summary>As <see cref="WriteAsync{T}"/>, for a long change that only adds rows. On PostgreSQL it holds up no other.</summary>
    public async Task<T> InsertAsync<T>(Func<GomeaDbContext, Task<T>> apply, Action<T> committed)
    {
        await using var database = await contexts.CreateDbContextAsync();
        if (!database.Database.IsNpgsql())
        {
            return await WriteAsync(apply, committed);
        }

        await using var transaction = await database.Database.BeginTransactionAsync();
        var result = await apply(database);
        await database.SaveChangesAsync();
        await transaction.CommitAsync();
        committed(result);
        return result;
    }

    public async ValueTask DisposeAsync()
    {
        changes.Writer.TryComplete();
        await writing;
    }

    private async Task WriteAllAsync()
    {
        while (await changes.Reader.WaitToReadAsync())
        {
            List<Change> batch = [];
            while (batch.Count < MostInBatch && changes.Reader.TryRead(out var change))
            {
                batch.Add(change);
            }

            try
            {
                await WriteAsync(batch);
                foreach (var change in batch.Where(change => !change.Done.Task.IsCompleted))
                {
                    change.Committed();
                    change.Done.SetResult();
                }
            }
            catch (Exception exception)
            {
                batch.ForEach(change => change.Done.TrySetException(exception));
            }
        }
    }

    private async Task WriteAsync(List<Change> batch)
    {
        await using var database = await StoreOutage.OnLiveConnectionAsync(BeginAsync);
        await using var transaction = database.Database.CurrentTransaction!;
        foreach (var change in batch)
        {
            await transaction.CreateSavepointAsync(nameof(Change));
            try
            {
                await change.Apply(database);
                if (database.Database.IsNpgsql() && database.ChangeTracker.Entries().Count() > ManyRows)
                {
                    await database.Database.ExecuteSqlRawAsync("SET LOCAL idle_in_transaction_session_timeout = '2min'");
                }

                await database.SaveChangesAsync();
            }
            catch (Exception exception) when (StoreOutage.Describe(exception) is null)
            {
                change.Done.SetException(exception);
                await transaction.RollbackToSavepointAsync(nameof(Change));
            }

            database.ChangeTracker.Clear();
        }

        await transaction.CommitAsync();
    }

    private async Task<GomeaDbContext> BeginAsync()
    {
        var database = await contexts.CreateDbContextAsync();
        try
        {
            database.Database.AutoSavepointsEnabled = false;
            await database.Database.OpenConnectionAsync();
            if (database.Database.IsNpgsql())
            {
                await database.Database.BeginTransactionAsync();
                await database.Database.ExecuteSqlRawAsync(TakeTurn);
            }
            else
            {
                // With a write-ahead log this survives any crash of the process; a power cut may lose the last commits, but harms nothing.
                await database.Database.ExecuteSqlRawAsync("PRAGMA synchronous = NORMAL");
                await database.Database.BeginTransactionAsync();
            }

            return database;
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    private sealed record Change(Func<GomeaDbContext, Task> Apply, Action Committed)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
