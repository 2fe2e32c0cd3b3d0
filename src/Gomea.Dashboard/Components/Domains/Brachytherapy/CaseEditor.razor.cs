using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Review;
using Gomea.Dashboard.Components.Common;
using Gomea.Dashboard.Components.Forms;
using Gomea.Experiments.Catalog.Brachytherapy;
using Gomea.Experiments.Data;
using Gomea.Experiments.Options;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;

namespace Gomea.Dashboard.Components.Domains.Brachytherapy;

/// <summary>The step between an upload and a run: what was read, and the choices that decide the indices.</summary>
public sealed partial class CaseEditor
{
    internal static readonly string[] Keys = ["plan", "source", "prescriptionGy", "structures", "endCaps", "excludeUrethra", "protocol", "criteria"];

    private static readonly string[] ReadKeys = [.. Keys, "name", "case", "targetMarginMm", "urethraMarginMm"];
    private static readonly IReadOnlyList<OptionDescriptor> Options = new BrachytherapyEntry().Options;

    private CaseReading reading = new();
    private string? read;
    private string? caseName;
    private bool busy;

    [Inject]
    private IDataLocator Locator { get; set; } = null!;

    private List<string> Faults => reading.Fault is { } fault ? [fault] : [.. reading.Review?.Obstacles ?? []];

    private IReadOnlyList<OrganLine> Organs => [.. (reading.Review?.Organs ?? []).Select(organ => new OrganLine(organ.Organ, organ.Structure, organ.VolumeCc))];

    private IReadOnlyList<Choice> Structures => [.. (reading.Review?.Structures ?? []).Where(structure => structure.VolumeCc is not null).DistinctBy(structure => structure.Name)
        .Select(structure => new Choice(structure.Name, $"{structure.Name} ({PlanText.Fixed(structure.VolumeCc)} cc)"))];

    private IReadOnlyList<CriterionLine> Lines => [.. (reading.Settings?.Protocol.Criteria ?? []).Select(criterion => new CriterionLine(criterion.Organ, criterion.Aim, PlanText.Role(criterion.Role)))];

    /// <summary>One reading is under way at a time, and then that of the latest choices.</summary>
    protected override async Task OnParametersSetAsync()
    {
        ForgetChoicesOfLastCase();
        if (busy)
        {
            return;
        }

        busy = true;
        while (Choices() is var choices && choices.ToJsonString() != read)
        {
            read = choices.ToJsonString();
            reading = await Task.Run(() => Read(choices));
        }

        busy = false;
    }

    // A sweep is reviewed with its first value.
    private JsonObject Choices() => new(ReadKeys.Where(key => Values[key] is not null).Select(key =>
        KeyValuePair.Create(key, (key != "criteria" && Values[key] is JsonArray and [var first, ..] ? first : Values[key])?.DeepClone())));

    private CaseReading Read(JsonObject choices)
    {
        try
        {
            return Planner.ReadOptions(choices, (BrachytherapyOptions options) => reading.With(options, Locator.InUsersTerms));
        }
        catch (InputException error)
        {
            return reading.Refused(error.Message);
        }
    }

    private void ForgetChoicesOfLastCase()
    {
        var (before, now) = (caseName, caseName = OptionText.Show(Values["case"]));
        foreach (var key in before is not null && before != now ? ["plan", "structures"] : Array.Empty<string>())
        {
            if (Values[key] is not null)
            {
                Values[key] = null;
            }
        }
    }
}
