using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Studies;
using Gomea.Optimization;

namespace Gomea.Experiments.Services;

/// <param name="Key">The file's name in <c>examples/</c>, without its extension.</param>
internal sealed record ExampleExperiment(string Key, string Name, string Description, string Json, bool IsSweep);

/// <summary>The files of <c>examples/</c> that need no data of the user's.</summary>
internal static class ExampleExperiments
{
    private static readonly Lazy<IReadOnlyList<ExampleExperiment>> PaperFiles = new(() => ReadAll("papers/"));

    public static IReadOnlyList<ExampleExperiment> All { get; } = ReadAll("examples/");

    /// <summary>The papers' experiments, scaled to minutes.</summary>
    public static IReadOnlyList<ExampleExperiment> Papers => PaperFiles.Value;

    public static ExampleExperiment? Find(string? key) => key is null ? null : All.Concat(Papers).FirstOrDefault(example => example.Key == key);

    private static ExampleExperiment[] ReadAll(string prefix) => [.. typeof(ExampleExperiments).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
        .Order(StringComparer.Ordinal)
        .Select(Read)
        .OfType<ExampleExperiment>()];

    private static ExampleExperiment? Read(string resource)
    {
        using var reader = new StreamReader(typeof(ExampleExperiments).Assembly.GetManifestResourceStream(resource)!);
        var json = reader.ReadToEnd();
        InputErrors errors = new();
        var experiment = Experiment.Read(json, ExperimentCatalog.Default, new NoData(), errors);
        if (experiment is null || errors.Any)
        {
            return null;
        }

        var isSweep = experiment.Study.Kind != StudyKind.None || experiment.Problems.DistinctBy(problem => problem.Path).Count() < experiment.Problems.Count;
        return new ExampleExperiment(Path.GetFileName(resource), experiment.Name, experiment.Description ?? "", json, isSweep);
    }

    private sealed class NoData : IDataLocator
    {
        public string Locate(string name, string hint) => throw new InputException($"'{name}' is no sample.");

        public string InUsersTerms(string message) => message;
    }
}
