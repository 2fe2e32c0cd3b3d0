namespace Gomea.Optimization.Algorithms;

/// <summary>Where a search stands. The arrays are never changed afterwards, so they may go to other threads.</summary>
/// <param name="Front">The objectives of the best solution, or of each member of the elitist archive.</param>
/// <param name="Violation">Their constraint violation; above 0 until a feasible solution is found.</param>
/// <param name="Populations">The populations that are still running, smallest first.</param>
internal sealed record Snapshot(IReadOnlyList<double[]> Front, double Violation, IReadOnlyList<PopulationSummary> Populations);

/// <param name="Variance">The mean variance of the variables in the sampling model.</param>
internal readonly record struct PopulationSummary(int Size, long Generations, double Variance);
