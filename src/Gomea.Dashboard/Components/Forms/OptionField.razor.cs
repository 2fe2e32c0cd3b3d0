using System.Text.Json.Nodes;
using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Options;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Forms;

/// <summary>The field that suits an option's kind.</summary>
public sealed partial class OptionField
{
    // A longer default is cut off in a narrow field, so the help repeats it.
    private const int LongestPlaceholder = 24;

    private static readonly Choice[] YesOrNo = [new("true", "yes"), new("false", "no")];

    /// <summary>Set once the value is one that the option's own control cannot show, such as a sweep over choices.</summary>
    private OptionKind? fallback;

    [Parameter, EditorRequired]
    public OptionDescriptor Option { get; set; } = null!;

    [Parameter, EditorRequired]
    public OptionValues Values { get; set; } = null!;

    private OptionKind Control => fallback ?? Option.Kind;

    private bool IsJson => Control is OptionKind.List or OptionKind.Map;

    private string Label => RunText.WithUnit(Option.Label, Option.Unit);

    private string Help => Values[Option.Key] is JsonArray { Count: > 1 } sweep && Option.CanSweep
        ? $"Runs for each of {sweep.Count} values: {OptionText.Show(sweep)}."
        : IsJson ? $"{Option.Help} Written as JSON."
        : Option.DefaultText.Length > LongestPlaceholder ? $"{Option.Help} By default {Option.DefaultText}."
        : Option.Help;

    private IReadOnlyList<Choice> AllChoices => Option.Kind == OptionKind.Switch ? YesOrNo : [.. Option.Choices.Select(choice => new Choice(choice, choice))];

    private IReadOnlyList<Choice> Choices => [.. AllChoices.Where(choice => choice.Value != DefaultValue)];

    private string? DefaultValue => Option.Default is null ? null : OptionText.Show(Option.Default);

    private string DefaultChoice => AllChoices.FirstOrDefault(choice => choice.Value == DefaultValue)?.Text ?? Option.DefaultText;

    private string? Chosen => Values[Option.Key] is { } value && OptionText.Show(value) is var text && text != DefaultValue ? text : null;

    protected override void OnParametersSet() => fallback ??= (Option.Kind, Values[Option.Key]) switch
    {
        (OptionKind.Choice or OptionKind.Switch or OptionKind.Data or OptionKind.Text, JsonArray) => OptionKind.List,
        (OptionKind.Group, JsonArray or JsonValue) => OptionKind.Map,
        _ => null,
    };

    private void Choose(string? value) => Values[Option.Key] = OptionText.Read(Option.Kind, value);
}
