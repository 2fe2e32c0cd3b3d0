namespace Gomea.Optimization.Tests;

public sealed class MinimizerTests
{
    [Fact]
    public void A_function_is_minimized_within_its_bounds_and_each_call_is_counted()
    {
        var calls = 0;
        double Objective(ReadOnlySpan<double> x)
        {
            calls++;
            Assert.InRange(x[1], 0, 1);
            return x[0] < -5 ? double.NaN : Math.Pow(x[0] - 3, 2) + Math.Pow(x[1] - 2, 2);
        }

        var result = Minimizer.Minimize(2, Objective, new() { Bounds = [(-10, 10), (0, 1)], Target = 1 + 1e-8 });

        Assert.Equal(calls, result.Evaluations);
        Assert.Equal([3, 1], result.Solutions[0].Variables.Select(value => Math.Round(value, 3)));
    }

    [Fact]
    public void A_sum_gives_the_same_on_any_number_of_threads()
    {
        MinimizerSolution Solve(int threads) => Minimizer.MinimizeSum(
            50, Enumerable.Range(0, 50).Select(i => new[] { i, i }), (i, x) => (x[0] - i) * (x[1] - i), new() { Target = 1e-9, Threads = threads }).Solutions[0];

        Assert.Equal(Solve(1).Variables, Solve(2).Variables);
        Assert.Equal(49, Solve(1).Variables[49], 1e-4);
    }

    [Fact]
    public void A_front_holds_the_trade_offs()
    {
        var front = Minimizer.MinimizeFront(1, 2, (x, f) => (f[0], f[1]) = (x[0] * x[0], (x[0] - 2) * (x[0] - 2)), new() { MaxEvaluations = 3000 }).Solutions;

        Assert.InRange(front.Count, 100, 1250);
        Assert.All(front, solution => Assert.InRange(solution.Variables[0], -0.02, 2.02));
    }

    [Fact]
    public void Formulas_keep_their_constraints()
    {
        var best = Minimizer.MinimizeFormulas(2, ["x[0] + x[1]"], ["x[0]^2 + x[1]^2 <= 2", "x[0] >= 0"], new() { MaxEvaluations = 20_000 }).Solutions[0];

        Assert.Equal(0, best.Violation);
        Assert.Equal(-Math.Sqrt(2), best.Objectives[0], 1e-4);
    }

    [Fact]
    public void A_cancelled_search_returns_what_it_has() =>
        Assert.InRange(Minimizer.Minimize(3, x => x[0], new() { Cancellation = new CancellationToken(canceled: true) }) is { Solutions: [_] } result ? result.Evaluations : 0, 1, 100);

    [Fact]
    public void Wrong_input_throws_a_public_exception()
    {
        Assert.Contains("character 3", Assert.Throws<ArgumentException>(() => Minimizer.MinimizeFormulas(2, ["1+"])).Message);
        Assert.Throws<ArgumentException>(() => Minimizer.MinimizeSum(2, [[2]], (_, _) => 0));
        Assert.Throws<ArgumentException>(() => Minimizer.Minimize(2, _ => 0, new() { Bounds = [(1, 0)] }));
        Assert.Throws<TimeoutException>(() => Minimizer.Minimize(2, _ => throw new TimeoutException(), new() { Threads = 2 }));
    }

    [Fact]
    public void The_manual_shows_the_example_that_is_compiled() => Assert.Contains(
        File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "examples", "library", "Program.cs")),
        File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "docs", "library.md")));
}
