using Gomea.Benchmarks;
using Gomea.Experiments.Catalog;
using Gomea.Optimization;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Tests;

/// <summary>What every algorithm of the catalog promises, with its default options.</summary>
public sealed class AlgorithmContractTests
{
    private const int Budget = 3000;
    private const int MostSteps = 40;

    private static readonly VariableRanges Box = new((-2, 3));

    public static TheoryData<string> Algorithms => [.. ExperimentCatalog.Default.Algorithms.Select(entry => entry.Name)];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void The_numbers_follow_from_the_seed_alone(string name)
    {
        double[] Numbers(ulong seed, int threads, bool isWatched)
        {
            using var workers = new WorkerTeam(threads);
            var optimizer = Create(name, Structured(name), seed, workers);
            return [.. Run(optimizer, isWatched ? () => optimizer.Observe() : null).SelectMany(solution => solution.Variables.Concat(solution.Objectives)), optimizer.Evaluations];
        }

        var numbers = Numbers(1, 1, isWatched: false);
        Assert.Equal(numbers, Numbers(1, 3, isWatched: true));
        Assert.NotEqual(numbers, Numbers(2, 1, isWatched: false));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_result_is_what_a_full_evaluation_gives_and_none_of_it_is_dominated(string name)
    {
        var problem = Structured(name);
        var result = Run(Create(name, problem));

        double[][] objectives = [.. result.Select(solution => solution.Objectives)];
        Assert.Equal(problem.Evaluate([.. result.Select(solution => solution.Variables)], WorkerTeam.Single).Select(solution => solution.Objectives), objectives);
        Assert.Equal(result.Count, Dominance.NonDominated(objectives).Length);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Every_call_is_counted_and_lies_within_the_bounds_and_the_budget(string name)
    {
        const int Limit = 777;
        var (calls, outside) = (0, 0);
        var optimizer = Create(name, Bowls(name, 4, centre: 5, x =>
        {
            (calls, outside) = (calls + 1, outside + (Array.TrueForAll(x, value => value is >= -2 and <= 3) ? 0 : 1));
            return 0;
        }));

        Assert.NotEmpty(Run(optimizer, budget: Limit));
        Assert.Equal((calls, 0), (optimizer.Evaluations, outside));
        Assert.InRange(calls, 1, Limit);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void The_search_improves_on_its_start(string name)
    {
        var optimizer = Create(name, Bowls(name, 5));
        optimizer.Step();
        var first = optimizer.Observe().Front.Min(point => point.Sum());

        Assert.True(Run(optimizer).Min(solution => solution.Objectives.Sum()) < first);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_feasible_solution_beats_better_infeasible_ones(string name) => Assert.All(
        Run(Create(name, Bowls(name, 3, violation: x => Math.Max(0, 1.5 - x[1])))),
        solution => Assert.True(solution is { Violation: 0, Variables: [_, >= 1.5, _] }));

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Undefined_values_rank_worst(string name) => Assert.All(
        Run(Create(name, Bowls(name, 3, isUndefined: x => x[1] < 0.2))),
        solution => Assert.True(Array.TrueForAll(solution.Objectives, double.IsFinite)));

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_function_that_is_nowhere_defined_gives_no_finite_result(string name) => Assert.DoesNotContain(
        Run(Create(name, Bowls(name, 3, isUndefined: _ => true)), budget: 600),
        solution => solution.Objectives.Any(double.IsFinite) || !solution.Variables.All(double.IsFinite));

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void One_variable_is_enough(string name) => Assert.InRange(Run(Create(name, Bowls(name, 1))).Min(solution => solution.Objectives[0]), 0, 0.01);

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_cancelled_step_ends_at_once_and_leaves_a_result(string name)
    {
        var optimizer = Create(name, Bowls(name, 4));
        optimizer.Step();
        var spent = optimizer.Evaluations;

        Assert.False(optimizer.Step(double.PositiveInfinity, new CancellationToken(canceled: true)));
        Assert.Equal(spent, optimizer.Evaluations);
        Assert.NotEmpty(optimizer.Result());
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void The_wrong_number_of_objectives_is_refused_with_an_algorithm_that_takes_it(string name)
    {
        var problem = BenchmarkSuite.Named(Entry(name).IsMultiObjective ? "sphere" : "zdt1").Create(5);
        var message = Assert.Throws<InputException>(() => Create(name, problem)).Message;

        Assert.Contains(ExperimentCatalog.Default.Algorithms, other => other.IsMultiObjective != Entry(name).IsMultiObjective && message.Contains($"'{other.Name}'", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("'rv-gomea', 'linkage': 'full'", "'auto'")]
    [InlineData("'rv-gomea', 'linkage': 'linkage-tree'", "'auto'")]
    [InlineData("'amalgam', 'linkage': 'full'", "'auto'")]
    [InlineData("'iamalgam', 'linkage': 'ucond-hg'", "'fitness-marginal'")]
    [InlineData("'cma-es'", "'lm-cma-es'")]
    public void A_model_that_does_not_suit_is_refused_at_set_up_with_an_alternative(string algorithm, string alternative)
    {
        using var bench = new Doubles.Bench();

        Assert.Contains(alternative, bench.Refusal($"{{ 'problems': {{ 'name': 'sphere', 'dimension': 100000 }}, 'algorithms': {{ 'name': {algorithm} }} }}"), StringComparison.Ordinal);
    }

    private static AlgorithmEntry Entry(string name) => ExperimentCatalog.Default.Algorithms.Single(entry => entry.Name == name);

    private static IOptimizer Create(string name, Problem problem, ulong seed = 1, WorkerTeam? workers = null) =>
        Entry(name).Create(Entry(name).Complete((AlgorithmOptions)Entry(name).CreateOptions(), problem), problem, seed, workers ?? WorkerTeam.Single);

    private static Problem Structured(string name) => BenchmarkSuite.Named(Entry(name).IsMultiObjective ? "zdt1" : "rosenbrock").Create(6);

    // Objective k is the squared distance to a point that lies k further along the first axis.
    private static BlackBoxProblem Bowls(string name, int dimension, double centre = 0, Func<double[], double>? violation = null, Func<double[], bool>? isUndefined = null) =>
        new(dimension, Entry(name).IsMultiObjective ? 2 : 1, Box, (input, objectives) =>
        {
            var x = input.ToArray();
            for (var objective = 0; objective < objectives.Length; objective++)
            {
                objectives[objective] = isUndefined?.Invoke(x) == true ? double.NaN : x.Select((value, i) => Math.Pow(value - centre - (i == 0 ? objective : 0), 2)).Sum();
            }

            return violation?.Invoke(x) ?? 0;
        })
        { Limits = Box };

    private static IReadOnlyList<Solution> Run(IOptimizer optimizer, Action? afterStep = null, int budget = Budget)
    {
        for (var step = 0; step < MostSteps && optimizer.Step(budget); step++)
        {
            afterStep?.Invoke();
        }

        return optimizer.Result();
    }
}
