using System.Text.Json.Nodes;
using Gomea.Optimization;

namespace Gomea.Experiments.Results;

/// <summary>One solution as it is stored: its variables, its objectives as shown, and a value for each further measure.</summary>
internal sealed record ResultRow(double[] Variables, double[] Objectives, double[] Measures);

/// <summary>What a run leaves behind.</summary>
internal sealed record RunResult(IReadOnlyList<ResultRow> Rows)
{
    public IReadOnlyList<Measure> Measures { get; init; } = [];

    /// <summary>The row to look at first. Without one, the row nearest to the front's ideal point is taken.</summary>
    public int? Suggested { get; init; }

    /// <summary>Whatever the domain's viewer and exports need. It must hold no patient identifier.</summary>
    public JsonNode? Details { get; init; }

    /// <summary>Sentences that the user should read with the result.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public RunFront ToFront(RunSummary run) =>
        new(run.Objectives, Measures, [.. Rows.Select(row => (double[])[.. row.Objectives, .. row.Measures])], run.Suggested ?? 0, Details);
}

/// <summary>A run's result without its variables.</summary>
/// <param name="Rows">For each solution, its objectives and then its measures.</param>
public sealed record RunFront(IReadOnlyList<Objective> Objectives, IReadOnlyList<Measure> Measures, IReadOnlyList<double[]> Rows, int Suggested, JsonNode? Details = null)
{
    /// <param name="row">Null for the suggested one.</param>
    internal int CheckRow(int? row) => (row ?? Suggested) is >= 0 and var index && index < Rows.Count
        ? index
        : throw new InputException($"There is no solution {row}: the run has {Rows.Count}, counted from 0.");
}

/// <summary>One solution of a finished run.</summary>
internal sealed record StoredSolution(int Row, double[] Variables, RunFront Front, ulong Seed);
