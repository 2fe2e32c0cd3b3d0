using System.Text.Json.Nodes;
using Gomea.Dashboard.Components.Forms;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Formulas;

/// <summary>The objectives or the constraints of a formula problem.</summary>
public sealed partial class FormulaList
{
    private const int Context = 28;

    private readonly string prefix = $"formula-{Guid.NewGuid():N}";

    [Parameter, EditorRequired]
    public OptionValues Values { get; set; } = null!;

    [Parameter, EditorRequired]
    public string Key { get; set; } = "";

    [Parameter, EditorRequired]
    public string Noun { get; set; } = "";

    [Parameter]
    public string? Placeholder { get; set; }

    [Parameter]
    public IReadOnlyList<string> Default { get; set; } = [];

    /// <summary>How many formulas cannot be removed.</summary>
    [Parameter]
    public int Least { get; set; }

    [Parameter]
    public FormulaFault? Fault { get; set; }

    [Parameter]
    public EventCallback<int> CountChanged { get; set; }

    private IReadOnlyList<string> Current => Texts(Values[Key]) ?? Default;

    internal static IReadOnlyList<string>? Texts(JsonNode? json) => json is null ? null : json is JsonArray list ? [.. list.Select(item => $"{item}")] : [$"{json}"];

    // The fault may be that of the text before the last key stroke.
    private static (string Before, string Wrong, string After) Excerpt(string text, FormulaFault fault)
    {
        var start = Math.Min(fault.Start, text.Length);
        var end = Math.Min(start + Math.Min(fault.Length, 2 * Context), text.Length);
        var (from, to) = (Math.Max(0, start - Context), Math.Min(text.Length, end + Context));
        return ((from > 0 ? "…" : "") + text[from..start], start == end ? " " : text[start..end], text[end..to] + (to < text.Length ? "…" : ""));
    }

    private void Type(int place, string? typed) => Set(Current.Select((text, index) => index == place ? typed ?? "" : text));

    private Task Add() => Resize([.. Current, ""]);

    private Task Remove(int place) => Resize([.. Current.Where((_, index) => index != place)]);

    private Task Resize(string[] texts)
    {
        Set(texts);
        return CountChanged.InvokeAsync(texts.Length);
    }

    private void Set(IEnumerable<string> texts) => Values[Key] = new JsonArray([.. texts.Select(text => JsonValue.Create(text))]) is { Count: > 0 } list ? list : null;
}
