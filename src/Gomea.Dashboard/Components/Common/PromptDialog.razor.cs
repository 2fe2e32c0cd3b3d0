using Gomea.Experiments.Store;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace Gomea.Dashboard.Components.Common;

public sealed record PromptField(string Label, string? Value, string? Help = null, int Lines = 1);

/// <summary>Asks for some texts, and stays open until they have been taken.</summary>
public sealed partial class PromptDialog
{
    private string?[] values = [];
    private string? fault;

    [Parameter]
    public IReadOnlyList<PromptField> Fields { get; set; } = [];

    [Parameter]
    public string Verb { get; set; } = "";

    /// <summary>Gets a text for each field, and refuses them with an <see cref="InputException"/>.</summary>
    [Parameter]
    public Func<string[], Task> Take { get; set; } = null!;

    [CascadingParameter]
    private IMudDialogInstance Dialog { get; set; } = null!;

    /// <returns>Whether the texts were taken.</returns>
    internal static async Task<bool> AskAsync(IDialogService dialogs, string title, string verb, IReadOnlyList<PromptField> fields, Func<string[], Task> take)
    {
        var parameters = new DialogParameters<PromptDialog> { { prompt => prompt.Fields, fields }, { prompt => prompt.Verb, verb }, { prompt => prompt.Take, take } };
        return await (await dialogs.ShowAsync<PromptDialog>(title, parameters)).Result is { Canceled: false };
    }

    protected override void OnInitialized() => values = [.. Fields.Select(field => field.Value)];

    private async Task SubmitAsync()
    {
        try
        {
            await Take([.. values.Select(value => value ?? "")]);
            Dialog.Close();
        }
        catch (Exception error) when ((StoreOutage.Describe(error) ?? (error as InputException)?.Message) is { } message)
        {
            fault = message;
        }
    }
}
