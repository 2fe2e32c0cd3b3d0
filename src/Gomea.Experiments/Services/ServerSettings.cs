using Gomea.Experiments.Store.Postgres;
using Gomea.Experiments.Work;

namespace Gomea.Experiments.Services;

/// <summary>The <c>Gomea</c> section of <c>appsettings.json</c>.</summary>
internal sealed record ServerSettings
{
    public const string Section = "Gomea";

    /// <summary>Where the database, the results and the uploads are. Empty for <c>gomea</c> in the user's local application data.</summary>
    public string? Data { get; init; }

    /// <summary>The connection string of a PostgreSQL database, which then holds all. Empty for SQLite in the data folder.</summary>
    public string? Database { get; init; }

    /// <summary>How many runs go at once. With one, each has the machine to itself and times can be compared.</summary>
    public int ConcurrentRuns { get; init; } = 1;

    /// <summary>The threads of all runs together; 0 for one on each processor.</summary>
    public int Threads { get; init; }

    /// <summary>The time between a run's checkpoints; 0 for every generation, and null to let the run choose.</summary>
    public double? CheckpointSeconds { get; init; }

    public WorkerSettings Worker { get; init; } = new();

    public TimeSpan? CheckpointInterval => CheckpointSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null;

    public int ThreadsPerRun => Math.Max(1, (Threads > 0 ? Threads : Environment.ProcessorCount) / Math.Max(1, ConcurrentRuns));

    public string DataFolder => Path.GetFullPath(string.IsNullOrWhiteSpace(Data)
        ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "gomea")
        : Data);

    public string DatabasePath => Path.Combine(DataFolder, "gomea.db");

    public PostgresAddress? Postgres => string.IsNullOrWhiteSpace(Database) ? null : PostgresAddress.Parse(Database);

    /// <summary>Where the history is, without any password.</summary>
    public string Place => Postgres?.ToString() ?? DataFolder;

    // A record would print its connection string.
    public override string ToString() => Place;
}
