using Gomea.Optimization;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Lists;

/// <summary>The examples that start with one click.</summary>
public sealed partial class ExampleCards
{
    private string? starting;
    private string? fault;

    [Inject]
    private ExperimentActions Actions { get; set; } = null!;

    private async Task StartAsync(string key, string json)
    {
        if (starting is not null)
        {
            return;
        }

        (starting, fault) = (key, null);
        try
        {
            await Actions.StartAsync(json);
        }
        catch (InputException error)
        {
            (starting, fault) = (null, error.Message);
        }
    }
}
