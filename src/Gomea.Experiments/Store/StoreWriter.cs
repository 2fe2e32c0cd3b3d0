using System.Threading.Channels;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Store;

/// <summary>
/// The only writer of the database, so that nobody waits for a lock. Changes that arrive together share a transaction,
/// and one that fails takes no other with it.
/// </summary>
internal sealed class StoreWriter : IAsyncDisposable
{
    private const int MostInBatch = 64;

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
        await using var database = await contexts.CreateDbContextAsync();
        await database.Database.OpenConnectionAsync();

        // With a write-ahead log this survives any crash of the process; a power cut may lose the last commits, but harms nothing.
        await database.Database.ExecuteSqlRawAsync("PRAGMA synchronous = NORMAL");
        await using var transaction = await database.Database.BeginTransactionAsync();
        foreach (var change in batch)
        {
            await transaction.CreateSavepointAsync(nameof(Change));
            try
            {
                await change.Apply(database);
                await database.SaveChangesAsync();
            }
            catch (Exception exception)
            {
                change.Done.SetException(exception);
                await transaction.RollbackToSavepointAsync(nameof(Change));
            }

            database.ChangeTracker.Clear();
        }

        await transaction.CommitAsync();
    }

    private sealed record Change(Func<GomeaDbContext, Task> Apply, Action Committed)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
