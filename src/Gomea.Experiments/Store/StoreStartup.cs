using Gomea.Experiments.Services;
using Gomea.Experiments.Work;
using Gomea.Optimization;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;

namespace Gomea.Experiments.Store;

/// <summary>Takes the data folder for this process and brings it up to date, before anything else starts.</summary>
internal sealed class StoreStartup(ServerSettings settings, IDbContextFactory<GomeaDbContext> contexts, IRunQueue queue, ExperimentService experiments)
    : IHostedService, IDisposable
{
    private FileStream? folderLock;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        folderLock = LockFolder(settings.DataFolder);
        try
        {
            await MigrateAsync(cancellationToken);
        }
        catch (SqliteException exception)
        {
            throw new InputException($"{settings.DatabasePath}: The database cannot be opened. {exception.Message}", exception);
        }

        await queue.RecoverAsync();
        await experiments.DeleteForgottenUploadsAsync();
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose()
    {
        if (folderLock is not null)
        {
            using var connection = new SqliteConnection(GomeaDbContext.ConnectionTo(settings.DatabasePath));
            SqliteConnection.ClearPool(connection);
            folderLock.Dispose();
        }
    }

    // A second server would take the first one's runs for crashed.
    private static FileStream LockFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(Path.Combine(folder, "server.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: The data folder is in use by another gomea, or cannot be written. Choose another with --data. ({exception.Message})", exception);
        }
    }

    private async Task MigrateAsync(CancellationToken cancellation)
    {
        await using var database = await contexts.CreateDbContextAsync(cancellation);
        if ((await database.Database.GetAppliedMigrationsAsync(cancellation)).Except(database.Database.GetMigrations()).Any())
        {
            throw new InputException($"{settings.DatabasePath}: A newer gomea wrote this database. Update gomea, or choose another folder with --data.");
        }

        await database.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL", cancellation);
        if ((await database.Database.GetPendingMigrationsAsync(cancellation)).Any())
        {
            // The folder is ours alone, so a migration lock can only be left over from a kill, and would be waited on for ever.
            await database.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS __EFMigrationsLock", cancellation);
            await database.Database.MigrateAsync(cancellation);
        }
    }
}
