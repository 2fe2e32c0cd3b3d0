using Gomea.Optimization.Problems;

namespace Gomea.Optimization;

/// <summary>What a search has found.</summary>
public sealed class MinimizerResult
{
    internal MinimizerResult(IEnumerable<Solution> solutions, double evaluations) =>
        (Solutions, Evaluations) = ([.. solutions.Select(solution => new MinimizerSolution(solution))], evaluations);

    /// <summary>The best solution, or the front in order of the first objective. Each has been evaluated in full.</summary>
    public IReadOnlyList<MinimizerSolution> Solutions { get; }

    /// <summary>The evaluations spent, with a partial one counted for its share.</summary>
    public double Evaluations { get; }
}

/// <summary>Variables with the objectives that they give.</summary>
public sealed class MinimizerSolution
{
    private readonly Solution solution;

    internal MinimizerSolution(Solution solution) => this.solution = solution;

    /// <summary>The value of each variable.</summary>
    public IReadOnlyList<double> Variables => solution.Variables;

    /// <summary>The value of each objective; infinite where it is undefined.</summary>
    public IReadOnlyList<double> Objectives => solution.Objectives;

    /// <summary>By how much the constraints fail; 0 where they hold.</summary>
    public double Violation => solution.Violation;
}
