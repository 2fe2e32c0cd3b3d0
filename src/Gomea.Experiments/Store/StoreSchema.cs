using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store.Postgres;
using Gomea.Optimization;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Gomea.Experiments.Store;

/// <summary>Makes a database, or brings it up to this release.</summary>
internal static class StoreSchema
{
    // Advisory locks, named by "gomea" in ASCII and a number.
    public const long WriterLock = 0x676F6D6561_01;
    private const long SchemaLock = 0x676F6D6561_02;

    /// <summary>On SQLite the caller holds the data folder. On PostgreSQL any number of nodes may call this at once.</summary>
    public static Task UpgradeAsync(ServerSettings settings, CancellationToken cancellation) => ExplainAsync(settings, async () =>
    {
        await using var database = GomeaDbContext.Open(settings);
        await using var turn = settings.Postgres is { } address ? await TakeTurnAsync(address, cancellation) : null;
        var isBehind = await IsBehindAsync(database, settings, cancellation);
        if (turn is null)
        {
            await database.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL", cancellation);

            // The folder is ours alone, so a migration lock can only be left over from a kill, and would be waited on for ever.
            await database.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS __EFMigrationsLock", cancellation);
        }

        if (isBehind)
        {
            database.Database.SetCommandTimeout(0);
            await database.Database.MigrateAsync(cancellation);
        }
    });

    /// <summary>Whether the database lacks migrations of this release. One that has those of a later release is refused.</summary>
    public static async Task<bool> IsBehindAsync(GomeaDbContext database, ServerSettings settings, CancellationToken cancellation)
    {
        var (applied, known) = ((await database.Database.GetAppliedMigrationsAsync(cancellation)).ToList(), database.Database.GetMigrations().ToList());
        return applied.Except(known).Any()
            ? throw new InputException($"{settings.Place}: A newer gomea wrote this database. Update gomea, or choose another with {(settings.Postgres is null ? "--data" : "--database")}.")
            : known.Except(applied).Any();
    }

    /// <summary>Turns the database's errors into a message that names it.</summary>
    public static Task ExplainAsync(ServerSettings settings, Func<Task> use) => ExplainAsync(settings, async () =>
    {
        await use();
        return true;
    });

    /// <inheritdoc cref="ExplainAsync(ServerSettings, Func{Task})"/>
    public static async Task<T> ExplainAsync<T>(ServerSettings settings, Func<Task<T>> use)
    {
        try
        {
            return await use();
        }
        catch (Exception exception) when (exception is not InputException && CauseIn(exception) is { } cause)
        {
            throw new InputException($"{settings.Place}: The database cannot be used. {cause.Message}", exception);
        }
    }

    private static Exception? CauseIn(Exception? exception) => exception is null or DbException or SocketException ? exception : CauseIn(exception.InnerException);

    // The lock goes with the connection, also when the node dies.
    private static async Task<NpgsqlConnection> TakeTurnAsync(PostgresAddress address, CancellationToken cancellation)
    {
        var connection = await ConnectAsync(address.Unpooled(address.DatabaseName), cancellation);
        try
        {
            if (connection.PostgresParameters["server_encoding"] is not ("UTF8" or "SQL_ASCII") and var encoding)
            {
                throw new InputException($"{address}: The database's encoding is {encoding}, which cannot hold every name. Make one with ENCODING 'UTF8'.");
            }

            await using var command = new NpgsqlCommand($"SELECT pg_advisory_lock({SchemaLock})", connection) { CommandTimeout = 0 };
            await command.ExecuteNonQueryAsync(cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    // A server that starts with the machine, as this node may, gets the time that a connection may take.
    private static async Task<NpgsqlConnection> ConnectAsync(PostgresAddress address, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                return await address.OpenAsync(cancellation);
            }
            catch (PostgresException exception) when (exception.SqlState == PostgresErrorCodes.InvalidCatalogName)
            {
                await CreateAsync(address, cancellation);
                return await address.OpenAsync(cancellation);
            }
            catch (NpgsqlException exception) when (exception.IsTransient && waited.Elapsed < address.Timeout)
            {
                await Task.Delay(250, cancellation);
            }
        }
    }

    private static async Task CreateAsync(PostgresAddress address, CancellationToken cancellation)
    {
        try
        {
            await address.Unpooled("postgres").ExecuteAsync($"CREATE DATABASE {new NpgsqlCommandBuilder().QuoteIdentifier(address.DatabaseName)} TEMPLATE template0 ENCODING 'UTF8'", cancellation);
        }
        catch (PostgresException exception) when (exception.SqlState is PostgresErrorCodes.DuplicateDatabase or PostgresErrorCodes.UniqueViolation)
        {
            // Another node was first.
        }
        catch (PostgresException exception)
        {
            throw new InputException($"{address}: There is no such database, and it cannot be made ({exception.MessageText}). Make it with createdb.", exception);
        }
    }
}
