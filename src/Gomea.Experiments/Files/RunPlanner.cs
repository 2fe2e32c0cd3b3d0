using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Options;
using Gomea.Experiments.Results;
using Gomea.Experiments.Studies;

namespace Gomea.Experiments.Files;

/// <summary>An experiment whose every run is known to be able to start.</summary>
internal sealed record ExperimentPlan(Experiment Experiment, IReadOnlyList<RunSummary> Runs);

/// <summary>Turns experiment files into runs with every default filled in, and runs back into problems and algorithms.</summary>
internal sealed class RunPlanner(ExperimentCatalog catalog, IDataLocator locator)
{
    private const long MostDescriptionBytes = 256 << 20;
    private const long BytesOfAnyRun = 32 << 20;

    private readonly SetupCache setups = new();

    public DeviceAccess Devices { get; init; } = DeviceAccess.OfThisMachine;

    /// <summary>Overrides the device that an experiment names.</summary>
    public DeviceRequest? Device { get; init; }

    public ExperimentPlan Plan(string text)
    {
        InputErrors errors = new();
        var plan = Plan(text, errors);
        errors.ThrowIfAny();
        return plan!;
    }

    /// <summary>Reads each problem's data and checks each algorithm against it. The runs are numbered from 1.</summary>
    public ExperimentPlan? Plan(string text, InputErrors errors)
    {
        if (Experiment.Read(text, catalog, locator, errors) is not { } experiment || errors.Any)
        {
            return null;
        }

        if (Devices.Refusal(Device ?? experiment.Device) is { } refusal)
        {
            errors.Add("device", refusal);
        }

        Labels problemLabels = new(), algorithmLabels = new();
        List<RunSummary> kinds = [];
        foreach (var problem in experiment.Problems.TakeWhile(_ => !errors.Any))
        {
            kinds.AddRange(errors.Try(problem.Path, () => Plan(experiment, problem, problemLabels, algorithmLabels, errors)) ?? []);
        }

        if (kinds.Sum(run => (long)run.Problem.ToJsonString().Length + run.Algorithm.ToJsonString().Length) * experiment.Seeds.Count > MostDescriptionBytes)
        {
            errors.Add("", $"The options of all runs together are larger than the limit of {MostDescriptionBytes >> 20} MiB.");
        }

        IReadOnlyList<RunSummary> runs = [.. kinds.SelectMany(kind => experiment.Seeds.Select(seed => kind with { Seed = seed }))];
        if (experiment.Study.Kind != StudyKind.None && !errors.Any)
        {
            runs = errors.Try(StudyOptions.Key, () => new Study(experiment, this).FirstRound(runs)) ?? [];
        }

        return new(experiment, [.. runs.Select((run, index) => run with { Id = index + 1 })]);
    }

    public ProblemSetup OpenProblem(JsonObject problem)
    {
        var (entry, options) = Bind(problem, catalog.Problems, "problem");
        return Open(entry, options);
    }

    /// <summary>Reads from a problem's options without opening it, for a form in which they may still be incomplete.</summary>
    public T ReadOptions<TOptions, T>(JsonObject problem, Func<TOptions, T> read) =>
        locator.InUsersTerms(() => read((TOptions)Bind(problem, catalog.Problems, "problem").Options));

    public (AlgorithmEntry Entry, AlgorithmOptions Options) OpenAlgorithm(JsonObject algorithm)
    {
        var (entry, options) = Bind(algorithm, catalog.Algorithms, "algorithm");
        return (entry, (AlgorithmOptions)options);
    }

    private static JsonObject Describe(CatalogEntry entry, object options)
    {
        var json = OptionRecord.ToJson(options);
        json.Insert(0, "name", entry.Name);
        return json;
    }

