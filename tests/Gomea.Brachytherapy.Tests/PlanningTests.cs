using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Planning;
using Gomea.Brachytherapy.Protocols;
using Gomea.Brachytherapy.Scoring;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;
using static Gomea.Brachytherapy.Tests.TestCases;

namespace Gomea.Brachytherapy.Tests;

public class PlanningTests
{
    private static readonly PlanningSettings Small = new() { DosePoints = 3000, WarmStart = false };

    [Fact]
    public void Active_positions_are_near_a_target_and_clear_of_the_urethra()
    {
        int[] Active(double targetMm, double urethraMm) => new ActiveDwells(Sample.Plan, Sample.Anatomy, new() { TargetMarginMm = targetMm, UrethraMarginMm = urethraMm }).Indices;
        var inside = Enumerable.Range(0, Sample.Plan.Dwells.Count).Where(dwell => Sample.Anatomy.Targets.Any(target => target.Parts[0].Contains(Sample.Plan.Dwells[dwell].CentreMm)));

        Assert.Equal(inside, Active(0, 0));
        Assert.InRange(Active(5, 1).Length, Active(0, 0).Length + 1, Sample.Plan.Dwells.Count - 1);
        Assert.ProperSubset(Active(5, 1).ToHashSet(), Active(5, 8).ToHashSet());
    }

    [Fact]
    public void No_linkage_set_is_smaller_than_five()
    {
        var sets = Problem(Small).DefaultLinkage.Sets;

        Assert.All(Enumerable.Range(0, sets.Count), set => Assert.InRange(sets.SizeOf(set), 5, int.MaxValue));
    }

    [Theory]
    [InlineData(true, 0.5)]
    [InlineData(false, 4)]
    public void The_search_sees_nearly_the_indices_of_the_fresh_points(bool tuned, double points)
    {
        var problem = Problem((tuned ? Small : PlanningSettings.Dissertation) with { DosePoints = 60_000 });
        var variables = Array.ConvertAll(problem.Active.Indices, dwell => Sample.Plan.Seconds[dwell]);
        var population = Evaluated(problem, variables);

        var fresh = new PlanScorer(Sample).Score(problem.Active.ToSeconds(variables), WorkerTeam.Single);

        Assert.All(problem.Goals, (_, goal) => Assert.Equal(fresh.Indices[goal].Margin, population.Totals[goal * population.Stride], points));
    }

    [Fact]
    public void The_fast_evaluator_gives_what_plain_sums_and_sorting_give()
    {
        var problem = Problem(PlanningSettings.Dissertation with { DosePoints = 1200 });
        var random = new RandomStream(3);
        double[] variables = [.. Enumerable.Range(0, problem.Dimension).Select(_ => 2 * problem.TypicalSeconds * random.NextDouble())];
        var (population, seconds) = (Evaluated(problem, variables), problem.Active.ToSeconds(variables));

        Assert.All(problem.Goals, (goal, index) =>
        {
            var points = problem.Matrix.Groups.Single(group => group.Organ == goal.Organ).Points;
            double[] doses = [.. Enumerable.Range(0, points.Count).Select(at => Sample.Calculator.DoseGy(new(points.X[at], points.Y[at], points.Z[at]), seconds)).OrderDescending()];
            var ccPerPoint = goal.Organ.VolumeCc / doses.Length;
            var amount = goal.Kind == IndexKind.Volume ? doses.Count(dose => dose >= goal.Level) * ccPerPoint : doses[(int)(goal.Level / ccPerPoint)];
            Assert.Equal(goal.Margin(amount), population.Totals[index * population.Stride], goal.Kind == IndexKind.Volume ? 0.42 : 0.1);
        });
    }

    // A point that rounding carries over a dose level moves a V index by its share of the organ.
    [Fact]
    public void Partial_evaluations_equal_full_ones() => PartialEvaluationProperty.Check(Problem(Small with { MaxJumpSeconds = 1 }), seed: 1, tolerance: 1e-3);

