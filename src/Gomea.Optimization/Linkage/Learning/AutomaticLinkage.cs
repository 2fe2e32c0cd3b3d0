using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Linkage.Learning;

/// <summary>Chooses a linkage model from the interaction graph, given or learned, and from the measured strength of the dependencies.</summary>
internal static class AutomaticLinkage
{
    private const int VariablesProbed = 6;
    private const int NeighboursProbed = 24;
    private const double StrongCoupling = 0.9;
    private const int LargestBlock = 100;

    // A conditional model needs a thousand or more evaluations for each variable, so on few variables it is cheap in any case.
    private const double RehearsedPerVariable = 500;
    private const int FewestVariablesRehearsed = 40;
    private const double MostRehearsed = 40_000;
    private const int MostEdgesRehearsed = 20_000;
    private const string OutOfBudget = "Half of the budget was not enough to measure the dependencies.";

    public static LinkageModel Choose(Problem problem, DependencyProbe probe, bool allowsConditional, RandomStream random)
    {
        var dimension = problem.Dimension;
        LinkageModel Univariate(string reason) => LinkageModel.Univariate(dimension) with { Reason = reason };
        if (dimension == 1 || problem.Subfunctions?.LargestSize() <= 1)
        {
            return Univariate("No subfunction reads more than one variable.");
        }

        var given = problem.Subfunctions is { } subfunctions ? InteractionGraph.Joining(subfunctions, dimension) : null;
        var coupling = StrongestCoupling(dimension, given, probe, random);
        var measured = FormattableString.Invariant($"coupling {coupling:G2}, strong from {StrongCoupling}");
        if (coupling < StrongCoupling)
        {
            var reason = probe.IsInterrupted ? OutOfBudget : $"The dependencies are weak or absent ({measured}).";
            return Univariate(reason) with { Graph = given };
        }

        if ((given ?? probe.LearnGraph(ConditionalLearner.MostLearnedEdges(dimension))) is not { } graph)
        {
            return Univariate($"The dependencies are strong ({measured}), but too many to model.");
        }

        if (probe.IsInterrupted)
        {
            return Univariate(OutOfBudget);
        }

        var components = graph.Components();
        var areBlocks = graph.AreCliques(components) && components.LargestSize() <= LargestBlock;
        if (!areBlocks && IsWorthRehearsing(problem, graph) && probe.YieldsToSingleVariables(graph, Math.Min(MostRehearsed, RehearsedPerVariable * dimension)))
        {
            return Univariate($"The dependencies are strong ({measured}), but balance each other: single variables quickly solve a quadratic that was fitted to them.") with { Graph = graph };
        }

        var model = !areBlocks && allowsConditional
            ? ConditionalLearner.Model(LinkageLearning.MCondHG, graph, root: 0, isExact: true)
            : new LinkageModel(components.Count == 1 && dimension <= LargestBlock ? "full" : "blocks", IndexSets.From(components.ToArrays().SelectMany(part => part.Chunk(LargestBlock))));
        var shape = areBlocks ? $"form separate groups of at most {components.LargestSize()} variables" : "overlap";
        return model with { Reason = $"The dependencies are strong ({measured}) and {shape}.", Graph = graph };
    }

    private static bool IsWorthRehearsing(Problem problem, InteractionGraph graph) =>
        problem.ObjectiveCount == 1 && problem.Dimension >= FewestVariablesRehearsed && graph.EdgeCount <= MostEdgesRehearsed;

    private static double StrongestCoupling(int dimension, InteractionGraph? given, DependencyProbe probe, RandomStream random)
    {
        var candidates = Enumerable.Range(0, dimension).Where(variable => given is null || !given[variable].IsEmpty).ToArray();
        random.Shuffle(candidates.AsSpan());
        var strongest = 0.0;
        foreach (var variable in candidates.Take(VariablesProbed).TakeWhile(_ => strongest < StrongCoupling).Where(probe.Settles))
        {
            var neighbours = given is null ? probe.Neighbours(variable) : given[variable].ToArray();
            strongest = Math.Max(strongest, probe.Coupling(variable, neighbours.Take(NeighboursProbed)));
        }

        return strongest;
    }
}
