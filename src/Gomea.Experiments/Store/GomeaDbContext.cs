using Gomea.Experiments.Services;
using Gomea.Experiments.Store.Postgres;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Gomea.Experiments.Store;

internal sealed class GomeaDbContext(DbContextOptions<GomeaDbContext> options) : DbContext(options)
{
    // PostgreSQL indexes no entry of more than 2,704 bytes.
    private const int MostIndexedLetters = 500;

    public DbSet<ExperimentRow> Experiments => Set<ExperimentRow>();

    public DbSet<RunRow> Runs => Set<RunRow>();

    public DbSet<HistoryRow> Histories => Set<HistoryRow>();

    public DbSet<ComparisonRow> Comparisons => Set<ComparisonRow>();

    public DbSet<WorkerRow> Workers => Set<WorkerRow>();

    public static string ConnectionTo(string path) => new SqliteConnectionStringBuilder { DataSource = path }.ToString();

    public static void Configure(DbContextOptionsBuilder options, ServerSettings settings)
    {
        // Whoever catches an exception logs it, once.
        options.ConfigureWarnings(events => events.Ignore(
            RelationalEventId.CommandError, RelationalEventId.ConnectionError, RelationalEventId.TransactionError, CoreEventId.QueryIterationFailed, CoreEventId.SaveChangesFailed));
        _ = settings.Postgres is { } address
            ? options.UseNpgsql(address.ConnectionString, postgres => postgres.MigrationsAssembly("Gomea.Migrations.Postgres"))
            : options.UseSqlite(ConnectionTo(settings.DatabasePath), sqlite => sqlite.MigrationsAssembly("Gomea.Migrations.Sqlite"));
    }

    /// <summary>A context for code that runs without the server's services.</summary>
    public static GomeaDbContext Open(ServerSettings settings)
    {
        var options = new DbContextOptionsBuilder<GomeaDbContext>();
        Configure(options, settings);
        return new GomeaDbContext(options.Options);
    }

    /// <summary>Saves every text in a form that both databases hold, so that a history can move between them.</summary>
    public override Task<int> SaveChangesAsync(bool acceptAllChangesOnSuccess, CancellationToken cancellationToken = default)
    {
        foreach (var property in ChangeTracker.Entries().Where(row => row.State is EntityState.Added or EntityState.Modified).SelectMany(row => row.Properties))
        {
            if (property.Metadata.ClrType == typeof(string) && property.CurrentValue is string text
                && StoredText.Of(text.Length > MostIndexedLetters && property.Metadata.IsIndex() ? text[..MostIndexedLetters] : text) is var stored && stored != text)
            {
                property.CurrentValue = stored;
            }
        }

        return base.SaveChangesAsync(acceptAllChangesOnSuccess, cancellationToken);
    }

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcTime>();
        if (Database.IsNpgsql())
        {
            // Texts sort as in SQLite, whatever the server's language.
            configurationBuilder.Properties<string>().UseCollation("C");
        }
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var run = modelBuilder.Entity<RunRow>();
        run.Property(row => row.Status).HasConversion<string>();
        run.Property(row => row.Request).HasConversion<string>();
        run.HasIndex(row => new { row.Status, row.Position });
        run.HasIndex(row => new { row.ExperimentId, row.Status });
        run.HasIndex(row => new { row.Problem, row.Dimension });
        run.HasIndex(row => row.Algorithm);
        run.HasIndex(row => row.FinishedAt);

        modelBuilder.Entity<ComparisonRow>().HasIndex(row => row.Name).IsUnique();

        var history = modelBuilder.Entity<HistoryRow>();
        history.HasKey(row => row.RunId);
        history.HasOne<RunRow>().WithOne().HasForeignKey<HistoryRow>(row => row.RunId);

        if (Database.IsNpgsql())
        {
            BlobRow.Describe(modelBuilder);
        }
    }

    // In whole microseconds, as PostgreSQL keeps them. A time without a zone is taken to be in UTC.
    private sealed class UtcTime() : ValueConverter<DateTime, DateTime>(
        time => new DateTime((time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time).Ticks / TimeSpan.TicksPerMicrosecond * TimeSpan.TicksPerMicrosecond, DateTimeKind.Utc),
        time => DateTime.SpecifyKind(time, DateTimeKind.Utc));
}
