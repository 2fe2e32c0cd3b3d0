using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Linkage.Learning;

/// <summary>Plain differential grouping (Olieman 2.3.2), once before the search: the first variable left takes all that interact with it directly.</summary>
internal static class DifferentialGrouping
{
    public static LinkageModel Group(Problem problem, DependencyProbe probe)
    {
        var (groups, groupOf) = (new List<int[]>(), new int[problem.Dimension]);
        var left = Enumerable.Range(0, problem.Dimension).ToList();
        while (left.Count > 0)
        {
            var first = left[0];
            groups.Add([.. left.Where(other => other == first || (!probe.IsInterrupted && probe.Dependency(first, other, other + 1) > 0))]);
            Array.ForEach(groups[^1], variable => groupOf[variable] = groups.Count);
            left.RemoveAll(variable => groupOf[variable] > 0);
        }

        return new LinkageModel("differential-grouping", IndexSets.From(groups)) { Dependency = (a, b) => groupOf[a] == groupOf[b] ? 1 : 0 };
    }
}
