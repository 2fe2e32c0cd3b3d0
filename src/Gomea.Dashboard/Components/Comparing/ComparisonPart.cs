using Gomea.Analysis.Comparing;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Comparing;

/// <summary>Controls that change a comparison by a key of its address.</summary>
public abstract class ComparisonPart : ComponentBase
{
    [Parameter]
    public EventCallback<(string Key, string? Value)> OnChange { get; set; }

    [CascadingParameter]
    internal ComparisonContent Content { get; set; } = null!;

    internal Comparison Comparison => Content.Comparison;

    protected Task ChangeAsync(string key, string? value) => OnChange.InvokeAsync((key, value));
}
