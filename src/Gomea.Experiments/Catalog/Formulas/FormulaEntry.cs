using Gomea.Experiments.Options;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization.Formulas;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog.Formulas;

internal sealed record FormulaOptions
{
    public const string Example = "sum(i, 0, n-2, 100*(x[i+1]-x[i]^2)^2 + (1-x[i])^2)";

    [Option("The number of variables, n.", Min = 1, Max = FormulaSystem.MostVariables, WhenAbsent = "as many as named, or 10")]
    public int? Dimension { get; init; }

    [Option("The formulas to minimize, in the variables x[0] to x[n-1].")]
    public IReadOnlyList<string> Objectives { get; init; } = [Example];

    [Option("Comparisons that must hold, such as x[0] + x[1] <= 1.")]
    public IReadOnlyList<string>? Constraints { get; init; }

    [Option(OwnProblem.BoundsHelp)]
    public IReadOnlyList<Interval>? Bounds { get; init; }

    [Option(OwnProblem.InitialHelp, WhenAbsent = OwnProblem.InitialWhenAbsent)]
    public IReadOnlyList<Interval>? InitialRange { get; init; }

    [Option("How far the two sides of an equality may differ.", Min = 0, Advanced = true)]
    public double EqualityTolerance { get; init; } = FormulaSystem.DefaultEqualityTolerance;
}

internal sealed class FormulaEntry : ProblemEntry<FormulaOptions>
{
    public override string Name => "formula";

    public override string Title => "Formula";

    public override string Summary => "Objectives and constraints in ordinary notation, compiled with partial evaluations.";

    public override string Category => OwnProblem.Category;

    public override bool IsMultiObjective => false;

    public override bool HasAnyNumberOfObjectives => true;

    public override ProblemSetup Open(FormulaOptions options)
    {
        var system = new FormulaSystem(options.Objectives, options.Constraints ?? [], options.Dimension, options.EqualityTolerance);
        var ranges = OwnProblem.Ranges(system.Dimension, options.Bounds, options.InitialRange, system.StatedBounds);
        return new Setup(options with { Dimension = system.Dimension }, new FormulaProblem(system, ranges.Initial) { Limits = ranges.Bounds });
    }

    private sealed class Setup(FormulaOptions options, FormulaProblem problem) : ProblemSetup
    {
        public override object Options => options;

        public override IReadOnlyList<Objective> Objectives { get; } = OwnProblem.Objectives(problem.ObjectiveCount);

        public override StopRules Budget => new() { Evaluations = 1_000_000, Seconds = 60 };

        public override int VariableCount => problem.Dimension;

        public override Problem CreateProblem(ulong seed, WorkerTeam workers) => problem;
    }
}
