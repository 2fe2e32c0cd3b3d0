using Gomea.Benchmarks;
using Gomea.Benchmarks.Devices;
using Gomea.Compute.Checks;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;
using Gomea.Optimization.Threading;

namespace Gomea.Compute.Tests;

public sealed class BenchmarkKernelTests
{
    public static TheoryData<string> Sums => [.. BenchmarkSuite.All.Select(benchmark => benchmark.Name).Where(name => !name.StartsWith("wfg", StringComparison.Ordinal))];

    [Theory, MemberData(nameof(Sums))]
    public void Every_sum_agrees_with_the_CPU_path_also_as_a_black_box_and_on_undefined_values(string name)
    {
        using var session = TestDevices.Pocl().Open();
        var benchmark = BenchmarkSuite.Named(name);
        var dimension = Enumerable.Range(13, 30).First(benchmark.Dimensions.Allows);
        foreach (var blackBox in new[] { false, true })
        {
            var (full, partial) = BlindMixing.Compare(BenchmarkWorkload.Of(benchmark.Create(dimension, blackBox: blackBox))!, session, LinkageModel.Blocks(dimension, 4), 5, seed: 7);
            Assert.InRange(Math.Max(full, partial), 0, 1e-11);
        }

        var workload = BenchmarkWorkload.Of(benchmark.Create(dimension))!;
        double[][] points = [.. new[] { 0, 1e-310, -0.75, 1e200, double.NaN, double.PositiveInfinity }.Select(last => Enumerable.Repeat(0.3, dimension - 1).Append(last).ToArray())];
        var expected = workload.Problem.Evaluate(points, WorkerTeam.Single);
        workload.MoveTo(session);
        Assert.All(expected.Zip(workload.Problem.Evaluate(points, WorkerTeam.Single)), pair => Assert.InRange(KernelCheck.ErrorOf(pair.First.Objectives, pair.Second.Objectives), 0, 1e-11));
    }

    [Fact]
    public void Both_paths_of_the_speed_up_map_do_the_same_work()
    {
        using var session = TestDevices.Emulator.Open();
        var (full, partial) = BlindMixing.Compare(SpeedUpMap.Workload(9, 4), session, LinkageModel.Univariate(9), 5, seed: 1);
        Assert.InRange(Math.Max(full, partial), 0, 1e-14);
    }

    [Fact]
    public void A_colour_too_wide_for_one_launch_is_mixed_in_several()
    {
        const int Variables = 1024 * 64 + 70;
        using var session = TestDevices.Pocl().Open();
        var (full, partial) = BlindMixing.Compare(BenchmarkWorkload.Of(BenchmarkSuite.Named("sphere").Create(Variables))!, session, LinkageModel.Univariate(Variables), 4, seed: 1);
        Assert.InRange(Math.Max(full, partial), 0, 1e-11);
    }

    [Fact]
    public void A_device_draws_from_the_model_and_keeps_worse_trials_at_the_given_rate()
    {
        const int Variables = 2000, Solutions = 20;
        var (population, changes, improved) = MixFromOptimum(Variables, Solutions, acceptWorse: 0.25);

        double[] kept = [.. Enumerable.Range(2, Solutions - 2).SelectMany(slot => population.ToSolution(slot).Variables).Where(value => value != 0).Select(value => (value - 10) / 2)];
        Assert.Equal(0.25, kept.Length / (18.0 * Variables), 0.01);
        Assert.Equal(0, kept.Average(), 0.04);
        Assert.Equal(1, kept.Average(z => z * z), 0.06);
        Assert.Equal(3, kept.Average(z => z * z * z * z), 0.4);
        Assert.Equal(population.ToSolution(2).Variables.Sum(value => value * value), changes[2], 1e-6);
        Assert.All(improved, flag => Assert.Equal(0, flag));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(1e200)]
    public void A_device_replaces_a_value_that_makes_the_sum_undefined(double spoiled)
    {
        var (population, _, improved) = MixFromOptimum(variables: 3, solutions: 4, acceptWorse: 0, spoiled);

        Assert.Equal([0, 0, -1, 0], improved[..4]);
        Assert.InRange(population.ToSolution(2).Variables[0], 1, 19);
        Assert.Equal([0, 0], population.ToSolution(2).Variables[1..]);
    }

    // Slots 0 and 1 give every variable of a sphere the mean 10 and the deviation 2. The others are at the optimum, so their trials are worse.
    private static (Population Population, double[] Changes, long[] Improved) MixFromOptimum(int variables, int solutions, double acceptWorse, double firstOfSlotTwo = 0)
    {
        using var session = TestDevices.Pocl().Open();
        var workload = BenchmarkWorkload.Of(BenchmarkSuite.Named("sphere").Create(variables))!;
        workload.MoveTo(session);
        var population = workload.Problem.CreatePopulation(solutions, WorkerTeam.Single);
        population.SetVariables(0, [.. Enumerable.Repeat(8.0, variables)]);
        population.SetVariables(1, [.. Enumerable.Repeat(12.0, variables)]);
        population.Variables[2] = firstOfSlotTwo;
        population.Evaluate(SlotSet.AllOf(population));

        var (cohort, schedule, undefined) = (new Cohort(population, 2), new MixingSchedule(workload.Problem, LinkageModel.Univariate(variables)), new SlotSet(population.Stride));
        cohort.Members.Fill(2, solutions);
        cohort.Select([0, 1], 0);
        undefined.Fill(2, double.IsFinite(population.Totals[2]) ? 2 : 3);
        var (changes, improved) = (new double[population.Stride], new long[population.Stride]);
        var colour = new NormalColour(schedule, 0, variables, new MarginalModel(cohort, schedule, null), cohort.Members, undefined, new RandomStream(5), acceptWorse);
        Assert.True(((IColourPopulation)population).Mix(colour, changes, improved));
        return (population, changes, improved);
    }
}
