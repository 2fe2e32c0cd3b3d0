using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Gomea.Experiments.Store;

internal sealed class GomeaDbContext(DbContextOptions<GomeaDbContext> options) : DbContext(options)
{
    public DbSet<ExperimentRow> Experiments => Set<ExperimentRow>();

    public DbSet<RunRow> Runs => Set<RunRow>();

    public DbSet<HistoryRow> Histories => Set<HistoryRow>();

    public DbSet<ComparisonRow> Comparisons => Set<ComparisonRow>();

    public static string ConnectionTo(string path) => new SqliteConnectionStringBuilder { DataSource = path }.ToString();

    public static void UseFile(DbContextOptionsBuilder options, string path) =>
        options.UseSqlite(ConnectionTo(path), sqlite => sqlite.MigrationsAssembly("Gomea.Migrations.Sqlite"));

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<DateTime>().HaveConversion<UtcTime>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var run = modelBuilder.Entity<RunRow>();
        run.Property(row => row.Status).HasConversion<string>();
        run.Property(row => row.Request).HasConversion<string>();
        run.HasIndex(row => row.Status);
        run.HasIndex(row => new { row.ExperimentId, row.Status });
        run.HasIndex(row => new { row.Problem, row.Dimension });
        run.HasIndex(row => row.Algorithm);
        run.HasIndex(row => row.FinishedAt);

        modelBuilder.Entity<ComparisonRow>().HasIndex(row => row.Name).IsUnique();

        var history = modelBuilder.Entity<HistoryRow>();
        history.HasKey(row => row.RunId);
        history.HasOne<RunRow>().WithOne().HasForeignKey<HistoryRow>(row => row.RunId);
    }

    private sealed class UtcTime() : ValueConverter<DateTime, DateTime>(time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));
}
