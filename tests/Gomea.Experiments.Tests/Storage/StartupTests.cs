using Gomea.Experiments.Data;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Gomea.Experiments.Store.Postgres;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Gomea.Experiments.Tests.Storage;

public sealed class StartupTests : IDisposable
{
    private readonly ScratchFolder data = new();

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData("Host=never-opened")]
    public void The_migrations_lack_no_change_of_the_model(string? connection)
    {
        using var database = GomeaDbContext.Open(new ServerSettings { Data = data.Root, Database = connection });
        Assert.False(database.Database.HasPendingModelChanges());
    }

    [Fact]
    public async Task One_server_owns_a_data_folder()
    {
        await using var backend = await Backend.StartAsync(data, withWorker: false);
        await using var database = await backend.Get<IDbContextFactory<GomeaDbContext>>().CreateDbContextAsync();

        Assert.Equal(["wal"], await database.Database.SqlQueryRaw<string>("PRAGMA journal_mode").ToListAsync());
        Assert.Contains("in use by another gomea", (await Assert.ThrowsAsync<InputException>(() => Backend.StartAsync(data))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Nodes_that_start_at_once_make_the_database_once_and_lose_none_of_each_other_s_changes()
    {
        await using var database = TestDatabase.Unmade();
        var nodes = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => Backend.StartAsync(data, withWorker: false, database: database))));
        var id = await nodes[0].SubmitAsync("{ 'problems': 'sphere' }");
        await Task.WhenAll(nodes.Select(async node =>
        {
            for (var count = 0; count < 10; count++)
            {
                await node.Get<StoreWriter>().WriteAsync(async rows =>
                {
                    var row = await rows.Experiments.SingleAsync();
                    row.Annotate([], row.Notes + "x");
                    return row;
                });
                await node.Get<ComparisonService>().SaveAsync("Same name", $"{count}");
                node.Get<IBlobStore>().Write("same/key", stream => stream.WriteByte(1));
            }
        }));

        Assert.Equal(40, (await nodes[1].Experiments.GetAsync(id))!.Notes!.Length);
        Assert.Equal("9", Assert.Single(await nodes[2].Get<ComparisonService>().ListAsync()).Query);
        Assert.Single(nodes[3].Get<IBlobStore>().Keys("same/"));
        await Task.WhenAll(nodes.Select(node => node.DisposeAsync().AsTask()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_database_of_a_later_release_is_refused(bool onPostgres)
    {
        await using var database = onPostgres ? await TestDatabase.CreateAsync() : null;
        await using (var backend = await Backend.StartAsync(data, withWorker: false, database: database))
        {
            await backend.Get<StoreWriter>().WriteAsync(rows => rows.Database.ExecuteSqlRawAsync("""INSERT INTO "__EFMigrationsHistory" VALUES ('29990101000000_Later', '99')"""));
        }

        Assert.Contains("A newer gomea wrote", (await Assert.ThrowsAsync<InputException>(() => Backend.StartAsync(data, database: database))).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Server=db;Port=6000;Database=lab;User Id=ann;Password='s3;@/cret';SSL Mode=VerifyFull")]
    [InlineData(" postgresql://ann:s3%3B%40%2Fcret@db:6000/lab?sslmode=verify-full")]
    public void Both_forms_of_a_connection_string_are_read_and_neither_shows_its_password(string text)
    {
        var settings = new ServerSettings { Database = text };
        var parts = new NpgsqlConnectionStringBuilder(settings.Postgres!.ConnectionString);

        Assert.Equal(("ann", "s3;@/cret", SslMode.VerifyFull, "db:6000/lab"), (parts.Username, parts.Password, parts.SslMode, settings.ToString()));
    }

    [Theory]
    [InlineData("Host=db;Pasword=s3cret")]
    [InlineData("Host=db;Password=a;s3cret=b")]
    [InlineData("Host=db;Port=s3cret")]
    [InlineData("Host=db;SSL Mode=s3cret")]
    [InlineData("host=db password=s3cret")]
    [InlineData("Password=s3cret")]
    [InlineData("postgres://ann:s3cret@")]
    [InlineData("postgres://ann:12/s3cret@db/lab")]
    [InlineData("mysql://ann:s3cret@db/lab")]
    public void A_wrong_connection_string_is_refused_without_being_quoted(string text) =>
        Assert.DoesNotContain("s3cret", Assert.Throws<InputException>(() => PostgresAddress.Parse(text)).ToString(), StringComparison.Ordinal);

    [Fact]
    public async Task A_full_database_file_is_an_outage_that_passes()
    {
        await using var backend = await Backend.StartAsync(data, withWorker: false);
        var failure = await Record.ExceptionAsync(() => backend.Get<StoreWriter>().WriteAsync(async rows =>
        {
            await rows.Database.ExecuteSqlRawAsync("PRAGMA max_page_count = 1");
            return rows.Comparisons.Add(new ComparisonRow { Name = "Large", Query = new string('x', 1 << 20) });
        }));
        await backend.Get<ComparisonService>().SaveAsync("Small", "x");

        Assert.Equal(StoreOutage.FullDisk, StoreOutage.Describe(failure));
        Assert.Equal("Small", Assert.Single(await backend.Get<ComparisonService>().ListAsync()).Name);
        Assert.Null(StoreOutage.Describe(new FileNotFoundException()));
    }
}
