using System.Text;
using System.Text.Json.Nodes;
using Gomea.Dashboard.Components.Common;
using Gomea.Dashboard.Components.Forms;
using Gomea.Dashboard.Components.Lists;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Files;
using Gomea.Experiments.Options;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;

namespace Gomea.Dashboard.Components.Pages;

/// <summary>Builds an experiment file, in a form or as text, and queues it.</summary>
public sealed partial class NewExperimentPage
{
    private const int MostErrorsShown = 5;

    /// <summary>A longer draft is not kept in the address, which a server would refuse.</summary>
    private const int MostDraftCharacters = 6000;

    private ExperimentDraft? draft;

    /// <summary>The text being edited, or null while the form is shown.</summary>
    private string? json;
    private string? fault;
    private bool starting;
    private int imports;

    [Inject]
    private ExperimentCatalog Catalog { get; set; } = null!;

    [Inject]
    private ExperimentService Experiments { get; set; } = null!;

    [Inject]
    private ExperimentActions Actions { get; set; } = null!;

    [Inject]
    private ViewState View { get; set; } = null!;

    private string Json => json ?? draft!.Json;

    private ExperimentCheck Outcome => draft!.Outcome;

    private IReadOnlyList<InputError> Errors => Outcome.Errors;

    protected override async Task OnInitializedAsync()
    {
        var (kept, asJson) = (View["draft"], View["as"] == "json");
        var start = kept ?? ExampleExperiments.Find(View["example"])?.Json;
        if (start is null && View.Number("clone") is { } id)
        {
            start = await Experiments.GetFileAsync(id);
            fault = start is null ? $"There is no experiment {id} to clone." : null;
        }

        // A form's own draft comes back as it was left, mistakes included.
        var form = asJson ? null : OptionText.Read(OptionKind.Map, kept) as JsonObject;
        Edit(form ?? new JsonObject { [ExperimentDraft.Problems] = new JsonArray(new JsonObject { ["name"] = Catalog.Problems[0].Name }) });
        if (form is null && start is not null && (asJson || !TryShowForm(start)))
        {
            ShowText(start);
        }
    }

    private static async Task<string> ReadAsync(IBrowserFile file)
    {
        if (file.Size > JsonInput.MostBytes)
        {
            throw new InputException($"The file is larger than the limit of {JsonInput.MostBytes >> 20} MiB.");
        }

        var bytes = new byte[file.Size];
        await using var stream = file.OpenReadStream(JsonInput.MostBytes);
        await stream.ReadExactlyAsync(bytes);
        return JsonInput.Decode(bytes);
    }

    private void Edit(JsonObject experiment)
    {
        draft = new ExperimentDraft(experiment, Catalog, text => Experiments.Check(text));
        draft.Changed += () =>
        {
            fault = null;
            Keep();
            StateHasChanged();
        };
    }

    /// <summary>The form takes a file only when it is right, so that it drops no key that it has no field for.</summary>
    private bool TryShowForm(string text)
    {
        try
        {
            Edit(Experiments.Normalize(Encoding.UTF8.GetBytes(text)));
            json = null;
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private void ShowText(string text) => (json, draft!.Outcome) = (text, Experiments.Check(text));

    private void Keep()
    {
        var text = json ?? draft!.CompactJson;
        var fits = text.Length <= MostDraftCharacters && Uri.EscapeDataString(text).Length <= MostDraftCharacters;
        View.Set(("draft", fits ? text : null), ("as", json is null ? null : "json"), ("clone", null), ("example", null));
    }

    private void EditAs(string mode)
    {
        fault = null;
        if (mode == "json")
        {
            json = Json;
        }
        else if (Json == draft!.Json)
        {
            json = null;
            draft.Check();
        }
        else if (!TryShowForm(Json))
        {
            fault = "The form can show this file once it is mended.";
        }

        Keep();
    }

    private void EditJson(string? text)
    {
        fault = null;
        ShowText(text ?? "");
        Keep();
    }

    private async Task ImportAsync(InputFileChangeEventArgs change)
    {
        try
        {
            var text = await ReadAsync(change.File);
            fault = TryShowForm(text) ? null : $"{change.File.Name} needs mending.";
            if (fault is not null)
            {
                ShowText(text);
            }

            Keep();
        }
        catch (InputException error)
        {
            fault = $"{change.File.Name}: {error.Message}";
        }

        // A new input element, so that the same file can be opened again.
        imports++;
    }

    private async Task StartAsync()
    {
        if (starting)
        {
            return;
        }

        (starting, fault) = (true, null);
        var submitted = Json;
        try
        {
            await Actions.StartAsync(submitted);
        }
        catch (InputException error)
        {
            // The full check puts each message under its field.
            draft!.Outcome = await Experiments.CheckFullyAsync(submitted);
            (starting, fault) = (false, Errors.Count == 0 ? error.Message : null);
        }
    }
}
