namespace Gomea.Optimization.Problems;

/// <summary>Variables with their objectives, all minimized, and their constraint violation, 0 when feasible.</summary>
internal sealed record Solution(double[] Variables, double[] Objectives, double Violation = 0);
