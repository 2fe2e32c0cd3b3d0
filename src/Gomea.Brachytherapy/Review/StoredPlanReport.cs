using System.Text.Json.Nodes;
using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Protocols;
using Gomea.Brachytherapy.Scoring;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Review;

/// <summary>The stored plan as JSON: each organ's usual indices and those of the protocol, the plan's dose points, and its LCI and LSI.</summary>
internal static class StoredPlanReport
{
    private static readonly DoseVolumeIndex[] UsualIndices =
    [
        new(IndexKind.Volume, 90), new(IndexKind.Volume, 100), new(IndexKind.Volume, 150), new(IndexKind.Volume, 200), new(IndexKind.Dose, 90), new(IndexKind.Dose, 10),
        new(IndexKind.Dose, 0.1, IsAbsolute: true), new(IndexKind.Dose, 1, IsAbsolute: true), new(IndexKind.Dose, 2, IsAbsolute: true),
    ];

    public static JsonObject Of(PlanningCase planningCase, PlanScorer scorer, WorkerTeam workers)
    {
        var plan = planningCase.Plan;
        var score = scorer.Score(plan.Seconds, workers);
        return new JsonObject
        {
            ["indices"] = new JsonObject(planningCase.Anatomy.Organs.DistinctBy(organ => organ.Title).Select(organ =>
                KeyValuePair.Create(organ.Title, (JsonNode?)Indices(organ, scorer.DosesGy(organ, plan.Seconds, workers), planningCase)))),
            ["points"] = new JsonArray([.. plan.DosePoints.Select(point => new JsonObject
            {
                ["name"] = point.Name,
                ["doseGy"] = planningCase.Calculator.DoseGy(point.PositionMm, plan.Seconds),
                ["storedGy"] = point.StoredGy,
            })]),
            ["lci"] = double.IsNaN(score.Lci) ? null : score.Lci,
            ["lsi"] = double.IsNaN(score.Lsi) ? null : score.Lsi,
            ["criteria"] = new JsonArray([.. score.Indices.Select(index => new JsonObject
            {
                ["organ"] = index.Criterion.Organ,
                ["aim"] = index.Criterion.Aim,
                ["value"] = index.Value,
                ["margin"] = index.Margin,
                ["met"] = index.IsMet,
            })]),
            ["source"] = planningCase.Source.Name,
            ["prescriptionGy"] = planningCase.PrescriptionGy,
            ["notes"] = new JsonArray([.. planningCase.Notes.Concat(new StoredDoseCheck(planningCase, workers).Notes).Select(note => JsonValue.Create(note))]),
        };
    }

    // V indices are percentages of the organ, and D indices are in Gy.
    private static JsonObject Indices(Organ organ, float[] dosesGy, PlanningCase planningCase)
    {
        var indices = new JsonObject { ["volumeCc"] = organ.VolumeCc };
        foreach (var index in UsualIndices.Union(planningCase.Goals.Where(goal => goal.Organ == organ).Select(goal => goal.Criterion.Index)))
        {
            var amount = index.Of(dosesGy, organ.VolumeCc, planningCase.PrescriptionGy);
            if (index.Kind == IndexKind.Volume)
            {
                indices[index.ToString()] = amount / organ.VolumeCc * 100;
            }
            else if (index.AbsoluteLevel(organ.VolumeCc, planningCase.PrescriptionGy) <= organ.VolumeCc)
            {
                indices[$"{index}Gy"] = amount;
            }
        }

        return indices;
    }
}
