using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Optimization;

namespace Gomea.Experiments.Files;

/// <summary>Reads one problem: by itself, as the <c>problem</c> of a run, or as the only one of an experiment.</summary>
internal static class ProblemFile
{
    /// <param name="dimension">The dimension to take where the problem has one to choose and the file gives none.</param>
    public static JsonObject Read(string text, ExperimentCatalog catalog, int? dimension)
    {
        InputErrors errors = new();
        var file = new ExperimentFile(catalog, errors);
        var root = JsonInput.Parse(text);
        var problems = Member(root, "problems") is not null ? file.Read(text)["problems"]?.AsArray()
            : Member(root, "problem") is { } run ? [file.ReadEntry(run, catalog.Problems, "problem", "problem", sweeps: true)]
            : [file.ReadEntry(root, catalog.Problems, "problem", "", sweeps: true)];
        errors.ThrowIfAny();
        if (problems is not [JsonObject only] || Sweep.Expand(only, catalog.Problems.Named(only)).Take(2).ToList() is not [var problem])
        {
            throw new InputException("The file describes several problems. Give one, with one value for each option.");
        }

        if (dimension is not null && catalog.Problems.Named(problem).Options.Any(option => option.Key == "dimension"))
        {
            problem["dimension"] ??= dimension;
        }

        return problem;
    }

    private static JsonElement? Member(JsonElement json, string key) => json.ValueKind != JsonValueKind.Object ? null
        : json.EnumerateObject().Where(member => KnownNames.Find(member.Name, [key]) is not null).Select(member => (JsonElement?)member.Value).FirstOrDefault();
}
