using System.Runtime.CompilerServices;
using Gomea.Experiments.Store.Postgres;
using Npgsql;

namespace Gomea.Tests;

/// <summary>An empty PostgreSQL database of a test's own, on the server that <c>GOMEA_TEST_POSTGRES</c> names.</summary>
internal sealed class TestDatabase : IAsyncDisposable
{
    private const string Variable = "GOMEA_TEST_POSTGRES";

    private static readonly ConditionalWeakTable<ScratchFolder, TestDatabase> OfFolders = [];

    private readonly PostgresAddress server;
    private readonly string name = $"gomea_test_{Guid.NewGuid():N}";

    private TestDatabase(string given)
    {
        server = PostgresAddress.Parse(given).Unpooled("postgres");
        ConnectionString = new NpgsqlConnectionStringBuilder(PostgresAddress.Parse(given).ConnectionString) { Database = name }.ConnectionString;
    }

    public string ConnectionString { get; }

    public PostgresAddress Address => PostgresAddress.Parse(ConnectionString);

    /// <summary>A name for a database that the product is left to make.</summary>
    public static TestDatabase Unmade()
    {
        var given = Environment.GetEnvironmentVariable(Variable);
        if (string.IsNullOrEmpty(given))
        {
            Prerequisite.Missing($"{Variable} does not name a PostgreSQL server on which the tests may make databases.");
        }

        return new TestDatabase(given);
    }

    public static async Task<TestDatabase> CreateAsync()
    {
        var database = Unmade();
        await database.server.ExecuteAsync($"CREATE DATABASE {database.name} TEMPLATE template0 ENCODING 'UTF8'");
        return database;
    }

    /// <summary>The one database that belongs to a data folder, and goes with it.</summary>
    public static async Task<TestDatabase> OfAsync(ScratchFolder data)
    {
        if (!OfFolders.TryGetValue(data, out var database))
        {
            OfFolders.Add(data, database = await CreateAsync());
            data.Disposed += () => Task.Run(() => database.DisposeAsync().AsTask()).Wait();
        }

        return database;
    }

    public async ValueTask DisposeAsync() => await server.ExecuteAsync($"DROP DATABASE IF EXISTS {name} WITH (FORCE)");
}
