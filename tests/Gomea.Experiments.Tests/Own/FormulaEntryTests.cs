using Gomea.Experiments.Results;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Tests.Own;

public sealed class FormulaEntryTests : IDisposable
{
    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Rosenbrock_as_a_formula_is_solved_with_partial_evaluations()
    {
        var (summary, _, result, _) = bench.Run("{ 'problems': { 'name': 'formula', 'dimension': 200, 'initialRange': [-115, -100] }, 'stop': { 'target': 1e-10 } }");

        Assert.Equal(StopReason.Target, summary.StopReason);
        Assert.InRange(summary.Evaluations, 1, 300_000);
        Assert.All(result!.Rows[0].Variables, value => Assert.Equal(1, value, 1e-3));
    }

    // Problem g06 of the CEC 2006 suite, whose optimum lies on both constraints.
    [Fact]
    public void A_constrained_problem_ends_feasible_at_its_published_optimum()
    {
        var (summary, _, _, _) = bench.Run("""
            { 'problems': { 'name': 'formula', 'objectives': '(x[0]-10)^3 + (x[1]-20)^3', 'bounds': [[13, 100], [0, 100]],
                            'constraints': ['(x[0]-5)^2 + (x[1]-5)^2 >= 100', '(x[0]-6)^2 + (x[1]-5)^2 <= 82.81'] },
              'stop': { 'evaluations': 100000 } }
            """);

        Assert.Null(summary.Notes);
        Assert.Equal(-6961.81388, summary.Best!.Value, 0.01);
    }

    [Fact]
    public void Variables_move_together_along_a_constraint_that_joins_them() => Assert.InRange(
        bench.Run("{ 'problems': { 'name': 'formula', 'dimension': 20, 'objectives': 'sum(i,0,n-1,x[i]^2)', 'constraints': 'sum(i,0,n-1,x[i]) >= n' }, 'stop': { 'evaluations': 200000 } }").Summary.Best!.Value,
        20 - 1e-9,
        20.01);

    [Fact]
    public void Two_objectives_give_their_front_and_the_stored_variables_give_it_again()
    {
        const string G = "(1 + 9*sum(i,1,n-1,x[i])/(n-1))";
        var (summary, _, result, _) = bench.Run(
            $"{{ 'problems': {{ 'name': 'formula', 'objectives': ['x[0]', '{G} * (1 - sqrt(x[0]/{G}))'], 'bounds': [0, 1] }}, 'stop': {{ 'evaluations': 20000 }} }}");
        double[][] front = [.. result!.Rows.Select(row => row.Objectives)];

        Assert.InRange(FrontDistance.Igd(front, [.. Enumerable.Range(0, 101).Select(step => (double[])[step / 100.0, 1 - Math.Sqrt(step / 100.0)])]), 0, 0.01);
        Assert.Equal(front, bench.Planner.OpenProblem(summary.Problem).Evaluate([.. result.Rows.Select(row => row.Variables)], WorkerTeam.Single));
    }

    [Theory]
    [InlineData("'objectives': ['x[0]', 'x[1] +']", "problems[0]: objectives[1], character 7")]
    [InlineData("'objectives': []", "1 to 15 objectives")]
    [InlineData("'dimension': 2, 'bounds': [[0, 1], [0, 1], [0, 1]]", "3 pairs")]
    [InlineData("'bounds': [1, 0]", "low below high")]
    [InlineData("'bounds': [0, 1], 'initialRange': [2, 3]", "reach into its bounds")]
    [InlineData("'bounds': [0, 1], 'constraints': 'x[4] >= 2'", "no value for x[4]")]
    public void A_wrong_problem_is_refused(string options, string cause) => Assert.Contains(cause, bench.Refusal($"{{ 'problems': {{ 'name': 'formula', {options} }} }}"));
}
