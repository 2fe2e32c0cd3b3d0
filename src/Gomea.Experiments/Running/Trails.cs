using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Results;
using Gomea.Optimization.Algorithms;

namespace Gomea.Experiments.Running;

/// <summary>Carries a search's single evaluations to the run page: in the history while it runs, and then in its result's details.</summary>
internal static class Trails
{
    private const string Key = "evaluations";

    public static EvaluationTrail? Shown(IOptimizer optimizer, ProblemSetup setup)
    {
        double[]? Show(double[]? objectives) => objectives is null ? null : setup.Show(objectives);
        return optimizer is IKeepsTrail { Trail: var trail }
            ? trail with { Points = [.. trail.Points.Select(point => new TrailPoint(Show(point.Objectives), Show(point.Predicted)))], Candidates = [.. trail.Candidates.Select(setup.Show)] }
            : null;
    }

    public static RunResult WithTrail(this RunResult result, EvaluationTrail? trail)
    {
        if (trail is null || (result.Details?.DeepClone() ?? new JsonObject()) is not JsonObject details)
        {
            return result;
        }

        details[Key] = JsonSerializer.SerializeToNode(trail, ResultJson.Compact);
        return result with { Details = details };
    }

    public static EvaluationTrail? Stored(RunFront front) => (front.Details as JsonObject)?[Key]?.Deserialize<EvaluationTrail>(ResultJson.Compact);
}
