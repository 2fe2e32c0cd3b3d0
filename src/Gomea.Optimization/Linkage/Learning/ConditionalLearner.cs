using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Linkage.Learning;

/// <summary>The conditional linkage models (dissertation 3.4.3). In the paper's form, each generation samples from a new random root.</summary>
internal sealed class ConditionalLearner(Problem problem, InteractionGraph graph, LinkageLearning kind, RandomStream random)
    : LinkageLearner(problem, Model(kind, graph, root: 0, isExact: false))
{
    private RandomStream random = random;

    public static int MostLearnedEdges(int dimension) => (int)Math.Min(InteractionGraph.MostEdges, 5000 + 30L * dimension);

    public static LinkageLearner Start(Problem problem, DependencyProbe probe, GomeaSettings settings, RandomStream random)
    {
        var graph = (problem.Subfunctions is { } subfunctions ? InteractionGraph.Joining(subfunctions, problem.Dimension) : probe.LearnGraph(MostLearnedEdges(problem.Dimension)))
            ?? throw new InputException("Too many pairs of variables interact for a conditional linkage model. Use 'bounded-tree' or 'univariate'.");
        return settings.ExactConditioning
            ? new LinkageLearner(problem, Model(settings.Learning, graph, root: 0, isExact: true))
            : new ConditionalLearner(problem, graph, settings.Learning, random);
    }

    public static LinkageModel Model(LinkageLearning kind, InteractionGraph graph, int root, bool isExact)
    {
        // A single variable that is pinned by all its neighbours hardly moves, but a clique needs them all to stay in its valley.
        var conditioning = new Conditioning(graph, root, isExact) { UsesAllNeighbours = isExact && kind == LinkageLearning.MCondHG };
        var singles = Enumerable.Range(0, graph.Dimension).Chunk(1);
        var (name, sets) = kind switch
        {
            LinkageLearning.UCondGG => ("ucond-gg", [conditioning.Order]),
            LinkageLearning.UCondFG => ("ucond-fg", singles),
            LinkageLearning.UCondHG => ("ucond-hg", singles.Append(conditioning.Order)),
            _ => ("mcond-hg", conditioning.Cliques().Append(conditioning.Order)),
        };
        return new LinkageModel(name, IndexSets.From(sets), conditioning) { Graph = graph };
    }

    public override MixingSchedule Next(Cohort[] cohorts) => Adopt(Model(kind, graph, random.Next(graph.Dimension), isExact: false));
}
