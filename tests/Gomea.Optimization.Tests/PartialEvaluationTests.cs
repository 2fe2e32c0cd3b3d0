using System.Numerics;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Tests;

public class PartialEvaluationTests
{
    [Theory]
    [InlineData(new[] { 2, -3, 0.5 }, -3)]
    [InlineData(new[] { -2, -3, 0.5 }, 3)]
    [InlineData(new[] { 2, 0, 0, 1e300 }, 0)]
    [InlineData(new[] { 1e-200, 1e-200, 1e200, 1e200 }, 1)]
    public void A_product_survives_zeros_signs_and_underflow(double[] factors, double expected)
    {
        var totals = Enumerable.Range(0, ProductTotals.Count).Select(total => factors.Sum(factor => ProductTotals.Term(total, new Vector<double>(factor))[0]));
        Assert.Equal(expected, ProductTotals.Value([.. totals]), 1e-12);
    }

    [Fact]
    public void Zero_factors_can_enter_and_leave_a_product()
    {
        var subfunctions = IndexSets.From(Enumerable.Range(0, 12).Select(index => new[] { index / 3 }));
        var kernel = new ScalarKernel(
            subfunctions, (index, x) => ProductTotals.Term(index % 3, new Vector<double>(Math.Round(x[0])))[0], [.. Enumerable.Range(0, 12).Select(index => index % 3)]);
        var problem = new SubfunctionProblem<ScalarKernel>(4, 1, new VariableRanges((-3, 3)), subfunctions, kernel)
        {
            SumCount = ProductTotals.Count,
            Outer = (totals, objectives) => 0 * (objectives[0] = ProductTotals.Value(totals)),
        };
        Assert.Equal(-12, problem.Evaluate([[2, -3, 1, 2]], WorkerTeam.Single)[0].Objectives[0], 1e-12);
        for (var seed = 0UL; seed < 20; seed++)
        {
            PartialEvaluationProperty.Check(problem, seed);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_evaluations_counted_are_the_subfunction_calls_made(bool blackBox)
    {
        var (calls, singles) = (0, IndexSets.Windows(20, 1, 1));
        var kernel = new ScalarKernel(singles, (_, x) =>
        {
            calls++;
            return x[0] * x[0];
        });
        var problem = new SubfunctionProblem<ScalarKernel>(20, 1, new VariableRanges((5, 9)), singles, kernel) { IsBlackBox = blackBox };
        var optimizer = new RvGomea(problem, new RvGomeaSettings(), 1, WorkerTeam.Single);
        while (optimizer.Generations < 80)
        {
            optimizer.Step();
        }

        Assert.InRange(optimizer.Result()[0].Objectives[0], 0, 1e-3);
        Assert.Equal(calls / 20.0, optimizer.Evaluations, 1e-6);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    public void A_sum_recovers_when_every_first_solution_has_undefined_terms(double undefined)
    {
        var singles = IndexSets.Windows(100, 1, 1);
        var kernel = new ScalarKernel(singles, (_, x) => x[0] < 0 ? undefined : (x[0] - 1) * (x[0] - 1));
        var optimizer = new RvGomea(new SubfunctionProblem<ScalarKernel>(100, 1, new VariableRanges((-1, 4)), singles, kernel), new RvGomeaSettings(), 1, WorkerTeam.Single);
        while (optimizer.Step(3000))
        {
        }

        Assert.InRange(optimizer.Result()[0].Objectives[0], 0, 1e-10);
    }

    [Fact]
    public void Trials_of_one_colour_cannot_break_a_constraint_together()
    {
        // The least sum of squares with a sum of at least 10 is 10, at all ones.
        var subfunctions = IndexSets.From(Enumerable.Range(0, 20).Select(index => new[] { index % 10 }));
        var kernel = new ScalarKernel(subfunctions, (index, x) => index < 10 ? x[0] * x[0] : x[0], [.. Enumerable.Range(0, 20).Select(index => index / 10)]);
        var problem = new SubfunctionProblem<ScalarKernel>(10, 1, new VariableRanges((-5, 0)), subfunctions, kernel)
        {
            SumCount = 2,
            Outer = (sums, objectives) =>
            {
                objectives[0] = sums[0];
                return Math.Max(0, 10 - sums[1]);
            },
        };
        var optimizer = new RvGomea(problem, new RvGomeaSettings(), 1, WorkerTeam.Single);
        while (optimizer.Step(100_000))
        {
        }

        var best = optimizer.Result()[0];
        Assert.Equal(0, best.Violation, 1e-12);
        Assert.InRange(best.Objectives[0], 10 - 1e-9, 10.5);
    }

    [Fact]
    public void Lane_functions_agree_with_the_library()
    {
        for (var x = -300.0; x < 300; x += 0.0371)
        {
            Assert.Equal(Math.Sin(x), LaneMath.Sin(new Vector<double>(x))[0], 2e-13);
            Assert.Equal(Math.Cos(x), LaneMath.Cos(new Vector<double>(x))[0], 2e-13);
            Assert.Equal(Math.Pow(double.SinPi(x), 2), LaneMath.SinPiSquared(new Vector<double>(x))[0], 2e-15);
        }
    }
}
