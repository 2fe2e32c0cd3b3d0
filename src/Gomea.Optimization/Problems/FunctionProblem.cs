namespace Gomea.Optimization.Problems;

/// <summary>Writes the objectives for <paramref name="input"/> and returns the constraint violation, 0 when feasible.</summary>
internal delegate double ObjectiveFunction(ReadOnlySpan<double> input, Span<double> objectives);

/// <summary>A problem that is put together from functions and settings, with no class of its own.</summary>
internal abstract class FunctionProblem(int dimension, int objectiveCount, VariableRanges initialRange) : Problem
{
    public override int Dimension => dimension;

    public override int ObjectiveCount => objectiveCount;

    public override VariableRanges InitialRange => initialRange;

    public override VariableRanges Bounds => Limits;

    /// <summary>The bounds.</summary>
    public VariableRanges Limits { get; init; } = VariableRanges.Unbounded;
}
