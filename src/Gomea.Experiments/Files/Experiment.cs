using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Running;
using Gomea.Experiments.Studies;

namespace Gomea.Experiments.Files;

/// <summary>One problem or algorithm with one value for each option.</summary>
/// <param name="Path">Its place in the file.</param>
/// <param name="Distinction">The options that set it apart, for its label.</param>
internal sealed record Configured<TEntry>(TEntry Entry, object Options, string Path, string Distinction);

/// <summary>An experiment file with its sweeps expanded and its data found, though not yet read.</summary>
/// <param name="File">The file in canonical form.</param>
/// <param name="Algorithms">Empty where each problem gets the default algorithm.</param>
internal sealed record Experiment(
    JsonObject File,
    IReadOnlyList<Configured<ProblemEntry>> Problems,
    IReadOnlyList<Configured<AlgorithmEntry>> Algorithms,
    IReadOnlyList<long> Seeds,
    StopRules Stop,
    StudyOptions Study)
{
    public string Name => ((string?)File["name"])?.Trim() is { Length: > 0 } name ? name : InputErrors.Excerpt(string.Join(", ", Problems.Select(problem => problem.Entry.Title).Distinct()));

    public string? Description => (string?)File["description"];

    public DeviceRequest Device => Enum.Parse<DeviceRequest>((string?)File["device"] ?? "auto", ignoreCase: true);

    public int RunCount => Problems.Count * Math.Max(1, Algorithms.Count) * Seeds.Count;

    /// <summary>The experiment, or null where the file is too wrong to give one. Look at <paramref name="errors"/> either way.</summary>
    public static Experiment? Read(string text, ExperimentCatalog catalog, IDataLocator locator, InputErrors errors)
    {
        var file = new ExperimentFile(catalog, errors).Read(text);
        if (errors.Any)
        {
            return null;
        }

        var binder = new OptionBinder(locator, errors);
        var experiment = new Experiment(
            file,
            [.. Configure(file, "problems", catalog.Problems, binder)],
            [.. Configure(file, "algorithms", catalog.Algorithms, binder)],
            file["seeds"] is JsonArray seeds ? [.. seeds.Select(seed => (long)seed!)] : [1],
            binder.Fill(new StopRules(), StopRules.Options, file["stop"] as JsonObject ?? [], "stop"),
            binder.Fill(new StudyOptions(), StudyOptions.Options, file[StudyOptions.Key] as JsonObject ?? [], StudyOptions.Key));
        experiment.CheckPairs(catalog, errors);
        return experiment;
    }

    private static IEnumerable<Configured<TEntry>> Configure<TEntry>(JsonObject file, string key, IReadOnlyList<TEntry> entries, OptionBinder binder)
        where TEntry : CatalogEntry =>
        from item in (file[key] as JsonArray ?? []).Cast<JsonObject>().Index()
        let entry = entries.Named(item.Item)
        let path = $"{key}[{item.Index}]"
        from variant in Sweep.Expand(item.Item, entry)
        select new Configured<TEntry>(entry, binder.Bind(entry, variant, path), path, Sweep.Describe(variant, item.Item, entry, sweptOnly: (string?)variant["label"] is { Length: > 0 }));

    private void CheckPairs(ExperimentCatalog catalog, InputErrors errors)
    {
        foreach (var problem in Problems.Select(problem => problem.Entry).Distinct().Where(problem => !problem.HasAnyNumberOfObjectives))
        {
            foreach (var algorithm in Algorithms.Where(algorithm => algorithm.Entry.IsMultiObjective != problem.IsMultiObjective))
            {
                var (takes, has) = problem.IsMultiObjective ? ("one objective", "several") : ("several objectives", "one");
                errors.Add(algorithm.Path, $"'{algorithm.Entry.Name}' takes {takes}, but '{problem.Name}' has {has}. Use '{catalog.DefaultAlgorithm(problem.IsMultiObjective).Name}' for it.");
            }
        }
    }
}
