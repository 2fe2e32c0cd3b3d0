using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Algorithms.Surrogates;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Tests;

public sealed class SurrogateTests
{
    private static readonly IdwSaeaSettings Idw = new() { BatchSize = 10 };

    [Fact]
    public void The_mean_and_the_exploration_objective_follow_the_thesis()
    {
        var (near, far) = (Math.Exp(-1), Math.Exp(-4) / 4);
        var predicted = Predict(Predictor.Mean, 2, [[0], [3], [5]], x => x[0] + 1, [1]);

        Assert.Equal((near + 4 * far) / (near + far), predicted[0], 1e-12);
        Assert.Equal(1 + 1 / 16.0 + 1 / 256.0, Math.Pow(predicted[1], -4), 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_prediction_is_exact_at_an_evaluated_point_and_finite_far_away(int predictor)
    {
        var points = Cube(3, 21);

        Assert.Equal(points[20].Sum(), Predict((Predictor)predictor, 5, points, x => x.Sum(), points[20])[0], 1e-9);
        Assert.All(Predict((Predictor)predictor, 5, points, x => x.Sum(), [1e4, 0, 0]), value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void Regression_and_slopes_reach_past_the_values_seen()
    {
        Assert.Equal(0, Predict(Predictor.Regression, 3, [[1], [2], [4]], x => x[0] * x[0], [0])[0], 0.02);
        Assert.Equal(0, Predict(Predictor.Slopes, 2, Cube(3, 30), x => x.Sum(value => (value - 1.2) * (value - 1.2)), [1.2, 1.2, 1.2])[0], 0.05);
        Assert.Equal(7, Predict(Predictor.Slopes, 2, Cube(3, 30), x => 2 * x[0] - 3 * x[2], [2, 0.5, -1])[0], 0.1);
    }

    [Theory]
    [InlineData(1, 37, 100, 1, 5)]
    [InlineData(2, 37, 100, 1, 37)]
    [InlineData(0, 5, 100, 1, 1)]
    [InlineData(0, 40, 100, 1, 12)]
    [InlineData(0, 60, 100, 39, 57)]
    public void The_selection_rules_give_the_ranks_of_the_thesis(int rule, int ranks, int solutions, int lowest, int highest) =>
        Assert.Equal((lowest, highest), IdwSaea.SelectableRanks((RankSelection)rule, ranks, solutions));

    [Fact]
    public void A_latin_hypercube_has_one_point_in_each_interval() =>
        Assert.All(Enumerable.Range(0, 4), variable => Assert.Equal(Enumerable.Range(0, 43), Cube(4, 43).Select(point => (int)(43 * point[variable])).Order()));

    [Theory]
    [InlineData(0, 2 + 0.2 * 2)]
    [InlineData(1, 3)]
    public void A_failed_point_takes_its_neighbours_values_and_a_penalty_or_the_worst(int handling, double expected)
    {
        Solution[] solutions = [new([0], [1]), new([1], [double.PositiveInfinity]), new([2], [3])];

        Assert.Equal(expected, TrainingSet.Of([[0], [1], [2]], solutions, Idw with { Failures = (FailureHandling)handling })!.Values[1][0], 1e-12);
    }

    // With two points, r = exp(-θ), and correlations a and b with them, the equations can be solved by hand.
    [Fact]
    public void Kriging_agrees_with_its_closed_form()
    {
        var model = new Kriging(1);
        model.Fit([[0], [1]], [1, 3], adapts: false);
        var (r, a, b) = (Math.Exp(-1), Math.Exp(-1 / 16.0), Math.Exp(-9 / 16.0));
        var share = 1 - (a * a + b * b - 2 * r * a * b) / (1 - r * r) + Math.Pow(1 - (a + b) / (1 + r), 2) * (1 + r) / 2;

        Assert.Equal(2 + (b - a) / (1 - r), model.Predict([0.25]), 1e-6);
        Assert.Equal(share / (1 - r), model.Uncertainty([0.25]), 1e-6);
    }

    [Fact]
    public void Kriging_finds_which_variable_matters()
    {
        var (model, points) = (new Kriging(2), Cube(2, 25));
        model.Fit(points, [.. points.Select(x => Math.Sin(8 * x[1]))]);

        Assert.True(model.Theta[1] > 100 * model.Theta[0]);
        Assert.Equal(Math.Sin(8 * 0.41), model.Predict([0.3, 0.41]), 1e-3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_front_is_found_in_few_evaluations_among_failures_and_constraints_on_any_number_of_threads(bool usesIdw)
    {
        static double Zdt1(ReadOnlySpan<double> x, Span<double> f)
        {
            var g = 1 + 3 * (x[1] + x[2] + x[3]);
            (f[0], f[1]) = (x[0], x[1] > 0.8 ? double.NaN : g * (1 - Math.Sqrt(x[0] / g)));
            return Math.Max(0, x[2] - 0.7);
        }

        double[][] Front(int threads)
        {
            using var workers = new WorkerTeam(threads);
            var problem = new BlackBoxProblem(4, 2, new((0, 1)), Zdt1) { Limits = new((0, 1)) };
            IOptimizer search = usesIdw ? new IdwSaea(problem, Idw, 1, workers) : new KRvea(problem, new() { BatchSize = 5 }, 1, workers);
            while (search.Step(200))
            {
            }

            Assert.Equal((200, 200), (search.Evaluations, ((IKeepsTrail)search).Trail.Points.Count));
            return [.. search.Result().Select(solution => solution.Objectives)];
        }

        var front = Front(1);

        Assert.InRange(FrontDistance.Igd(front, [.. Enumerable.Range(0, 101).Select(step => (double[])[step / 100.0, 1 - Math.Sqrt(step / 100.0)])]), 0, 0.05);
        Assert.Equal(front, Front(2));
    }

    private static double[][] Cube(int dimension, int count) => new UnitSpace(new BlackBoxProblem(dimension, 1, new((0, 1)), (_, _) => 0)).LatinHypercube(count, new RandomStream(1));

    private static double[] Predict(Predictor predictor, int neighbours, double[][] points, Func<double[], double> function, double[] at)
    {
        var predicted = new double[2];
        new IdwSurrogate(new TrainingSet(points, [.. points.Select(point => new[] { function(point) })], [0]), Idw with { Predictor = predictor, Neighbours = neighbours }).Predict(at, predicted);
        return predicted;
    }
}