    [Fact]
    public void The_smooth_objective_has_the_gradient_that_differences_give()
    {
        var problem = Problem(Small with { MaxJumpSeconds = 0.3 });
        var random = new RandomStream(5);
        double[] plan = [.. Enumerable.Range(0, problem.Dimension).Select(_ => problem.TypicalSeconds * (0.5 + random.NextDouble()))];
        double[] direction = [.. plan.Select(_ => 0.001 * (0.3 + random.NextNormal()))];
        double[] Moved(int sign) => [.. plan.Zip(direction, (seconds, step) => seconds + sign * step)];

        var results = new SmoothObjective(problem, problem.Matrix, [5, 5, 5], WorkerTeam.Single).Evaluate([plan, Moved(1), Moved(-1)], softness: 0.1, stiffness: 0.01);

        AssertWithinPercent((results[1].Value - results[2].Value) / 2, results[0].Gradient.Zip(direction, (slope, step) => slope * step).Sum(), 2);
    }

    [Fact]
    public void A_run_is_the_same_on_any_number_of_threads()
    {
        static double[][] Run(int threads)
        {
            using var workers = new WorkerTeam(threads);
            var problem = new PlanningProblem(Sample, Small with { DosePoints = 1000, WarmStart = true }, seed: 4, workers);
            return [.. Search(problem, workers, populationSize: 16, steps: 2).Select(solution => solution.Variables)];
        }

        Assert.Equal(Run(1), Run(2));
    }

    [Fact]
    public void The_front_beats_the_stored_plan_within_the_jump_limit_and_in_whole_steps()
    {
        var problem = Problem(new PlanningSettings { DosePoints = 12_000, MaxJumpSeconds = 2, TimeStepSeconds = 0.1 });
        var scorer = new PlanScorer(Sample);

        var front = problem.Rescore(Search(problem, WorkerTeam.Single, populationSize: 32, steps: 2), scorer, WorkerTeam.Single);

        var suggested = front.Plans[front.Suggested];
        Assert.True(suggested.Score.MeetsProtocol);
        Assert.False(scorer.Score(Sample.Plan.Seconds, WorkerTeam.Single).MeetsProtocol);
        Assert.Equal(front.Plans.Where(plan => plan.Score.Lsi >= 0).Max(plan => plan.Score.Lci), suggested.Score.Lci);
        Assert.Equal(suggested.Score.Indices, scorer.Score(suggested.Seconds, WorkerTeam.Single).Indices);
        Assert.All(suggested.Seconds, seconds => Assert.Equal(Math.Round(seconds, 1), seconds));
        Assert.All(front.Plans, plan => Assert.All(problem.Active.Neighbours, variable =>
            Assert.InRange(plan.Seconds[problem.Active.Indices[variable]] - plan.Seconds[problem.Active.Indices[variable + 1]], -2.000001, 2.000001)));
    }

    [Fact]
    public void A_protocol_of_other_kinds_of_criteria_is_optimized()
    {
        var protocol = Protocol.From("own", [
            ("prostate", "D90 > 13Gy", null), ("rectum", "V75 < 1cc", null), ("urethra", "D10 < 115%", null), ("prostate", "V150 < 20%", CriterionRole.Constraint)]);
        var planningCase = new PlanningCase(Sample.Imported, new CaseSettings { Protocol = protocol });
        var problem = new PlanningProblem(planningCase, new PlanningSettings { DosePoints = 6000 }, seed: 1, WorkerTeam.Single);

        var front = problem.Rescore(Search(problem, WorkerTeam.Single, populationSize: 32, steps: 1), new PlanScorer(planningCase), WorkerTeam.Single);

        Assert.True(front.Plans[front.Suggested].Score.MeetsProtocol);
    }

    private static PlanningProblem Problem(PlanningSettings settings) => new(Sample, settings, seed: 1, WorkerTeam.Single);

    private static Population Evaluated(PlanningProblem problem, double[] variables)
    {
        var population = problem.CreatePopulation(1, WorkerTeam.Single);
        var slots = new SlotSet(population.Stride);
        slots.Add(0);
        population.SetVariables(0, variables);
        population.Evaluate(slots);
        return population;
    }

    private static IReadOnlyList<Solution> Search(PlanningProblem problem, WorkerTeam workers, int populationSize, int steps)
    {
        var optimizer = new MoRvGomea(problem, new MoRvGomeaSettings { PopulationSize = populationSize, ArchiveSize = 40 }, seed: 1, workers);
        for (var step = 0; step < steps; step++)
        {
            optimizer.Step();
        }

        return optimizer.Result();
    }
}
