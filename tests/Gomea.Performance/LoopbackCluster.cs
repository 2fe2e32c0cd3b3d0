using Gomea.Browser.Tests.Harness;
using Gomea.Dashboard.Tests;
using Gomea.Experiments.Store.Postgres;
using Gomea.Tests;

namespace Gomea.Performance;

/// <param name="Worker">The name of the worker that had the run last.</param>
internal sealed record StatusChange(long RunId, string Status, string? Worker, DateTime At);

/// <summary>A PostgreSQL server, a dashboard without a worker, and workers of one thread. The database itself logs each change of a run's status.</summary>
internal sealed class LoopbackCluster(Bench bench, PostgresServer postgres, string checkpointSeconds) : IAsyncDisposable
{
    private const string LogChanges = """
        CREATE TABLE changes (run bigint, status text, worker text, at timestamptz);
        CREATE FUNCTION log_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            INSERT INTO changes VALUES (NEW."Id", NEW."Status", (SELECT "Name" FROM "Workers" WHERE "Id" = NEW."Worker"), clock_timestamp());
            RETURN NULL;
        END $$;
        CREATE TRIGGER logged AFTER UPDATE ON "Runs" FOR EACH ROW WHEN (OLD."Status" <> NEW."Status" OR OLD."FinishedAt" IS NOT NULL) EXECUTE FUNCTION log_change();
        """;

    private readonly SqlSession sql = new(PostgresAddress.Parse(postgres.ConnectionString));
    private int started;

    public PostgresServer Postgres => postgres;

    public DashboardServer Server { get; } = new();

    public List<WorkerProcess> Workers { get; } = [];

    public static async Task<LoopbackCluster> StartAsync(Bench bench, string checkpointSeconds = "")
    {
        var postgres = PostgresServer.Programs is null ? throw new FileNotFoundException("PostgreSQL is not installed.") : await PostgresServer.StartAsync(isDurable: true);
        var cluster = new LoopbackCluster(bench, postgres, checkpointSeconds);
        await cluster.Server.StartAsync("--database", postgres.ConnectionString, "--no-worker");
        await cluster.sql.Address.ExecuteAsync(LogChanges);
        return cluster;
    }

    public async Task AddWorkerAsync() => Workers.Add(await WorkerProcess.StartAsync($"worker {++started}", postgres.ConnectionString, bench.NewFolder(), checkpointSeconds));

    public long CountUnfinished() => sql.Query(row => row.GetInt64(0), new Statement("""SELECT count(*) FROM "Runs" WHERE "FinishedAt" IS NULL"""))[0];

    public IReadOnlyList<StatusChange> ReadChanges() =>
        sql.Query(row => new StatusChange(row.GetInt64(0), row.GetString(1), row.GetValue(2) as string, row.GetDateTime(3)), new Statement("SELECT * FROM changes ORDER BY at"));

    public async ValueTask DisposeAsync()
    {
        foreach (var worker in Workers)
        {
            await worker.DisposeAsync();
        }

        await Server.DisposeAsync();
        await postgres.DisposeAsync();
    }
}
