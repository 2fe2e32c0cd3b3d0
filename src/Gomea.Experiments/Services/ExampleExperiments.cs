using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Optimization;

namespace Gomea.Experiments.Services;

/// <param name="Key">The file's name in <c>examples/</c>, without its extension.</param>
public sealed record ExampleExperiment(string Key, string Name, string Description, string Json);

/// <summary>The files of <c>examples/</c> that need no data of the user's.</summary>
internal static class ExampleExperiments
{
    private const string Prefix = "examples/";

    public static IReadOnlyList<ExampleExperiment> All { get; } = [.. typeof(ExampleExperiments).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .Order(StringComparer.Ordinal)
        .Select(Read)
        .OfType<ExampleExperiment>()];

    private static ExampleExperiment? Read(string resource)
    {
        using var reader = new StreamReader(typeof(ExampleExperiments).Assembly.GetManifestResourceStream(resource)!);
        var json = reader.ReadToEnd();
        InputErrors errors = new();
        var experiment = Experiment.Read(json, ExperimentCatalog.Default, new NoData(), errors);
        return experiment is null || errors.Any ? null : new ExampleExperiment(resource[Prefix.Length..], experiment.Name, experiment.Description ?? "", json);
    }

    private sealed class NoData : IDataLocator
    {
        public string Locate(string name, string hint) => throw new InputException($"'{name}' is no sample.");

        public string InUsersTerms(string message) => message;
    }
}
