using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Dashboard.Components.Common;
using Gomea.Dashboard.Components.Forms;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>An organ of the protocol, and what stands for it now.</summary>
public sealed record OrganLine(string Organ, string Structure, double? VolumeCc);

/// <summary>Edits the option <c>structures</c>.</summary>
public sealed partial class OrganMatching
{
    private const string Key = "structures";

    [Parameter, EditorRequired]
    public OptionValues Values { get; set; } = null!;

    [Parameter]
    public IReadOnlyList<OrganLine> Organs { get; set; } = [];

    /// <summary>The case's structures that enclose a volume.</summary>
    [Parameter]
    public IReadOnlyList<Choice> Structures { get; set; } = [];

    private JsonObject Chosen => Values[Key] as JsonObject ?? [];

    /// <summary>A choice that no longer fits the case or the protocol keeps its row, so that it can be taken back.</summary>
    private List<OrganLine> Rows => [.. Organs.Concat(Chosen.Select(pair => new OrganLine(pair.Key, OptionText.Show(pair.Value), null))).DistinctBy(line => Spelling(line.Organ))];

    private static string Spelling(string organ) => OrganNames.Canonical(organ).ToUpperInvariant();

    private string KeyOf(string organ) => Chosen.Select(pair => pair.Key).FirstOrDefault(key => Spelling(key) == Spelling(organ), organ);

    private string ChoiceFor(string organ) => OptionText.Show(Chosen[KeyOf(organ)]);

    private IEnumerable<Choice> ChoicesWith(string chosen) =>
        Structures.Append(new(CaseAnatomy.NoStructure, "None: drop its criteria")).Append(new(chosen, chosen)).Where(choice => choice.Value.Length > 0).DistinctBy(choice => choice.Value);

    private void Choose(string organ, string? structure) => Values.Group(Key)[KeyOf(organ)] = string.IsNullOrEmpty(structure) ? null : structure;
}
