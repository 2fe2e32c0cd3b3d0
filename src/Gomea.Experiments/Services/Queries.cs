using Gomea.Experiments.Results;

namespace Gomea.Experiments.Services;

internal enum RunOrder
{
    Created,
    Finished,
    Experiment,
    Problem,
    Algorithm,
    Dimension,
    Seed,
    Status,
    Evaluations,
    Seconds,

    /// <summary>The best value, or else the IGD, or else the negative hypervolume.</summary>
    Result,
}

internal enum ExperimentOrder
{
    Created,
    Name,
}

/// <summary>Which part of a list to give.</summary>
internal abstract record PageQuery
{
    public const int MostItems = 1000;

    /// <summary>Words that must all occur in the experiment's name, tags or notes, or a run's labels, in any case. No character is special.</summary>
    public string? Search { get; init; }

    /// <summary>Empty for any status.</summary>
    public IReadOnlyList<RunStatus> Statuses { get; init; } = [];

    public bool Descending { get; init; } = true;

    public int Skip { get; init; }

    public int Take { get; init; } = 25;
}

internal sealed record RunQuery : PageQuery
{
    public long? ExperimentId { get; init; }

    /// <summary>Only these runs.</summary>
    public IReadOnlyList<long>? Ids { get; init; }

    /// <summary>A problem's name in the catalog.</summary>
    public string? Problem { get; init; }

    public string? Algorithm { get; init; }

    public RunOrder Order { get; init; }
}

/// <summary>Statuses select the experiments that have a run in one of them.</summary>
internal sealed record ExperimentQuery : PageQuery
{
    public ExperimentOrder Order { get; init; }
}

public sealed record Page<T>(IReadOnlyList<T> Items, int Total);