    private List<RunSummary> Plan(Experiment experiment, Configured<ProblemEntry> problem, Labels problemLabels, Labels algorithmLabels, InputErrors errors)
    {
        var setup = Open(problem.Entry, problem.Options);
        var stop = experiment.Stop.Or(setup.Budget);
        stop = experiment.Study.Kind == StudyKind.None ? stop : stop with { Target = stop.Target ?? setup.Budget.Target };
        if (stop.Target is not null && setup.Objectives.Count > 1 && setup.ReferenceFront is null)
        {
            errors.Add("stop.target", $"For several objectives the target is an IGD, but the optimal front of '{problem.Entry.Name}' is not known. Stop on seconds or evaluations.");
        }

        var json = Describe(problem.Entry, setup.Options);
        var label = problemLabels.For(problem, $"{problem.Entry.Name} {json["dimension"]}".TrimEnd() + problem.Distinction);
        var shape = setup.CreateProblemToCheck();
        List<RunSummary> runs = [];
        foreach (var algorithm in experiment.Algorithms.DefaultIfEmpty(DefaultAlgorithm(problem.Entry, setup)))
        {
            var given = (AlgorithmOptions)algorithm.Options;
            if (errors.Try(algorithm.Path, () => InputErrors.At($"On {label}", () => algorithm.Entry.Complete(setup.Tune(given), shape))) is { } options)
            {
                var name = (given.Label is { Length: > 0 } own ? own : algorithm.Entry.Name) + algorithm.Distinction;
                name = experiment.Algorithms.Count == 0 ? name : algorithmLabels.For(algorithm, name);
                runs.Add(new RunSummary
                {
                    Problem = json,
                    Algorithm = Describe(algorithm.Entry, options with { Label = name }),
                    Stop = stop,
                    RequestedDevice = Device ?? experiment.Device,
                    ProblemLabel = label,
                    AlgorithmLabel = name,
                    Dimension = setup.VariableCount,
                    Objectives = setup.Objectives,
                    MemoryBytes = BytesOfAnyRun + setup.InputBytes + shape.SharedBytes + algorithm.Entry.MemoryBytes(options, shape),
                });
            }
        }

        return runs;
    }

    private Configured<AlgorithmEntry> DefaultAlgorithm(ProblemEntry problem, ProblemSetup setup)
    {
        var entry = catalog.DefaultAlgorithm(setup.Objectives.Count > 1, problem.IsExpensive);
        return new(entry, entry.CreateOptions(), "algorithms", "");
    }

    // Runs name the problem with its defaults filled in, so it is kept under that description too.
    private ProblemSetup Open(ProblemEntry entry, object options)
    {
        var setup = locator.InUsersTerms(() => setups.GetOrAdd(Describe(entry, options).ToJsonString(), () => entry.Open(options)));
        return setups.GetOrAdd(Describe(entry, setup.Options).ToJsonString(), () => setup);
    }

    private (TEntry Entry, object Options) Bind<TEntry>(JsonObject json, IReadOnlyList<TEntry> entries, string kind)
        where TEntry : CatalogEntry
    {
        InputErrors errors = new();
        var canonical = new ExperimentFile(catalog, errors).ReadEntry(JsonSerializer.SerializeToElement(json), entries, kind, "", sweeps: false);
        errors.ThrowIfAny();
        var entry = entries.Named(canonical!);
        var options = new OptionBinder(locator, errors).Bind(entry, canonical!, "");
        errors.ThrowIfAny();
        return (entry, options);
    }

    /// <summary>Numbers the configurations that would otherwise share a label.</summary>
    private sealed class Labels
    {
        private readonly Dictionary<object, string> given = new(ReferenceEqualityComparer.Instance);
        private readonly Dictionary<string, int> uses = [];

        public string For(object configuration, string wanted)
        {
            if (!given.TryGetValue(configuration, out var label))
            {
                var use = uses[wanted] = uses.GetValueOrDefault(wanted) + 1;
                given[configuration] = label = use == 1 ? wanted : $"{wanted} #{use}";
            }

            return label;
        }
    }
}
