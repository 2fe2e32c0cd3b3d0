using System.Text.Json.Nodes;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog;

/// <summary>
/// A problem whose input has been read. One setup serves many runs and viewers at once, so what belongs to a run lives in
/// its <see cref="Problem"/> or its optimizer. Objectives here are <em>as shown</em>, in their own direction.
/// </summary>
internal abstract class ProblemSetup
{
    /// <summary>The options record, with what the input decided filled in. Opening it again gives the same setup.</summary>
    public abstract object Options { get; }

    public abstract IReadOnlyList<Objective> Objectives { get; }

    /// <summary>When a run stops if the experiment sets no limit.</summary>
    public abstract StopRules Budget { get; }

    /// <summary>The length of a stored solution, and of a row of <c>gomea evaluate --points</c>.</summary>
    public abstract int VariableCount { get; }

    /// <summary>The optimal front, where it is known. IGD, and so a target for several objectives, needs it.</summary>
    public virtual IReadOnlyList<double[]>? ReferenceFront => null;

    /// <summary>The hypervolume's reference point. Without one, a run fixes its own from its first feasible front.</summary>
    public virtual double[]? ReferencePoint => null;

    /// <summary>Points to show beside the front, such as the stored plan.</summary>
    public virtual IReadOnlyList<Baseline> Baselines => [];

    /// <summary>An estimate of the memory that the input takes once it has been read.</summary>
    public virtual long InputBytes => 0;

    /// <summary>The values of <c>gomea export --what</c>.</summary>
    public virtual IReadOnlyList<ExportKind> Exports => [];

    /// <summary>What the optimizer minimizes. Its time counts toward the run's.</summary>
    public abstract Problem CreateProblem(ulong seed, WorkerTeam workers);

    /// <summary>The problem against which an algorithm's options are checked. It is never evaluated, so it may be a cheap one of the same shape.</summary>
    public virtual Problem CreateProblemToCheck() => CreateProblem(0, WorkerTeam.Single);

    /// <summary>Fills in options that the experiment left open, where this problem knows better than the algorithm.</summary>
    public virtual AlgorithmOptions Tune(AlgorithmOptions options) => options;

    /// <summary>Override this to wrap or replace the optimizer.</summary>
    public virtual IOptimizer CreateOptimizer(RunContext run) => run.CreateOptimizer(run.Share(CreateProblem(run.Seed, run.Workers)));

    /// <summary>Colours the live front of an optimizer from <see cref="CreateOptimizer"/>, where there is validation data.</summary>
    public virtual FrontGauge? CreateGauge(IOptimizer optimizer) => null;

    /// <summary>Turns the optimizer's objectives into those that are shown.</summary>
    public virtual double[] Show(double[] minimized) => Objective.Flip(Objectives, minimized);

    /// <summary>
    /// Turns the optimizer's last solutions into what is stored. It runs after the clock has stopped, also for a cancelled
    /// run. <paramref name="optimizer"/> is the one from <see cref="CreateOptimizer"/>.
    /// </summary>
    public virtual RunResult Finish(IReadOnlyList<Solution> solutions, IOptimizer optimizer, RunContext run)
    {
        var feasible = solutions.All(solution => solution.Violation == 0);
        return new RunResult([.. solutions.Select(solution => new ResultRow(solution.Variables, Show(solution.Objectives), feasible ? [] : [solution.Violation]))])
        {
            Measures = feasible ? [] : [new Measure("violation")],
            Notes = feasible ? [] : ["No solution meets the constraints."],
        };
    }

    /// <summary>The header of a column of <c>solutions.csv</c>.</summary>
    public virtual string VariableName(int index) => FormattableString.Invariant($"x{index}");

    /// <summary>The objectives of rows of stored variables, for <c>gomea evaluate --points</c>.</summary>
    public virtual IEnumerable<double[]> Evaluate(IReadOnlyList<double[]> points, WorkerTeam workers) =>
        CreateProblem(0, workers).Evaluate(points, workers).Select(solution => Show(solution.Objectives));

    /// <summary>What <c>gomea evaluate</c> prints without points, or null if the input holds no solution of its own.</summary>
    public virtual JsonNode? EvaluateStored(WorkerTeam workers) => null;

    /// <summary>Writes one of <see cref="Exports"/> for a solution. The extension of <paramref name="path"/> may pick the format.</summary>
    public virtual void Export(string kind, StoredSolution solution, string path, WorkerTeam workers) =>
        throw new InputException($"This problem has no export '{kind}'.");
}

/// <param name="Name">The value of <c>--what</c>.</param>
/// <param name="Extension">The extension of a download, with its dot.</param>
public sealed record ExportKind(string Name, string Title, string Extension);

/// <summary>A named point in objective space that the search did not produce.</summary>
internal sealed record Baseline(string Name, double[] Objectives);
