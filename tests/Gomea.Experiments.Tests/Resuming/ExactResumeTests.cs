using Gomea.Experiments.Catalog;
using Gomea.Experiments.Results;

namespace Gomea.Experiments.Tests.Resuming;

/// <summary>A run that goes through several checkpoints, on changing numbers of threads, ends as one that went through none.</summary>
public sealed class ExactResumeTests
{
    private const string Planning = "'brachytherapy', 'dosePoints': 1000";
    private const string Star = "'registration', 'gridPoints': 5, 'levels': 2, 'generationsPerLevel': 3, 'mostSamples': 1000";
    private const string Blocks = "'mo-rv-gomea', 'populationSize': 12, 'linkage': 'blocks', 'blockSize': 60";

    public static TheoryData<string> Algorithms => [.. ExperimentCatalog.Default.Algorithms.Select(entry => entry.Name)];

    public static TheoryData<string> Benchmarks => [.. ExperimentCatalog.Default.Problems.Where(entry => entry.Category.StartsWith("Benchmarks", StringComparison.Ordinal)).Select(entry => entry.Name)];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Every_algorithm_resumes(string name)
    {
        var (problem, generations) = name is "idw-saea" or "k-rvea" ? ("'zdt1', 'dimension': 3", 5)
            : ExperimentCatalog.Default.Algorithms.Single(entry => entry.Name == name).IsMultiObjective ? ("'zdt3', 'dimension': 6", 90) : ("'rastrigin', 'dimension': 6", 400);
        Check(problem, $"'{name}'", generations);
    }

    [Theory]
    [MemberData(nameof(Benchmarks))]
    public void Every_benchmark_resumes(string name) => Check($"'{name}'", null, 5);

    [Theory]
    [InlineData("'linkage': 'linkage-tree'")]
    [InlineData("'linkage': 'bounded-tree'")]
    [InlineData("'linkage': 'fitness-tree'")]
    [InlineData("'linkage': 'fitness-marginal'")]
    [InlineData("'linkage': 'differential-grouping'")]
    [InlineData("'linkage': 'ucond-gg'")]
    [InlineData("'linkage': 'ucond-fg'")]
    [InlineData("'linkage': 'ucond-hg'")]
    [InlineData("'linkage': 'mcond-hg'")]
    [InlineData("'linkage': 'auto'")]
    [InlineData("'linkage': 'full', 'sampling': 'cma'")]
    [InlineData("'linkage': 'custom', 'linkageSets': [[0, 1, 2], [2, 3, 4, 5]]")]
    public void Every_linkage_and_sampling_model_resumes(string options)
    {
        Check("'rosenbrock', 'dimension': 6", $"'rv-gomea', {options}", 130);
        Check("'zdt4', 'dimension': 6, 'blackBox': true", $"'mo-rv-gomea', {options}", 20);
    }

    [Theory]
    [InlineData("'formula', 'dimension': 5, 'objectives': ['sum(i, 0, n-2, 100*(x[i+1]-x[i]^2)^2 + (1-x[i])^2)'], 'constraints': ['x[0] + x[1] <= 1']", null, 30)]
    [InlineData("'formula', 'dimension': 4, 'objectives': ['x[0]^2 + x[3]', 'sqrt(sum(i, 0, n-1, (x[i]-1)^2))'], 'bounds': [0, 2]", null, 20)]
    [InlineData("'sphere', 'dimension': 8", "'cma-es', 'separable': true", 30)]
    [InlineData("'dtlz2', 'objectives': 4", "'nsga2', 'archiveSize': 20", 20)]
    [InlineData("'front-redistribution'", null, 5)]
    [InlineData("'virtual-phantom', 'resolutionMm': 16", "'idw-saea', 'initialSamples': 4, 'batchSize': 1, 'surrogateEvaluations': 300", 5)]
    [InlineData(Planning, "'mo-rv-gomea', 'populationSize': 12", 5)]
    [InlineData(Planning + ", 'warmStart': false", "'nsga2', 'populationSize': 8", 5)]
    [InlineData(Star + ", 'similarity': 'nmi'", null, 0)]
    [InlineData(Star + ", 'warmStart': false, 'guidance': { 'fixed': 'square-to-star', 'moving': 'square-to-star' }", null, 7)]
    public void Every_other_problem_resumes(string problem, string? algorithm, int generations) => Check(problem, algorithm, generations);

    [Theory]
    [InlineData("'soreb', 'dimension': 10", null, 8)]
    [InlineData(Planning + ", 'warmStart': false", Blocks, 3)]
    [InlineData(Star + ", 'warmStart': false", null, 6)]
    public void A_run_on_a_device_resumes(string problem, string? algorithm, int generations) => Assert.Equal("emulated", Check(problem, algorithm, generations, "emulated").Device);

    private static RunSummary Check(string problem, string? algorithm, int generations, string device = "cpu")
    {
        using var relay = new Relay($"{{ 'problems': {{ 'name': {problem} }}, 'device': '{device}'"
            + (algorithm is null ? "" : $", 'algorithms': {{ 'name': {algorithm} }}") + (generations == 0 ? " }" : $", 'stop': {{ 'generations': {generations} }} }}"));
        var expected = relay.Undisturbed();
        var (total, done) = ((int)expected.Summary.Generations, 0);
        foreach (var pause in new[] { 1, total / 2, total - 1 }.Distinct())
        {
            Assert.Null(relay.Leg(pause - done)?.Failure);
            done = pause;
        }

        var resumed = relay.LastLeg();

        Assert.Equal((RunStatus.Completed, null), (resumed.Summary.Status, resumed.Failure));
        Assert.Equal(string.Join(' ', expected.Summary.Notes ?? []), string.Join(' ', resumed.Summary.Notes ?? []));
        Assert.Equal(total - 1, resumed.Summary.ResumedFrom);
        Assert.Equal(Relay.Numbers(expected), Relay.Numbers(resumed));
        return resumed.Summary;
    }
}
