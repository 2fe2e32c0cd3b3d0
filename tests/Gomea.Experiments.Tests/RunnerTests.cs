using System.Text.Json;
using CsCheck;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Tests.Doubles;

namespace Gomea.Experiments.Tests;

public sealed class RunnerTests
{
    [Theory]
    [InlineData("'target': 0.25", StopReason.Target, 4)]
    [InlineData("'evaluations': 6", StopReason.Evaluations, 6)]
    [InlineData("'generations': 7, 'target': 0", StopReason.Generations, 7)]
    public void A_run_stops_at_its_first_rule(string stop, StopReason reason, long generations)
    {
        var summary = Run(ScriptedEntry.Of(generation => 1.0 / generation), stop).Summary;

        Assert.Equal((RunStatus.Completed, reason, generations, 1.0 / generations), (summary.Status, summary.StopReason, summary.Generations, summary.Best));
    }

    [Fact]
    public void The_time_limit_breaks_off_a_generation_that_would_never_end()
    {
        var entry = new ScriptedEntry(() => new ScriptedOptimizer(_ => [[1]]) { OnStep = (_, deadline) => deadline.WaitHandle.WaitOne() }, new Objective("f"));
        var summary = Run(entry, "'seconds': 0.01").Summary;

        Assert.Equal((StopReason.Seconds, 1.0), (summary.StopReason, summary.Best));
    }

    [Fact]
    public void A_fixed_population_that_has_collapsed_ends_the_run()
    {
        using var bench = new Bench();
        var outcome = bench.Run("{ 'problems': { 'name': 'sphere', 'dimension': 2 }, 'algorithms': { 'name': 'rv-gomea', 'populationSize': 20 }, 'stop': { 'generations': 1e5 } }");

        Assert.Equal(StopReason.Converged, outcome.Summary.StopReason);
    }

    [Fact]
    public void A_target_counts_only_once_a_full_evaluation_confirms_it()
    {
        var entry = new ScriptedEntry(() => new ScriptedOptimizer(seen: generation => [[3 - generation]], inFull: generation => [[6 - generation]]), new Objective("f"));
        var (summary, history, _, _) = Run(entry, "'target': 0");

        Assert.Equal((StopReason.Target, 6L, 0.0), (summary.StopReason, summary.Generations, summary.Best));
        Assert.Equal(6, history.Points.First(point => point.Best <= 0).Generations);
    }

    [Fact]
    public void Maximized_objectives_are_shown_and_measured_in_their_own_direction()
    {
        var entry = new ScriptedEntry(() => new ScriptedOptimizer(_ => [[-10, 0], [-8, -8], [0, -10]]), new Objective("LCI", Maximize: true), new Objective("LSI", Maximize: true));
        var (summary, history, result, _) = Run(entry, "");

        Assert.Equal([[10, 0], [8, 8], [0, 10]], result!.Rows.Select(row => row.Objectives));
        Assert.Equal([[10, 0], [8, 8], [0, 10]], history.Fronts[^1].Points);
        Assert.Equal([-1, -1], summary.ReferencePoint!);
        Assert.Equal((9 * 9 + 2 + 2, 1), (summary.Hypervolume, summary.Suggested));
    }

    [Fact]
    public void A_failure_ends_the_run_with_its_cause_and_keeps_the_history()
    {
        var (summary, history, result, _) = Run(ScriptedEntry.Of(generation => generation < 5 ? 1 : throw new InvalidOperationException("Broken.")), "");

        Assert.Equal((RunStatus.Failed, "InvalidOperationException: Broken."), (summary.Status, summary.Error));
        Assert.Equal(4, history.Points.Count);
        Assert.Null(result);
    }

    [Theory]
    [InlineData("rosenbrock")]
    [InlineData("zdt3")]
    public void Watching_pausing_and_threads_change_no_number(string problem)
    {
        using var bench = new Bench();
        var text = $"{{ 'problems': {{ 'name': '{problem}', 'dimension': 200 }}, 'stop': {{ 'target': 6e-3, 'generations': 120 }} }}";
        var reports = 0;
        using var runner = new Runner(bench.Plan(text)[0], bench.Planner, 2) { Watcher = _ => reports++ };
        while (!runner.Advance(() => true, default))
        {
            Assert.NotEmpty(runner.History.Points);
        }

        Assert.Equal(Numbers(bench.Run(text)), Numbers(runner.Finish()));
        Assert.True(reports > 10);
    }

    [Fact]
    public void A_million_generations_leave_a_short_history_with_both_ends_of_each_step()
    {
        var points = Run(ScriptedEntry.Of(generation => generation < 777_777 ? 100 : generation < 777_790 ? 99 : 98.5), "'generations': 1e6").History.Points;

        Assert.InRange(points.Count, 200, 400);
        Assert.Superset(new HashSet<long> { 1, 777_776, 777_777, 777_789, 777_790, 1_000_000 }, points.Select(point => point.Generations).ToHashSet());
    }

    [Fact]
    public void The_history_holds_the_first_generation_to_reach_each_target() => Gen.Double[0, 1].Array[3000].Sample(
        draws =>
        {
            var value = 1e4;
            double[] values = [.. draws.Select(draw => value *= 1 - 0.05 * Math.Pow(draw, 4))];
            var points = Run(ScriptedEntry.Of(generation => values[generation - 1]), "'generations': 3000").History.Points;
            foreach (var target in Enumerable.Range(-40, 60).Select(k => Math.Pow(10, k / 5.0)))
            {
                Assert.Equal(Array.FindIndex(values, reached => reached <= target) + 1, points.FirstOrDefault(point => point.Best <= target)?.Generations ?? 0);
            }
        },
        seed: "0000000000000", iter: 10, threads: 1);

    [Fact]
    public void The_replay_is_bounded_and_runs_from_the_first_front_to_the_last()
    {
        static double[][] Front(long generation) => [.. Enumerable.Range(0, 500).Select(row => new[] { row - Math.Pow(1.01, generation), 500.0 - row })];
        var fronts = Run(new ScriptedEntry(() => new ScriptedOptimizer(Front), new Objective("a"), new Objective("b")), "'generations': 1000").History.Fronts;

        Assert.InRange(fronts.Count, 50, FrontRecorder.MostFrames);
        Assert.Equal((1, 1000), (fronts[0].Generations, fronts[^1].Generations));
        Assert.All(fronts, front => Assert.Equal((FrontRecorder.MostFramePoints, 500, 1), (front.Points.Count, front.Points[0][1], front.Points[^1][1])));
    }

    private static RunOutcome Run(ScriptedEntry entry, string stop)
    {
        using var bench = new Bench(entry.Catalog);
        return bench.Run($"{{ 'problems': 'scripted', 'stop': {{ {stop} }} }}");
    }

    private static string Numbers(RunOutcome outcome) => JsonSerializer.Serialize(
        new { outcome.Summary.StopReason, outcome.Summary.Hypervolume, outcome.Result!.Rows, Points = outcome.History.Points.Select(point => point with { Seconds = 0 }) },
        ResultJson.Compact);
}
