using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Data;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace Gomea.Dashboard.Components.Comparing;

/// <summary>Imports archives or a folder as one experiment, and opens its comparison.</summary>
public sealed partial class ImportPanel(IJSRuntime scripts, NavigationManager navigation)
{
    private InputFile files = null!;
    private InputFile folder = null!;
    private bool isImporting;
    private string? fault;

    /// <summary>Each import gets new input elements, so that a mended file can be chosen again.</summary>
    private int imports;

    [Inject]
    private ExperimentExchange Exchange { get; set; } = null!;

    private async Task ImportAsync(InputFileChangeEventArgs change, InputFile input)
    {
        (isImporting, fault) = (true, null);
        try
        {
            // Index files name their data by paths, which Blazor does not pass on.
            await using var module = await scripts.InvokeAsync<IJSObjectReference>("import", "./js/files.js");
            var paths = await module.InvokeAsync<string[]>("pathsOf", input.Element);
            var chosen = change.GetMultipleFiles(change.FileCount).Zip(paths, (file, path) => new UploadFile(path, () => file.OpenReadStream(file.Size)));
            navigation.NavigateTo(Links.CompareExperiments([await Exchange.ImportAsync(chosen.ToAsyncEnumerable())]));
        }
        catch (Exception error) when ((StoreOutage.Describe(error) ?? (error as InputException)?.Message) is { } message)
        {
            fault = message;
        }
        catch (Exception error) when (error is IOException or JSException or JSDisconnectedException or TimeoutException or OperationCanceledException)
        {
            fault = "The upload broke off.";
        }

        (isImporting, imports) = (false, imports + 1);
    }
}
