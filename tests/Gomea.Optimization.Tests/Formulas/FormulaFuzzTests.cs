using Gomea.Optimization.Formulas;
using Gomea.Optimization.Threading;
using Meaning = System.Func<double[], int[], double>;

namespace Gomea.Optimization.Tests.Formulas;

public sealed class FormulaFuzzTests
{
    private const int Dimension = 5;

    private static readonly string[] Pieces =
        ["(", ")", "[", "]", ",", "^", "-", "*", "/", "x", "n", "i0", "x[9]", "sum(", "prod(k,0,2,", "forall(j,0,1,", "if(", "<=", "=", "1e9", "0", ".", "0/0", "²", "\0", "😀", "\ud800", "\n"];

    [Fact]
    public void A_random_formula_has_the_value_that_plain_code_gives()
    {
        var random = new Random(1);
        for (var round = 0; round < 250; round++)
        {
            var (text, meaning) = Generate(random, depth: 4, loops: 0);
            double[] x = [.. Enumerable.Range(0, Dimension).Select(_ => random.NextDouble() * 2 - 1)];
            var (expected, actual) = (meaning(x, new int[4]), FormulaTests.At(text, x));

            Assert.True(Math.Abs(expected - actual) <= 1e-9 * (1 + Math.Abs(expected)), $"{text} is {actual}, not {expected}.");
        }
    }

    [Fact]
    public void A_damaged_formula_works_or_is_refused_with_a_place_in_it()
    {
        var (random, refused, accepted) = (new Random(2), 0, 0);
        for (var round = 0; round < 4000; round++)
        {
            var text = Generate(random, depth: 3, loops: 0).Text;
            for (var change = random.Next(1, 3); change > 0; change--)
            {
                var at = random.Next(text.Length + 1);
                text = text.Remove(at, Math.Min(random.Next(3), text.Length - at)).Insert(at, Pieces[random.Next(Pieces.Length)]);
            }

            try
            {
                var system = round % 2 == 0 ? new FormulaSystem([text], [], Dimension) : new FormulaSystem(["x[0]"], [text], Dimension);
                Assert.False(double.IsNaN(FormulaTests.Compile(system).Evaluate([new double[Dimension]], WorkerTeam.Single)[0].Objectives[0]));
                accepted++;
            }
            catch (InputException error)
            {
                var place = Assert.IsType<FormulaException>(error.InnerException).Place;
                Assert.InRange(place.Start + place.Length, place.Start, text.Length);
                refused++;
            }
        }

        Assert.True(accepted > 50 && refused > 2000, $"{accepted} accepted, {refused} refused.");
    }

    private static (string Text, Meaning Meaning) Generate(Random random, int depth, int loops)
    {
        var (level, shift) = (random.Next(Math.Max(1, loops)), random.Next(Dimension));
        if (depth == 0 || random.Next(8) == 0)
        {
            return (random.Next(5), loops) switch
            {
                (0, _) => ($"{shift}.5", (_, _) => shift + 0.5),
                (1, > 0) => ($"i{level}", (_, i) => i[level]),
                (_, > 0) => ($"x[mod(i{level}+{shift}, n)]", (x, i) => x[(i[level] + shift) % Dimension]),
                _ => ($"x[{shift}]", (x, _) => x[shift]),
            };
        }

        var kind = random.Next(12);
        var ((a, first), (b, second)) = (Generate(random, depth - 1, kind >= 9 ? loops + 1 : loops), Generate(random, depth - 1, loops));
        IEnumerable<double> Over(double[] x, int[] i, int last) => Enumerable.Range(0, last + 1).Select(index => first(x, [.. i[..loops], index, 0, 0, 0]));
        return kind switch
        {
            0 => ($"({a} + {b})", (x, i) => first(x, i) + second(x, i)),
            1 => ($"({a} - {b})", (x, i) => first(x, i) - second(x, i)),
            2 => ($"{a} * {b}", (x, i) => first(x, i) * second(x, i)),
            3 => ($"({a} / (2 + sin({b})))", (x, i) => first(x, i) / (2 + Math.Sin(second(x, i)))),
            4 => ($"(-({a})^2)", (x, i) => -Math.Pow(first(x, i), 2)),
            5 => ($"max({a}, {b})", (x, i) => Math.Max(first(x, i), second(x, i))),
            6 => ($"exp(tanh({a}))", (x, i) => Math.Exp(Math.Tanh(first(x, i)))),
            7 => ($"if({a} < 0.123, {b}, 2)", (x, i) => first(x, i) < 0.123 ? second(x, i) : 2),
            8 => ($"3 * {a}", (x, i) => 3 * first(x, i)),
            9 => ($"prod(i{loops}, 0, 1, {a})", (x, i) => Over(x, i, 1).Aggregate((product, factor) => product * factor)),
            10 when loops > 0 => ($"sum(i{loops}, 0, i{level}, {a})", (x, i) => Over(x, i, i[level]).Sum()),
            _ => ($"sum(i{loops}, 0, n-3, {a})", (x, i) => Over(x, i, Dimension - 3).Sum()),
        };
    }
}
