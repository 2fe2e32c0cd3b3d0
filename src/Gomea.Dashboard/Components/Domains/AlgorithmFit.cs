using Gomea.Dashboard.Components.Forms;

namespace Gomea.Dashboard.Components.Domains;

internal static class AlgorithmFit
{
    /// <summary>For a problem whose options decide its number of objectives: replaces the algorithms that take another number.</summary>
    public static void SuitAlgorithms(this ExperimentDraft draft, int objectiveCount, string forSeveral = "mo-rv-gomea")
    {
        var algorithms = draft.Items(ExperimentDraft.Problems).Count == 1 ? draft.Items(ExperimentDraft.Algorithms) : [];
        foreach (var algorithm in algorithms.Select(values => values.Node!).Where(node => draft.EntryOf(ExperimentDraft.Algorithms, node)?.IsMultiObjective == (objectiveCount == 1)))
        {
            draft.Rename(ExperimentDraft.Algorithms, algorithm, objectiveCount == 1 ? "rv-gomea" : forSeveral);
        }
    }
}
