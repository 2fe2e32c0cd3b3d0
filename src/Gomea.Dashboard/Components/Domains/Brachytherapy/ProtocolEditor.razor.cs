using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Protocols;
using Gomea.Dashboard.Components.Forms;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>A criterion as it is typed. Without a role, its sign decides.</summary>
public sealed record CriterionLine(string Organ, string Aim, string Role);

/// <summary>Edits the option <c>criteria</c>, which the first change fills with the chosen protocol's.</summary>
public sealed partial class ProtocolEditor
{
    private const string Key = "criteria";

    [Parameter, EditorRequired]
    public OptionValues Values { get; set; } = null!;

    /// <summary>The chosen protocol's criteria.</summary>
    [Parameter]
    public IReadOnlyList<CriterionLine> Lines { get; set; } = [];

    private IReadOnlyList<CriterionLine> Rows => Values[Key] is JsonArray { Count: > 0 } own
        ? [.. own.OfType<JsonObject>().Select(line => new CriterionLine(OptionText.Show(line["organ"]), OptionText.Show(line["aim"]), OptionText.Show(line["role"])))]
        : Lines;

    private string? FileText
    {
        get
        {
            try
            {
                return new Protocol("custom", [.. Rows.Select(Parse)]).ToJson();
            }
            catch (InputException)
            {
                return null;
            }
        }
    }

    private static string Meaning(CriterionRole role) => role switch
    {
        CriterionRole.Coverage => "part of the LCI",
        CriterionRole.Sparing => "part of the LSI",
        CriterionRole.Constraint => "every plan meets it",
        _ => "only shown",
    };

    private static Criterion Parse(CriterionLine line) => Criterion.Parse(line.Organ, line.Aim, Enum.TryParse<CriterionRole>(line.Role, ignoreCase: true, out var role) ? role : null);

    private static string? FaultOf(CriterionLine line)
    {
        try
        {
            Parse(line);
            return null;
        }
        catch (InputException error)
        {
            return line.Aim.Length == 0 ? "Give this criterion an aim." : error.Message;
        }
    }

    private static JsonObject ToJson(CriterionLine line) =>
        new(new[] { ("organ", line.Organ), ("aim", line.Aim), ("role", line.Role) }.Where(field => field is not ("role", "")).Select(field => KeyValuePair.Create(field.Item1, (JsonNode?)field.Item2)));

    private void Add() => Write([.. Rows, new CriterionLine(Rows is [.., var last] ? last.Organ : "", "", "")]);

    private void Replace(int row, params CriterionLine[] lines) => Write([.. Rows.Take(row), .. lines, .. Rows.Skip(row + 1)]);

    private void Write(CriterionLine[] lines) => Values[Key] = lines.Length == 0 ? null : new JsonArray([.. lines.Select(ToJson)]);
}
