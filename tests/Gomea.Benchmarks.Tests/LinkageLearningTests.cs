using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Linkage.Learning;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Benchmarks.Tests;

public class LinkageLearningTests
{
    [Theory]
    [InlineData("sphere", 30, "univariate")]
    [InlineData("rastrigin", 30, "univariate")]
    [InlineData("rosenbrock", 30, "univariate")]
    [InlineData("reb-chain-weak", 30, "univariate")]
    [InlineData("zdt1", 30, "univariate")]
    [InlineData("soreb", 5, "full")]
    [InlineData("soreb", 30, "blocks")]
    [InlineData("mosoreb", 31, "blocks")]
    [InlineData("osoreb", 30, "mcond-hg")]
    [InlineData("reb-chain-strong", 30, "mcond-hg")]
    [InlineData("reb-grid", 25, "mcond-hg")]
    [InlineData("reb-chain-strong", 60, "mcond-hg")]
    [InlineData("reb5-large-overlap", 80, "univariate")]
    public void Auto_chooses_the_same_with_and_without_the_structure(string name, int dimension, string expected)
    {
        for (var seed = 0UL; seed < 8; seed++)
        {
            var problem = BenchmarkSuite.Named(name).Create(dimension, blackBox: seed % 2 == 1);
            IOptimizer optimizer = problem.ObjectiveCount == 1
                ? new RvGomea(problem, new RvGomeaSettings(), seed, WorkerTeam.Single)
                : new MoRvGomea(problem, new MoRvGomeaSettings(), seed, WorkerTeam.Single);
            optimizer.Step();
            Assert.Equal(expected, ((ILinkageUser)optimizer).Linkage!.Name);
            Assert.NotEmpty(((ILinkageUser)optimizer).Linkage!.Reason!);
        }
    }

    [Theory]
    [InlineData("FitnessMarginal", "soreb", 5)]
    [InlineData("FitnessTree", "soreb", 5)]
    [InlineData("DifferentialGrouping", "soreb", 5)]
    [InlineData("Auto", "soreb", 5)]
    [InlineData("FitnessMarginal", "sphere", 1)]
    [InlineData("FitnessTree", "sphere", 1)]
    public void A_black_box_gives_up_its_exact_blocks_in_any_order_of_the_variables(string learning, string name, int blockSize)
    {
        // Variable i of the black box is variable 7i mod 20 of the benchmark.
        var inner = BenchmarkSuite.Named(name).Create(20).CreatePopulation(1, WorkerTeam.Single);
        var first = new SlotSet(inner.Stride);
        first.Add(0);
        var problem = new BlackBoxProblem(20, 1, inner.Problem.InitialRange, (x, objectives) =>
        {
            for (var i = 0; i < x.Length; i++)
            {
                inner.Variables[7 * i % 20 * inner.Stride] = x[i];
            }

            inner.Evaluate(first);
            objectives[0] = inner.Objective(0, 0);
            return 0;
        });
        var optimizer = Solve(problem, new RvGomeaSettings { Learning = Enum.Parse<LinkageLearning>(learning) }, 200_000);
        var found = optimizer.Linkage!.Sets.ToArrays().Select(set => set.Select(i => 7 * i % 20).Order().ToArray()).OrderBy(set => set[0]);
        Assert.Equal(Enumerable.Range(0, 20).Chunk(blockSize), found);
    }

    // The budgets are the medians of the authors' conditional program and of their C program, times two.
    [Theory]
    [InlineData("reb-chain-strong", 20, "UCondHG", true, false, 2 * 87_264)]
    [InlineData("reb-chain-strong", 20, "UCondHG", false, false, 2 * 87_264)]
    [InlineData("reb-chain-strong", 20, "UCondHG", true, true, 1_000_000)]
    [InlineData("reb-chain-strong", 20, "MCondHG", true, false, 2 * 183_641)]
    [InlineData("reb-chain-strong", 20, "UCondGG", true, false, 1_000_000)]
    [InlineData("reb-chain-weak", 20, "UCondFG", true, false, 20_000)]
    [InlineData("reb-grid", 16, "UCondHG", true, false, 2 * 316_395)]
    [InlineData("sphere", 20, "LinkageTree", true, true, 2 * 21_739)]
    public void Each_model_solves_the_problems_that_it_is_for(string name, int dimension, string learning, bool isExact, bool blackBox, double evaluations) => Solve(
        BenchmarkSuite.Named(name).Create(dimension, blackBox: blackBox),
        new RvGomeaSettings { Learning = Enum.Parse<LinkageLearning>(learning), ExactConditioning = isExact, Incremental = isExact ? null : false },
        evaluations);

