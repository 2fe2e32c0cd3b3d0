using System.Text.Json.Nodes;
using Gomea.Dashboard.Components.Common;
using Gomea.Dashboard.Components.Forms;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>What several pages do to experiments, with the questions that go before. Each says whether it went ahead.</summary>
internal sealed class ExperimentActions(ExperimentService experiments, StudyService studies, ExtensionService extensions, IDialogService dialogs, NavigationManager navigation)
{
    /// <summary>Queues an experiment and opens its page, or that of its only run.</summary>
    public async Task StartAsync(string json)
    {
        var id = await experiments.SubmitAsync(json);
        var runs = await experiments.ListRunsAsync(new RunQuery { ExperimentId = id, Take = 2 });
        navigation.NavigateTo(runs.Items is [{ StudyLine: null } only] ? Links.Run(only.Id) : Links.Experiment(id));
    }

    /// <summary>Queues an experiment and opens its comparison, which fills in as the runs end.</summary>
    public async Task StartAndCompareAsync(ExampleExperiment example) =>
        navigation.NavigateTo(Links.CompareExperiments([await experiments.SubmitAsync(example.Json)]) + (example.IsSweep ? "&tab=scaling" : ""));

    public Task<bool> RenameAsync(ExperimentSummary experiment) =>
        PromptDialog.AskAsync(dialogs, "Rename experiment", "Rename", [new("Name", experiment.Name)], texts => experiments.RenameAsync(experiment.Id, texts[0]));

    public Task<bool> AnnotateAsync(ExperimentSummary experiment) => PromptDialog.AskAsync(
        dialogs,
        "Tags and notes",
        "Save",
        [new("Tags", string.Join(", ", experiment.Tags), "Parted by commas. The history's search finds tags and notes."), new("Notes", experiment.Notes, Lines: 6)],
        texts => experiments.DescribeAsync(experiment.Id, null, texts[0].Split(','), texts[1]));

    public async Task<bool> AddSeedsAsync(ExperimentSummary experiment)
    {
        long[] seeds = [.. (await experiments.GetRunsAsync(experiment.Id)).Select(run => run.Seed).Distinct().DefaultIfEmpty().Order()];
        var help = $"Each configuration runs with them too. So far: {SeedText.Show(new JsonArray([.. seeds.Select(seed => (JsonNode)seed)]))}.";
        return await PromptDialog.AskAsync(dialogs, "Add seeds", "Add", [new("Seeds", $"{seeds[^1] + 1}-{seeds[^1] + Math.Max(2, seeds.Length)}", help)], texts =>
            studies.AddSeedsAsync(experiment.Id, SeedText.Read(texts[0]) as JsonArray ?? throw new InputException("Expected seeds such as 11-30 or 1, 5, 9.")));
    }

    public Task<bool> ExtendAsync(RunSummary run) => AskForBudgetAsync("Extend run", [run], stop => extensions.ExtendRunAsync(run.Id, stop));

    public async Task<bool> ExtendAsync(ExperimentSummary experiment) =>
        await AskForBudgetAsync("Extend runs", await experiments.GetRunsAsync(experiment.Id), stop => extensions.ExtendExperimentAsync(experiment.Id, stop));

    public async Task<bool> DeleteAsync(ExperimentSummary experiment) =>
        await ConfirmDeletionAsync($"“{experiment.Name}” and its {Display.Count(experiment.RunCount, "run")}") && await experiments.DeleteAsync(experiment.Id);

    public async Task<bool> DeleteRunsAsync(IReadOnlyList<long> ids)
    {
        var confirmed = await ConfirmDeletionAsync(Display.Count(ids.Count, "run"));
        if (confirmed)
        {
            await experiments.DeleteRunsAsync(ids);
        }

        return confirmed;
    }

    // A rule that stopped a run is offered at twice its value.
    private Task<bool> AskForBudgetAsync(string title, IReadOnlyList<RunSummary> runs, Func<JsonObject, Task> extend)
    {
        (string Key, string Label, StopReason Reason, Func<StopRules, double?> Rule)[] rules =
        [
            ("evaluations", "Evaluations", StopReason.Evaluations, stop => stop.Evaluations),
            ("seconds", "Time (s)", StopReason.Seconds, stop => stop.Seconds),
            ("generations", "Generations", StopReason.Generations, stop => stop.Generations),
            ("target", "Target", StopReason.Target, stop => stop.Target),
        ];
        static string Text(double? value) => FormattableString.Invariant($"{value:g12}");
        PromptField[] fields = [.. rules.Select(rule => new PromptField(
            rule.Label,
            rule.Reason == StopReason.Target ? null : Text(2 * runs.Where(run => run.StopReason == rule.Reason).Max(run => rule.Rule(run.Stop))),
            runs.Select(run => rule.Rule(run.Stop)).Distinct().ToList() switch
            {
                [null] => "None so far.",
                [var only] => $"So far {Text(only)}, which stays if this is empty.",
                _ => "If this is empty, each run keeps its own.",
            }))];
        return PromptDialog.AskAsync(dialogs, title, "Extend", fields, texts =>
            extend(new JsonObject(rules.Zip(texts).Where(pair => pair.Second.Trim().Length > 0).Select(pair => KeyValuePair.Create(pair.First.Key, (JsonNode?)pair.Second.Trim())))));
    }

    private async Task<bool> ConfirmDeletionAsync(string what)
    {
        var dialog = await dialogs.ShowAsync<DeleteDialog>("Delete for good?", new DialogParameters<DeleteDialog> { { delete => delete.What, what } });
        return await dialog.Result is { Canceled: false };
    }
}
