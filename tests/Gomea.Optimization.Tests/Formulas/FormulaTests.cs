using Gomea.Optimization.Formulas;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Tests.Formulas;

public sealed class FormulaTests
{
    private const string Rosenbrock = "sum(i, 0, n-2, 100*(x[i+1]-x[i]^2)^2 + (1-x[i])^2)";
    private const string Ackley = "-20*exp(-0.2*sqrt(sum(i,0,n-1,x[i]^2)/n)) - exp(sum(i,0,n-1,cos(2*pi*x[i]))/n) + 20 + e";
    private const string Griewank = "1 + sum(i,0,n-1,x[i]^2)/4000 - prod(i,0,n-1,cos(x[i]/sqrt(i+1)))";

    [Theory]
    [InlineData("2^3", 8)]
    [InlineData("-x[0]^2", -4)]
    [InlineData("x[0]^3^2", 512)]
    [InlineData("x[0]**-1 + x[1]^-2", 0.5 + 1.0 / 9)]
    [InlineData("x[1]^3 + x[0]^0", -26)]
    [InlineData("8/x[0]/2 - 1 - 1", 0)]
    [InlineData("x[0] - (x[1] - 2*(x[2] + x[0]))/4", 4)]
    [InlineData("x[1]² − 2·x[0] × π\n+ 1E1", 19 - 4 * Math.PI)]
    [InlineData("min(x[0], x[1], 7) + MAX(x[0], .5) + abs(x[1]) + sign(x[1])", 1)]
    [InlineData("mod(x[1], 2) + floor(x[2]) + ceil(x[2]) + round(x[2])", 3)]
    [InlineData("if(x[1] < 0, 1, log(x[1])) + if(0 <= x[2] <= 0.4, 10, 20)", 21)]
    [InlineData("prod(i, 0, n-1, x[i])", -3)]
    [InlineData("prod(i, 0, n-1, x[i] - 2) + sum(i, 1, 0, x[7]) + prod(i, 1, 0, x[7])", 1)]
    [InlineData("sum(i, 0, n-1, sum(j, 0, i, x[j])^2)", 5.25)]
    [InlineData("sum(i, 0, n-1, x[i]*x[mod(i-1, n)])", -6.5)]
    [InlineData("sum(i, 0, n-1, if(i > 0, x[i-1], 100))", 99)]
    [InlineData("sum(i, 0, n-1, sum(j, i+1, n-1, j*x[i]*x[j]))", -7)]
    [InlineData(Rosenbrock, 12142)]
    public void A_formula_has_the_value_that_it_has_on_paper(string formula, double expected) => Assert.Equal(expected, At(formula, 2, -3, 0.5), 1e-12);

    [Fact]
    public void Functions_agree_with_the_base_library()
    {
        foreach (var x in (double[])[-1e7, -705, -3, -0.7, 0, 1e-9, 0.3, 1, 40, 708, 1e5])
        {
            (string, Func<double, double>)[] functions =
            [
                ("sin", Math.Sin), ("cos", Math.Cos), ("tan", Math.Tan), ("asin", Math.Asin), ("acos", Math.Acos), ("atan", Math.Atan), ("sinh", Math.Sinh), ("cosh", Math.Cosh),
                ("tanh", Math.Tanh), ("exp", Math.Exp), ("ln", Math.Log), ("log2", Math.Log2), ("log10", Math.Log10), ("sqrt", Math.Sqrt), ("cbrt", Math.Cbrt),
            ];
            foreach (var (name, exact) in functions)
            {
                var (expected, actual) = (exact(x), Function.Named[name].Apply(x, 0, 0));
                Assert.True(expected.Equals(actual) || Math.Abs(expected - actual) <= 1e-12 * Math.Abs(expected), $"{name}({x}) is {actual}, not {expected}.");
            }
        }
    }

    [Theory]
    [InlineData(Rosenbrock, 11, 2, 1, false)]
    [InlineData("10*n + sum(i,0,n-1,x[i]^2) - 10*sum(k,0,n-1,cos(2*pi*x[k]))", 13, 1, 12, false)]
    [InlineData("sum(b, 0, n/4-1, sum(j, 0, 3, x[4*b+j])^2)", 3, 4, 3, false)]
    [InlineData("(x[0]*x[1] + x[2])/2 + x[1]^2", 2, 2, 11, false)]
    [InlineData(Ackley, 25, 1, 12, true)]
    [InlineData(Griewank, 49, 1, 12, true)]
    public void The_structure_is_found(string formula, int subfunctions, int largest, int groups, bool hasInnerTotals)
    {
        var found = FormulaStructure.Of(new FormulaSystem([formula], [], 12));

        Assert.Equal((subfunctions, largest, groups, hasInnerTotals), (found.Subfunctions, found.LargestSubfunction, found.Groups!.Count, found.HasInnerTotals));
    }

