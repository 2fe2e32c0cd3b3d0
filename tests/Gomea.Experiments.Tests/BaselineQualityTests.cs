using Gomea.Experiments.Results;
using Gomea.Experiments.Tests.Doubles;

namespace Gomea.Experiments.Tests;

public sealed class BaselineQualityTests
{
    // The budgets are twice the medians of pagmo's CMA-ES and NSGA-II and of SciPy's L-BFGS-B, where those have one.
    [Theory]
    [InlineData("'cma-es'", "sphere", 20, 2 * 4257)]
    [InlineData("'cma-es'", "soreb", 20, 2 * 23_462)]
    [InlineData("'cma-es', 'separable': true", "sphere", 80, 2 * 14_875)]
    [InlineData("'lm-cma-es'", "sphere", 80, 2 * 14_875)]
    [InlineData("'l-bfgs'", "sphere", 80, 2 * 967)]
    [InlineData("'l-bfgs'", "soreb", 20, 2 * 6848)]
    [InlineData("'nsga2'", "zdt1", 30, 2 * 14_100)]
    [InlineData("'nsga2', 'archiveSize': 0", "zdt1", 30, 2 * 21_100)]
    [InlineData("'l-bfgs'", "rosenbrock", 20, 50_000)]
    [InlineData("'amalgam', 'linkage': 'univariate'", "sphere", 20, 50_000)]
    [InlineData("'amalgam', 'linkage': 'full'", "rosenbrock", 10, 200_000)]
    [InlineData("'iamalgam', 'linkage': 'full'", "soreb", 10, 100_000)]
    [InlineData("'iamalgam', 'linkage': 'fitness-marginal'", "soreb", 20, 300_000)]
    [InlineData("'mamalgam'", "zdt1", 30, 100_000)]
    [InlineData("'imamalgam', 'followEachObjective': false", "zdt1", 30, 100_000)]
    public void A_black_box_is_solved_within_the_budget(string algorithm, string problem, int dimension, int evaluations)
    {
        using var bench = new Bench();
        var target = problem == "zdt1" ? "5e-3" : "1e-10";
        var summary = bench.Run($$"""
            { 'problems': { 'name': '{{problem}}', 'dimension': {{dimension}}, 'blackBox': true }, 'algorithms': { 'name': {{algorithm}} }, 'stop': { 'target': {{target}}, 'evaluations': {{evaluations}} } }
            """).Summary;

        Assert.Equal(StopReason.Target, summary.StopReason);
    }

    [Fact]
    public void Partial_evaluations_make_a_gradient_cost_a_few_evaluations()
    {
        using var bench = new Bench();
        var summary = bench.Run("{ 'problems': { 'name': 'sphere', 'dimension': 5000 }, 'algorithms': 'l-bfgs', 'stop': { 'target': 1e-10, 'evaluations': 200 } }").Summary;

        Assert.Equal(StopReason.Target, summary.StopReason);
    }
}
