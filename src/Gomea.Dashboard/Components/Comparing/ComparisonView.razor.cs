using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Comparing;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace Gomea.Dashboard.Components.Comparing;

/// <summary>The comparison of some runs, which fills in as they end. Key it by its selection.</summary>
public sealed partial class ComparisonView
{
    /// <summary>The page rests this many times as long as it computed, so that it takes little from the runs that it waits for.</summary>
    private const int RestPerUpdate = 30;

    private SelectedRuns? selected;

    /// <summary>The runs of the latest computation, which may still be under way.</summary>
    private SelectedRuns? newest;
    private ComparisonContent? content;
    private IReadOnlyList<Analysis.RunRecord>? compared;
    private TimeSpan lastUpdate;
    private string? fault;
    private bool isBusy;
    private int computations;

    [Parameter, EditorRequired]
    public RunSelection Selection { get; set; } = null!;

    protected override TimeSpan Pause => TimeSpan.FromSeconds(Math.Clamp(lastUpdate.TotalSeconds * RestPerUpdate, 1.5, 20));

    [Inject]
    private ComparisonService Comparisons { get; set; } = null!;

    [Inject]
    private ViewState View { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private IDialogService Dialogs { get; set; } = null!;

    private string Title => View["name"] ?? selected?.Experiments.Values.ToList() switch
    {
        [var only] => only,
        [var first, var second] => $"{first} and {second}",
        [var first, ..] all => $"{first} and {all.Count - 1} more",
        _ => "Comparison",
    };

    private string Tally => string.Join(" · ", new[]
    {
        selected is null ? null : Display.Count(content?.Comparison.Runs.Count ?? 0, "run"),
        content is null ? null : Display.Count(content.Comparison.Groups.Count, "group"),
        content is null ? null : Display.Count(content.Comparison.Cases.Count, "problem"),
        selected is { Unfinished: > 0 } ? $"{Display.Count(selected.Unfinished)} more to come" : null,
    }.OfType<string>());

    protected override Task OnInitializedAsync() => FollowAsync(update => Selection.Experiments.Contains(update.ExperimentId) || Selection.Runs.Contains(update.RunId));

    protected override async Task LoadAsync(CancellationToken token)
    {
        try
        {
            var (before, now) = (selected, await Comparisons.ReadAsync(Selection, selected, token));
            var began = Time.GetTimestamp();
            if (before?.Runs.SequenceEqual(now.Runs) != true || (before.Unfinished > 0) != (now.Unfinished > 0))
            {
                await ComputeAsync(now);
            }

            (selected, fault, lastUpdate) = (now, null, before is null ? TimeSpan.Zero : Time.GetElapsedTime(began));
        }
        catch (InputException error)
        {
            fault = error.Message;
        }
    }

    private static string EmptyTextOf(Plot plot) => plot.Kind switch
    {
        "difference" => "The two groups attain the same.",
        "boxes" or "scaling" => "No run, or too few, came this far.",
        _ => "These runs have no values.",
    };

    private string FileLink(string file) => $"api/comparison/{file}?{Links.WriteSelection(Selection)}{content?.Query}";

    private async Task ChangeAsync((string Key, string? Value) change)
    {
        View.Set(change.Key, change.Value);
        isBusy = true;
        await ComputeAsync(newest ?? selected!);
    }

    // Changes may overtake each other, and only the last one is shown.
    private async Task ComputeAsync(SelectedRuns runs)
    {
        var (turn, address) = (++computations, ComparisonContent.Keys.ToDictionary(key => key, key => View[key]));
        var earlier = ReferenceEquals(compared, runs.Runs) ? content : null;
        newest = runs;
        var computed = runs.Runs.Count == 0 ? null : await Task.Run(() => new ComparisonContent(runs.Runs, address, runs.Unfinished > 0, earlier));
        if (turn == computations)
        {
            (content, compared, isBusy) = (computed, runs.Runs, false);
        }
    }

    private Task<bool> SaveAsync() => PromptDialog.AskAsync(
        Dialogs,
        "Save this comparison",
        "Save",
        [new PromptField("Name", Title, "It replaces a saved comparison of the same name.")],
        async texts =>
        {
            var name = texts[0].Trim();
            await Comparisons.SaveAsync(name, new Uri(Navigation.GetUriWithQueryParameter("name", name)).Query.TrimStart('?'));
            View.Set("name", name);
        });
}
