using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Forms;

/// <summary>A text field for one key. It keeps what was typed for as long as that still means the key's value.</summary>
public sealed partial class JsonTextField
{
    private string? text;

    [Parameter, EditorRequired]
    public OptionValues Values { get; set; } = null!;

    [Parameter, EditorRequired]
    public string Key { get; set; } = "";

    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    [Parameter, EditorRequired]
    public Func<string?, JsonNode?> Read { get; set; } = null!;

    [Parameter]
    public Func<JsonNode?, string> Show { get; set; } = OptionText.Show;

    [Parameter]
    public string? Placeholder { get; set; }

    [Parameter]
    public string? Help { get; set; }

    [Parameter]
    public int Lines { get; set; } = 1;

    protected override void OnParametersSet()
    {
        if (!JsonNode.DeepEquals(Read(text), Values[Key]))
        {
            text = Show(Values[Key]);
        }
    }

    private void Type(string? typed)
    {
        text = typed;
        Values[Key] = Read(typed);
    }
}
