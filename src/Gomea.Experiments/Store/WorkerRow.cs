namespace Gomea.Experiments.Store;

/// <summary>What a worker offers. Only the workers of a cluster are stored, each by itself.</summary>
internal sealed class WorkerRow
{
    /// <summary>New with each start of its process.</summary>
    public required string Id { get; init; }

    public required string Name { get; init; }

    public int Threads { get; init; }

    public int ConcurrentRuns { get; init; }

    /// <summary>What its runs may take together.</summary>
    public long MemoryBytes { get; init; }

    /// <summary>Of <c>cpu</c>, <c>gpu</c> and <c>emulated</c>.</summary>
    public List<string> Devices { get; init; } = [];

    public List<string> Programs { get; init; } = [];

    /// <summary>Why its work is held up, or null.</summary>
    public string? Hold { get; init; }

    public DateTime StartedAt { get; init; }

    public DateTime SeenAt { get; init; }
}
