using Gomea.Experiments.Results;

namespace Gomea.Dashboard.Components.Common;

/// <summary>A run in words.</summary>
internal static class RunText
{
    public static string Title(RunSummary run) => $"{run.ProblemLabel} · {run.AlgorithmLabel}";

    public static string Status(RunStatus status) => status == RunStatus.Queued ? "Waiting" : status.ToString();

    public static string Title(Objective objective)
    {
        string?[] remarks = [objective.Unit, objective.Maximize ? "higher is better" : null];
        return WithUnit(Label(objective.Name), string.Join(", ", remarks.OfType<string>()));
    }

    public static string Title(Measure measure) => WithUnit(Label(measure.Name), measure.Unit);

    /// <summary>The usual spelling of a column of the front, whose name suits a file.</summary>
    public static string Label(string column) => column switch
    {
        "lci" or "lsi" or "tre" => column.ToUpperInvariant(),
        "treMax" => "largest TRE",
        "dice" => "Dice",
        "contourError" => "contour error",
        "foldedSimplices" => "folded simplices",
        "foldedVoxels" => "folded voxels",
        _ => column,
    };

    public static string WithUnit(string name, string? unit) => string.IsNullOrEmpty(unit) ? name : $"{name} ({unit})";

    /// <summary>The one figure by which a list sums a run up, and its name.</summary>
    public static (string Name, double? Value) Result(RunSummary run) => run switch
    {
        { Best: { } best } => ("best", best),
        { Igd: { } igd } => ("IGD", igd),
        { Hypervolume: { } volume } => ("HV", volume),
        _ => ("", null),
    };

    public static string? ReferencePoint(RunSummary run) =>
        run.ReferencePoint is { } point ? $"({string.Join(", ", point.Select(value => Display.Number(value).Replace(",", "", StringComparison.Ordinal)))})" : null;

    /// <summary>Where a run is or was computed, once it has started.</summary>
    public static string? Device(RunSummary run) => run.DeviceName ?? run.Device?.ToUpperInvariant();

    public static string? Ending(RunSummary run) => run.StopReason switch
    {
        StopReason.Target => "reached its target",
        StopReason.Evaluations => "used all its evaluations",
        StopReason.Seconds => "used all its time",
        StopReason.Generations => "used all its generations",
        StopReason.Converged => "converged",
        _ => null,
    };
}
