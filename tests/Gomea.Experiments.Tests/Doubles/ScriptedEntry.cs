using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Options;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Tests.Doubles;

internal sealed record ScriptedPair
{
    [Option("A file.", Choices = ["sample-one"])]
    public required DataReference Fixed { get; init; }

    [Option("A weight.", Min = 0, Max = 1)]
    public double Weight { get; init; } = 0.5;
}

internal sealed record ScriptedOptions
{
    [Option("A file that must say 'good'.", Choices = ["sample-one"])]
    public DataReference? Case { get; init; }

    [Option("Nested objects.")]
    public IReadOnlyList<ScriptedPair>? Pairs { get; init; }

    [Option("Keys of the user's.")]
    public IReadOnlyDictionary<string, string>? Organs { get; init; }
}

/// <summary>A domain problem that replaces the optimizer by one that a test writes.</summary>
internal sealed class ScriptedEntry(Func<IOptimizer> create, params Objective[] objectives) : ProblemEntry<ScriptedOptions>
{
    public override string Name => "scripted";

    public override string Title => "Scripted";

    public override string Summary => "Follows a script.";

    public override string Category => "Tests";

    public override bool IsMultiObjective => objectives.Length > 1;

    public ExperimentCatalog Catalog => ExperimentCatalog.Default with { Problems = [.. ExperimentCatalog.Default.Problems, this] };

    /// <summary>One objective, which takes the value of a function of the generation.</summary>
    public static ScriptedEntry Of(Func<long, double> value) => new(() => new ScriptedOptimizer(generation => [[value(generation)]]), new Objective("f"));

    public override ProblemSetup Open(ScriptedOptions options) => options.Case?.Path is { } path && File.ReadAllText(path) != "good"
        ? throw new InputException($"{path} is not good.")
        : new Setup(options, create, objectives);

    private sealed class Setup(ScriptedOptions options, Func<IOptimizer> create, Objective[] objectives) : ProblemSetup
    {
        public override object Options => options;

        public override IReadOnlyList<Objective> Objectives => objectives;

        public override StopRules Budget => new() { Generations = 10 };

        public override int VariableCount => 2;

        public override IReadOnlyList<ExportKind> Exports => [new("note", "Note", ".txt")];

        public override Problem CreateProblem(ulong seed, WorkerTeam workers) => new BlackBoxProblem(2, objectives.Length, new VariableRanges((0, 1)), (_, _) => 0);

        public override IOptimizer CreateOptimizer(RunContext run) => create();

        public override RunResult Finish(IReadOnlyList<Solution> solutions, IOptimizer optimizer, RunContext run) =>
            base.Finish(solutions, optimizer, run) with { Details = new JsonObject { ["generations"] = optimizer.Generations } };

        public override void Export(string kind, StoredSolution solution, string path, WorkerTeam workers) =>
            File.WriteAllText(path, $"row {solution.Row} after {solution.Front.Details!["generations"]}");
    }
}
