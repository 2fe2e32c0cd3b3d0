using Gomea.Dashboard.Components.Charts;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Running;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>How all curves of a page are plotted.</summary>
public sealed record CurveAxes(string Against, string Scale)
{
    internal static IReadOnlyList<(string Value, string Text)> AgainstChoices { get; } = [("evaluations", "Evaluations"), ("time", "Time")];

    internal static IReadOnlyList<(string Value, string Text)> ScaleChoices { get; } = [("log", "Log–log"), ("semilog", "Log y"), ("linear", "Linear")];

    internal Axis X => new(ByTime ? "Time (s)" : "Evaluations", Log: Scale == "log");

    internal bool LogY => Scale != "linear";

    private bool ByTime => Against == "time";

    internal static CurveAxes Read(ViewState view) => new(Chosen(view["against"], AgainstChoices), Chosen(view["scale"], ScaleChoices));

    internal void Write(ViewState view) => view.Set(("against", Against), ("scale", Scale));

    internal double Position(HistoryPoint point) => ByTime ? point.Seconds : point.Evaluations;

    private static string Chosen(string? value, IReadOnlyList<(string Value, string Text)> choices) =>
        choices.FirstOrDefault(choice => choice.Value == value, choices[0]).Value;
}
