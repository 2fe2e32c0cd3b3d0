using Gomea.Imaging;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;
using Gomea.Registration.Redistribution;

namespace Gomea.Registration.Tests.Redistribution;

public class RedistributionTests
{
    private static readonly double[][] FourPoints = [[0, 5, 1], [1, 2, 4], [3, 0, 2], [2, 1, 0]];

    // The expected values are equations 7.2 and 7.3 in NumPy.
    [Theory]
    [InlineData(false, 1.693094924229852)]
    [InlineData(true, 2.5345596921065714)]
    public void The_objectives_are_those_of_the_dissertation(bool maximaAtCorners, double stress)
    {
        var problem = new RedistributionProblem(new NormalizedFront(FourPoints, maximaAtCorners ? CornerMeaning.Maximum : CornerMeaning.Minimum));

        var solution = Evaluate(problem, [0.1, 0.05, 0.5, 0.4, 0.8, 0.1, 0.45, 0.7]);

        Assert.Equal(172.05306718274431, solution.Objectives[0], 1e-6);
        Assert.Equal(stress, solution.Objectives[1], 1e-9);
        Assert.Equal(0, solution.Violation);
        Assert.Equal(2, Evaluate(problem, [0.1, 0.2, 0.5, 0.9, 1, 0, 0.5, 0]).Violation);
    }

    [Fact]
    public void Partial_evaluations_agree_with_full_ones_under_any_linkage()
    {
        for (var seed = 0ul; seed < 30; seed++)
        {
            PartialEvaluationProperty.Check(new RedistributionProblem(Sample(SampleFronts.Irregular, 3 + (int)seed), maxCrowding: 5), seed);
        }
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(0)]
    public void Parting_two_points_that_touched_leaves_no_rounding_error(double gap)
    {
        var problem = new RedistributionProblem(new NormalizedFront(FourPoints));
        var population = problem.CreatePopulation(1, WorkerTeam.Single);
        var slots = new SlotSet(population.Stride);
        slots.Add(0);
        population.SetVariables(0, [0.5 + gap, 0.4, 0.5, 0.4, 0.8, 0.1, 0.45, 0.7]);
        population.Evaluate(slots);
        var schedule = new MixingSchedule(problem, problem.DefaultLinkage);
        var batch = new TrialBatch(schedule, population.Stride, problem.TotalCount, slots) { SetCount = 1 };
        batch.FirstSet = Enumerable.Range(0, 4).First(set => schedule.Sets[set][0] == 0);

        population.Prepare(batch);
        population.SetVariables(0, [0.1, 0.05, 0.5, 0.4, 0.8, 0.1, 0.45, 0.7]);
        population.Try(batch);

        Assert.Equal(172.05306718274431, batch.Outcomes[0], 1e-6);
    }

    [Fact]
    public void The_lattice_is_inside_and_even_for_every_count() => Assert.All(Enumerable.Range(3, 150), count =>
    {
        var front = Sample(SampleFronts.Sphere, count);
        var layout = Triangle.LayoutOf(Triangle.Lattice(count));

        Assert.Equal(0, Evaluate(new RedistributionProblem(front), layout).Violation);
        Assert.InRange(LayoutQuality.Of(front, layout).ClosestPair, 0.55, 1 + 1e-9);
    });

    [Fact]
    public void A_front_that_is_an_even_triangle_is_laid_out_as_it_is()
    {
        Vector3D[] places = [.. Triangle.Lattice(21).OrderBy(place => Math.Sin(100 * place.X + 37 * place.Y))];
        var front = new NormalizedFront([.. places.Select(place => (Vector3D.One - Triangle.WeightsOf(place)).ToArray())]);

        Assert.Equal(places, StartingLayouts.OnLattice(front));
    }

    [Theory]
    [InlineData(SampleFronts.Irregular, true)]
    [InlineData(SampleFronts.Clustered, true)]
    [InlineData(SampleFronts.Curve, true)]
    [InlineData(SampleFronts.Sphere, false)]
    public void A_short_search_finds_an_even_layout_with_less_stress_than_the_lattice(string sample, bool warmStart)
    {
        var front = Sample(sample, 30);
        var problem = RedistributionProblem.Create(front, maxCrowding: 10, warmStart, seed: 1);
        var search = new MoRvGomea(problem, new MoRvGomeaSettings { ArchiveSize = 50 }, 1, WorkerTeam.Single);
        while (search.Evaluations < 10_000)
        {
            search.Step();
        }

        var layouts = search.Result();
        var suggested = layouts[LayoutQuality.Suggest(layouts, problem.LatticeSpread)];

        Assert.Equal(30, Dominance.NonDominated(SampleFronts.Create(sample, 30)).Length);
        Assert.All(layouts, layout => Assert.Equal(0, layout.Violation));
        Assert.InRange(suggested.Objectives[0] / problem.LatticeSpread, 0.5, LayoutQuality.EvenCrowding);
        Assert.True(suggested.Objectives[1] < Evaluate(problem, Triangle.LayoutOf(StartingLayouts.OnLattice(front))).Objectives[1]);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(60)]
    [InlineData(700)]
    public void Sliders_in_steps_of_one_percent_reach_every_point_of_a_map(int count)
    {
        var map = FrontMap.Create(SampleFronts.Create(SampleFronts.Irregular, count), CancellationToken.None)!;

        Assert.All(map.Places.Index(), place =>
            Assert.Equal(place.Index, map.PointAt(Vector3D.From([.. Triangle.WeightsOf(place.Item).ToArray().Select(weight => Math.Round(weight, 2))]))));
        Assert.All(Enumerable.Range(0, 3), objective => Assert.InRange(map.Front.Points[map.PointAt(Matrix3D.Identity.Column(objective))][objective], 0, 0.25));
    }

    [Fact]
    public void A_map_copes_with_equal_huge_and_undefined_values()
    {
        double[][] rows = [[1, 7, double.MaxValue], [double.NaN, 7, 0], [1, 7, double.MinValue], [1, 7, double.MinValue], [2, 7, double.PositiveInfinity], [0, 7, 0]];

        var map = FrontMap.Create(rows, CancellationToken.None)!;

        Assert.Equal([0, 2, 3, 5], map.Rows);
        Assert.Equal(4, map.Places.Where(place => place.IsFinite).Distinct().Count());
        Assert.Null(FrontMap.Create(rows[..3], CancellationToken.None));
        Assert.Throws<OperationCanceledException>(() => FrontMap.Create(rows, new CancellationToken(canceled: true)));
    }

    [Fact]
    public void A_row_that_thinning_left_out_is_shown_at_a_point_like_it()
    {
        var map = FrontMap.Create([.. Enumerable.Range(0, 2500).Select(row => new double[] { row, -row, 1 })], CancellationToken.None)!;

        Assert.Equal(RedistributionProblem.MaxPoints, map.Places.Length);
        Assert.All(Enumerable.Range(0, 40), row => Assert.InRange(map.Rows[map.PointFor(row)], row - 1, row + 1));
    }

    [Fact]
    public void Setting_one_weight_keeps_the_balance_of_the_others()
    {
        Assert.Equal(new Vector3D(0.5, 0.125, 0.375), FrontMap.Reweigh(new(0, 0.25, 0.75), 0, 0.5));
        Assert.Equal(new Vector3D(0.25, 0.5, 0.25), FrontMap.Reweigh(new(0, 1, 0), 1, 0.5));
    }

    private static NormalizedFront Sample(string name, int count) => new(SampleFronts.Create(name, count));

    private static Solution Evaluate(Problem problem, double[] layout) => problem.Evaluate([layout], WorkerTeam.Single)[0];
}
