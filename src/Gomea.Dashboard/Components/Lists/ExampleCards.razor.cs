using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>The examples that start with one click.</summary>
public sealed partial class ExampleCards
{
    private string? starting;
    private string? fault;

    [Parameter]
    public string Title { get; set; } = "Try an example";

    /// <summary>Offers the papers' experiments, which open as comparisons.</summary>
    [Parameter]
    public bool FromPapers { get; set; }

    [Inject]
    private ExperimentActions Actions { get; set; } = null!;

    private async Task StartAsync(ExampleExperiment example)
    {
        if (starting is not null)
        {
            return;
        }

        (starting, fault) = (example.Key, null);
        try
        {
            await (FromPapers ? Actions.StartAndCompareAsync(example) : Actions.StartAsync(example.Json));
        }
        catch (InputException error)
        {
            (starting, fault) = (null, error.Message);
        }
    }
}
