using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Store;

internal static class StoreReading
{
    /// <summary>Runs a query in a context of its own. SQLite answers on the caller's thread, so this moves to another than a page's.</summary>
    public static Task<T> ReadAsync<T>(this IDbContextFactory<GomeaDbContext> contexts, Func<GomeaDbContext, Task<T>> read) => Task.Run(() => StoreOutage.OnLiveConnectionAsync(async () =>
    {
        await using var database = await contexts.CreateDbContextAsync();
        database.ChangeTracker.QueryTrackingBehavior = QueryTrackingBehavior.NoTracking;
        return await read(database);
    }));
}
