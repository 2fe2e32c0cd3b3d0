using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Review;

namespace Gomea.Experiments.Catalog.Brachytherapy;

internal sealed class BrachytherapyEntry : ProblemEntry<BrachytherapyOptions>
{
    public override string Name => "brachytherapy";

    public override string Title => "Brachytherapy planning";

    public override string Summary => "Dwell times for an HDR implant that trade the coverage of targets against the sparing of organs; for research only.";

    public override string Category => "Medical";

    public override bool IsMultiObjective => true;

    public override ProblemSetup Open(BrachytherapyOptions options) => new BrachytherapySetup(options);

    /// <summary>The review of a case under the default protocol. A folder with several plans gives one for each.</summary>
    public override JsonNode? Inspect(string path)
    {
        JsonNode? Review(ImportedCase imported) => JsonSerializer.SerializeToNode(CaseReview.Of(imported, new CaseSettings()), JsonSerializerOptions.Web);
        return CaseReader.PlansIn(path) switch
        {
            [] => null,
            [_] => Review(CaseReader.Read(path)),
            var plans => new JsonObject { ["plans"] = new JsonObject(plans.Distinct().Select(plan => KeyValuePair.Create(plan, Review(CaseReader.Read(path, planFile: plan))))) },
        };
    }
}
