using Gomea.Optimization.Linkage;

namespace Gomea.Optimization.Formulas;

/// <summary>What was found in formulas, in a few numbers.</summary>
/// <param name="Graph">Which variables share a subfunction; null where there are too many such pairs.</param>
/// <param name="Unused">The variables that no formula reads.</param>
internal sealed record FormulaStructure(int Dimension, int Subfunctions, int LargestSubfunction, bool HasInnerTotals, InteractionGraph? Graph, IndexSets? Groups, int[] Unused)
{
    public static FormulaStructure Of(FormulaSystem system)
    {
        var subfunctions = system.Table.Subfunctions;
        var (graph, readers) = (InteractionGraph.Joining(subfunctions, system.Dimension), subfunctions.Invert(system.Dimension));
        int[] unused = [.. Enumerable.Range(0, system.Dimension).Where(variable => readers.SizeOf(variable) == 0)];
        return new FormulaStructure(system.Dimension, subfunctions.Count, subfunctions.LargestSize(), system.HasInnerTotals, graph, graph?.Components(), unused);
    }
}
