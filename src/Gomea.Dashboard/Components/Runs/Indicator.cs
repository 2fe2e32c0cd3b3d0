using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>What a convergence curve follows.</summary>
/// <param name="Falls">Whether it falls toward zero, so that a logarithmic axis and a target suit it.</param>
internal sealed record Indicator(string Key, string Title, bool Falls, Func<HistoryPoint, double?> Read)
{
    public static Indicator Igd { get; } = new("igd", "IGD", Falls: true, point => point.Igd);

    public static Indicator Hypervolume { get; } = new("hypervolume", "Hypervolume", Falls: false, point => point.Hypervolume);

    public static Indicator Violation { get; } = new("violation", "Constraint violation", Falls: false, point => point.Violation);

    private static Indicator Best { get; } = new("best", "Best value", Falls: true, point => point.Best);

    private static Indicator FrontSize { get; } = new("size", "Solutions on the front", Falls: false, point => point.FrontSize);

    /// <summary>Those that a run has values for, the most telling first. There is always one.</summary>
    public static IReadOnlyList<Indicator> Of(RunSummary run, IReadOnlyList<HistoryPoint> history)
    {
        Indicator[] quality = run.Objectives is [var only]
            ? [Best with { Title = RunText.WithUnit(Best.Title, only.Unit), Falls = !only.Maximize }]
            : [.. new[] { Igd, Hypervolume }.Where(indicator => history.Any(point => indicator.Read(point) is not null)), FrontSize];
        return history.Any(point => point.Violation > 0) ? [.. quality, Violation] : quality;
    }
}
