using System.Text.Json.Nodes;
using Gomea.Dashboard.Components.Common;
using Gomea.Dashboard.Components.Forms;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Options;
using Gomea.Experiments.Results;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Runs;

/// <summary>A run's settings with every default filled in, and where and when it ran.</summary>
public sealed partial class RunSettings
{
    private const int MostCharacters = 240;

    private RunSummary? shown;

    [Parameter, EditorRequired]
    public RunSummary Run { get; set; } = null!;

    [Inject]
    private ExperimentCatalog Catalog { get; set; } = null!;

    [Inject]
    private BrowserClock Clock { get; set; } = null!;

    private (string Title, IEnumerable<(string Name, string? Value)> Facts)[] Sections =>
    [
        ("Problem", Options(Run.Problem, Catalog.Problems.FirstOrDefault(entry => entry.Name == Run.ProblemName))),
        ("Algorithm", Options(Run.Algorithm, Catalog.Algorithms.FirstOrDefault(entry => entry.Name == Run.AlgorithmName))),
        ("Run", Circumstances),
    ];

    private (string, string?)[] Circumstances =>
    [
        ("Seed", $"{Run.Seed}"),
        ("Variables", Display.Count(Run.Dimension)),
        ("Linkage model", Run.LinkageModel),
        ("Target", Run.Stop.Target is { } target ? Display.Number(target) : null),
        ("Evaluation limit", Run.Stop.Evaluations is { } evaluations ? Display.Count(evaluations) : null),
        ("Time limit", Run.Stop.Seconds is { } seconds ? Display.Duration(seconds) : null),
        ("Generation limit", Run.Stop.Generations is { } generations ? Display.Count(generations) : null),
        ("Reference point", RunText.ReferencePoint(Run)),
        ("Device", RunText.Device(Run)),
        ("Why this device", Run.DeviceChoices is { } choices ? string.Join(" ", choices.Select(choice => choice.Reason).Distinct()) : null),
        ("Threads", Run.Threads is { } threads ? Display.Count(threads) : null),
        ("Started", Run.StartedAt is null ? null : Clock.Write(Run.StartedAt)),
        ("Finished", Run.FinishedAt is null ? null : Clock.Write(Run.FinishedAt)),
    ];

    protected override bool ShouldRender() => !ReferenceEquals(shown, Run);

    protected override void OnAfterRender(bool firstRender) => shown = Run;

    private static IEnumerable<(string, string?)> Options(JsonObject values, CatalogEntry? entry)
    {
        yield return ("Name", entry?.Title ?? values["name"]?.ToString());
        foreach (var (key, value) in values.Where(pair => pair.Key != "name"))
        {
            var option = entry?.Options.FirstOrDefault(known => known.Key == key);
            var text = (option?.Kind, OptionText.Show(value)) switch
            {
                (OptionKind.Switch, var given) => given == "true" ? "yes" : "no",
                (OptionKind.WholeNumber, var given) when long.TryParse(given, out var whole) => FormattableString.Invariant($"{whole:N0}"),
                var (_, given) => given,
            };
            yield return (RunText.WithUnit(option?.Label ?? key, option?.Unit), text.Length > MostCharacters ? $"{text[..MostCharacters]}…" : text);
        }
    }
}
