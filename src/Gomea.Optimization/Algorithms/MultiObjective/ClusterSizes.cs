namespace Gomea.Optimization.Algorithms.MultiObjective;

/// <summary>How a population is clustered.</summary>
/// <param name="Count">All clusters, with those that follow one objective.</param>
/// <param name="Selection">The best solutions, from which the clusters are formed.</param>
/// <param name="PerCluster">The solutions from which a cluster's model is estimated.</param>
/// <param name="PerObjective">The same for a cluster that follows one objective; 0 for no such clusters.</param>
/// <param name="SharesEvenly">Whether the slots are dealt out in turn, because their solutions will be replaced anyway.</param>
internal sealed record ClusterSizes(int Count, int Selection, int PerCluster, int PerObjective, bool SharesEvenly = false);