    [Theory]
    [InlineData(Rosenbrock, "")]
    [InlineData(Ackley, "forall(i, 1, n-1, x[i-1] <= x[i])")]
    [InlineData(Griewank, "sum(i, 0, n-1, x[i]^2) = 1")]
    [InlineData("x[0];(1 + sum(i,1,n-1,x[i]^2)) * (1 - sqrt(abs(x[0]) / (1 + sum(i,1,n-1,x[i]^2))))", "x[0]*x[3]")]
    public void Partial_evaluations_agree_with_full_ones(string objectives, string constraint)
    {
        var problem = Compile(new FormulaSystem(objectives.Split(';'), constraint.Length == 0 ? [] : [constraint], 13));
        for (var seed = 0UL; seed < 5; seed++)
        {
            PartialEvaluationProperty.Check(problem, seed);
        }
    }

    [Theory]
    [InlineData("x[0] + x[1] <= -2", 1)]
    [InlineData("x[0] + x[1] >= -2", 0)]
    [InlineData("x[0]*x[2]", 1)]
    [InlineData("0 <= x[0]*x[1] <= 1", 6)]
    [InlineData("x[0] == 4*x[2]", 0)]
    [InlineData("x[0] = 3", 0.9999)]
    [InlineData("forall(i, 1, n-1, x[i-1] <= x[i])", 5)]
    [InlineData("sqrt(x[1]) <= 1", double.PositiveInfinity)]
    public void A_violation_is_by_how_much_the_comparisons_fail(string constraint, double expected) =>
        Assert.Equal(expected, Compile(new FormulaSystem(["x[0]"], [constraint], 3)).Evaluate([[2, -3, 0.5]], WorkerTeam.Single)[0].Violation, 1e-12);

    [Fact]
    public void Comparisons_of_one_variable_with_a_constant_are_bounds()
    {
        var system = new FormulaSystem(["x[0] + x[2]"], ["0 <= x[0] <= pi", "forall(i, 0, 3, x[i] >= -i)"], null);

        Assert.Equal((4, true), (system.Dimension, system.IsPlainSum));
        Assert.Equal([(0, Math.PI), (-3, double.PositiveInfinity)], [system.StatedBounds[0], system.StatedBounds[3]]);
    }

    [Theory]
    [InlineData("", 1, "not the end")]
    [InlineData("(x[0] + 1", 10, "close the bracket at character 1")]
    [InlineData("2x[0]", 2, "needs a '*'")]
    [InlineData("0,5*x[0]", 2, "with a point")]
    [InlineData("1 + x1", 5, "'x1' is not known")]
    [InlineData("1 + sine(x[0])", 5, "The functions are")]
    [InlineData("sum(i, 1, n, x[i])", 14, "reaches x[3]")]
    [InlineData("x[n/2]", 1, "1.5")]
    [InlineData("x[x[0]]", 3, "cannot depend on the variables")]
    [InlineData("atan2(x[0])", 1, "two arguments")]
    [InlineData("sum(n, 0, 1, 1)", 5, "a new name")]
    [InlineData("x[0] <= 1", 6, "belongs in a constraint")]
    [InlineData("1e999", 1, "too large")]
    [InlineData("sum(i, 0, 1e8, x[0])", 1, "50 million")]
    [InlineData("sum(i, 0, 1e6, sum(j, 0, 1e6, x[0]))", 16, "50 million")]
    [InlineData("System.IO.File.Delete(1)", 1, "is not known")]
    public void A_fault_is_named_with_its_place(string formula, int character, string cause)
    {
        var message = Assert.Throws<InputException>(() => new FormulaSystem([formula], [], 3)).Message;

        Assert.StartsWith($"objectives[0], character {character}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("(", 4000, "nests at most")]
    [InlineData("-", 9000, "nests at most")]
    [InlineData("2^", 4000, "nests at most")]
    [InlineData("x[0]*", 1900, "chains too many")]
    [InlineData("1+", 6000, "at most 10000 characters")]
    public void Past_a_limit_a_formula_is_refused(string piece, int times, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => At(string.Concat(Enumerable.Repeat(piece, times)) + "1", 1)).Message);

    [Fact]
    public void A_long_factor_that_goes_to_many_terms_counts_for_each()
    {
        var (factor, terms) = (string.Join('+', Enumerable.Repeat("i", 2000)), string.Join('+', Enumerable.Range(0, 600).Select(index => $"x[{index}]")));

        Assert.Contains("50 million", Assert.Throws<InputException>(() => new FormulaSystem([$"sum(i, 0, 5000, ({factor}) * ({terms}))"], [], null)).Message);
    }

    [Fact]
    public void A_long_written_out_sum_shares_its_code()
    {
        var system = new FormulaSystem([string.Join('+', Enumerable.Range(0, 700).Select(index => $"{index % 9 + 2}*x[{index}]^2"))], [], null);

        Assert.Equal((700, 700, 1), (system.Dimension, system.Table.Subfunctions.Count, system.Table.Shapes.Count));
        Assert.Equal(Enumerable.Range(0, 700).Sum(index => index % 9 + 2), Compile(system).Evaluate([[.. Enumerable.Repeat(1.0, 700)]], WorkerTeam.Single)[0].Objectives[0]);
    }

    internal static FormulaProblem Compile(FormulaSystem system) => new(system, new VariableRanges((-2, 2)));

    internal static double At(string formula, params double[] x) => Compile(new FormulaSystem([formula], [], x.Length)).Evaluate([x], WorkerTeam.Single)[0].Objectives[0];
}