    [Theory]
    [InlineData("sphere", 200, 5000)]
    [InlineData("soreb", 10, 500_000)]
    public void Cma_sampling_solves(string name, int dimension, double evaluations) =>
        Solve(BenchmarkSuite.Named(name).Create(dimension), new RvGomeaSettings { Sampling = SamplingKind.Cma }, evaluations);

    [Theory]
    [InlineData("Auto", "Cma")]
    [InlineData("LinkageTree", "Amalgam")]
    [InlineData("FitnessMarginal", "Amalgam")]
    [InlineData("UCondHG", "Amalgam")]
    public void The_models_serve_several_objectives_too(string learning, string sampling)
    {
        var benchmark = BenchmarkSuite.Named("genmed");
        var settings = new MoRvGomeaSettings { Learning = Enum.Parse<LinkageLearning>(learning), Sampling = Enum.Parse<SamplingKind>(sampling) };
        var optimizer = new MoRvGomea(benchmark.Create(10), settings, 1, WorkerTeam.Single);
        while (optimizer.Step(20_000))
        {
        }

        Assert.InRange(FrontDistance.Igd([.. optimizer.Result().Select(solution => solution.Objectives)], benchmark.ReferenceFront(10)!), 0, 5e-3);
    }

    [Fact]
    public void The_learned_tree_finds_the_rotated_blocks_in_a_large_population()
    {
        var optimizer = new RvGomea(BenchmarkSuite.Named("soreb").Create(10), new RvGomeaSettings { Learning = LinkageLearning.LinkageTree, PopulationSize = 400 }, 1, WorkerTeam.Single);
        while (optimizer.Generations < 40)
        {
            optimizer.Step();
        }

        Assert.Equal(19, optimizer.Linkage!.Sets.Count);
        Assert.Equal(Enumerable.Range(0, 10).Chunk(5), optimizer.Linkage.Sets.ToArrays().Where(set => set.Length == 5).OrderBy(set => set[0]));
    }

    [Fact]
    public void MCond_factors_are_the_cliques_without_their_visited_variables()
    {
        var graph = InteractionGraph.Joining(IndexSets.Windows(3, 5, 4), 13)!;
        Assert.Equal([[7, 4, 5, 6, 8], [0, 1, 2, 3], [9, 10, 11, 12]], new Conditioning(graph, root: 7, isExact: false).Cliques());
    }

    [Fact]
    public void Exact_conditioning_joins_the_parents_in_a_cycle()
    {
        var square = InteractionGraph.Joining(IndexSets.From([[0, 1], [0, 2], [1, 3], [2, 3]]), 4)!;
        Assert.Equal([[], [0], [0], [1, 2]], new Conditioning(square, 0, isExact: false).ParentsOf([0, 1, 2, 3]));
        Assert.Equal([[], [0], [0, 1], [1, 2]], new Conditioning(square, 0, isExact: true).ParentsOf([0, 1, 2, 3]));
    }

    [Fact]
    public void Learning_stays_within_the_budget()
    {
        var optimizer = new RvGomea(BenchmarkSuite.Named("soreb").Create(500, blackBox: true), new RvGomeaSettings(), 1, WorkerTeam.Single);
        while (optimizer.Step(200))
        {
        }

        Assert.Single(optimizer.Result());
        Assert.InRange(optimizer.Evaluations, 150, 200);
        Assert.StartsWith("Half of the budget", optimizer.Linkage!.Reason, StringComparison.Ordinal);
    }

    private static RvGomea Solve(Problem problem, RvGomeaSettings settings, double evaluations)
    {
        var optimizer = new RvGomea(problem, settings, 1, WorkerTeam.Single);
        while (optimizer.Step(evaluations) && optimizer.Observe().Front[0][0] > 1e-10)
        {
        }

        Assert.InRange(optimizer.Result()[0].Objectives[0], 0, 1e-10);
        return optimizer;
    }
}
