using System.Text.Json.Nodes;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Studies;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization;

namespace Gomea.Experiments.Tests;

public class StudyTests : IDisposable
{
    private readonly ScratchFolder data = new();

    public void Dispose()
    {
        data.Dispose();
        GC.SuppressFinalize(this);
    }

    [Theory]
    [InlineData(8, 8)]
    [InlineData(23, 21)]
    [InlineData(300, 100)]
    [InlineData(4096, 3000)]
    public void Bisection_finds_the_bottom_of_a_valley_beside_a_cliff(int best, int leastThatWorks)
    {
        List<(int Size, double Cost)> tried = [];
        for (int? size = 8; size is { } next; size = PopulationBisection.Next([.. tried.Order()], 4096, 0.1))
        {
            tried.Add((next, next < leastThatWorks ? double.PositiveInfinity : 1 + Math.Abs(Math.Log((double)next / best))));
        }

        Assert.InRange(tried.MinBy(step => step.Cost).Size, 0.9 * best, 1.1 * best);
        Assert.InRange(tried.Count, 2, 16);
    }

    [Fact]
    public async Task The_dimension_doubles_through_the_sizes_that_a_problem_takes_until_a_run_fails()
    {
        await using var backend = await Backend.StartAsync(data);
        var id = await backend.SubmitAsync("""
            { 'problems': [{ 'name': 'sphere', 'dimension': 2, 'blackBox': true }, { 'name': 'reb5-small-overlap', 'dimension': 5 }],
              'seeds': [1, 2], 'stop': { 'target': 1e300, 'evaluations': 1000 }, 'study': { 'kind': 'double-dimension', 'limit': 33 } }
            """);
        var failing = await backend.SubmitAsync("""
            { 'problems': { 'name': 'sphere', 'dimension': 2, 'blackBox': true }, 'stop': { 'evaluations': 20000 }, 'study': { 'kind': 'double-dimension' } }
            """);

        var runs = await EndAsync(backend, id);
        var untilFailure = await EndAsync(backend, failing);

        Assert.Equal([[2, 4, 8, 16, 32], [5, 9, 17, 33]], runs.Where(run => run.Seed == 2).GroupBy(run => run.ProblemName, run => run.Dimension).Select(line => line.ToArray()));
        Assert.Equal([.. Enumerable.Repeat(StopReason.Target, untilFailure.Count - 1), StopReason.Evaluations], untilFailure.Select(run => run.StopReason!.Value));
        Assert.All(untilFailure, run => Assert.Equal(1e-10, run.Stop.Target));
        Assert.True(untilFailure.Count > 2);
        Assert.Equal(untilFailure[^2].Dimension, Assert.Single(await backend.Get<StudyService>().FindingsAsync(failing)).Value);
    }

    [Fact]
    public async Task A_bisection_goes_on_after_a_restart_and_keeps_one_label()
    {
        long id;
        await using (var idle = await Backend.StartAsync(data, withWorker: false))
        {
            id = await idle.SubmitAsync("{ 'problems': { 'name': 'sphere', 'dimension': 5 }, 'stop': { 'target': 1e-10, 'evaluations': 20000 }, 'study': { 'kind': 'bisect-population', 'from': 4, 'tolerance': 0.3 } }");
        }

        await using var backend = await Backend.StartAsync(data);
        var runs = await EndAsync(backend, id);

        var best = runs.Where(run => run.StopReason == StopReason.Target).MinBy(run => run.Evaluations)!;
        Assert.Equal((int)best.Algorithm["populationSize"]!, Assert.Single(await backend.Get<StudyService>().FindingsAsync(id)).Value);
        Assert.Contains(runs, run => (int)run.Algorithm["populationSize"]! > (int)best.Algorithm["populationSize"]!);
        Assert.All(runs, run => Assert.Equal("rv-gomea", run.AlgorithmLabel));
    }

    [Fact]
    public async Task Cancelling_ends_a_study_and_a_study_that_cannot_work_is_refused()
    {
        await using var backend = await Backend.StartAsync(data, withWorker: false);
        var id = await backend.SubmitAsync("{ 'problems': 'sphere', 'study': { 'kind': 'bisect-population' } }");
        await backend.Experiments.CancelAsync(id);

        var refusal = await Assert.ThrowsAsync<InputException>(() => backend.SubmitAsync("{ 'problems': 'front-redistribution', 'study': { 'kind': 'bisect-population' } }"));

        Assert.Equal(RunStatus.Cancelled, (await backend.Experiments.GetAsync(id))!.Status);
        Assert.StartsWith("study: A study needs a target", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Seeds_added_later_give_the_runs_that_they_would_have_given_at_once()
    {
        const string File = "{ 'problems': { 'name': 'sphere', 'dimension': [3, 4] }, 'seeds': SEEDS }";
        await using var backend = await Backend.StartAsync(data);
        var whole = await backend.SubmitAsync(File.Replace("SEEDS", "[1, 2, 3]", StringComparison.Ordinal));
        var grown = await backend.SubmitAsync(File.Replace("SEEDS", "[1]", StringComparison.Ordinal));

        Assert.Equal(4, await backend.Get<StudyService>().AddSeedsAsync(grown, new JsonArray(1, 2, 3)));

        async Task<object[]> ResultsAsync(long id) => [.. (await EndAsync(backend, id)).Select(run => (run.Dimension, run.Seed, run.Evaluations, run.Best)).Order().Cast<object>()];
        Assert.Equal(await ResultsAsync(whole), await ResultsAsync(grown));
        Assert.Equal(await backend.Experiments.GetFileAsync(whole), await backend.Experiments.GetFileAsync(grown));
        await Assert.ThrowsAsync<InputException>(() => backend.Get<StudyService>().AddSeedsAsync(grown, new JsonArray(2)));
    }

    [Fact]
    public async Task Every_preset_of_the_papers_is_offered_and_can_start()
    {
        await using var backend = await Backend.StartAsync(data, withWorker: false);

        Assert.Equal(Directory.GetFiles(Path.Combine(Prerequisite.RepositoryRoot, "examples", "papers")).Length, ExampleExperiments.Papers.Count);
        foreach (var preset in ExampleExperiments.Papers)
        {
            Assert.Empty((await backend.Experiments.CheckFullyAsync(preset.Json)).Errors);
        }
    }

    private static async Task<IReadOnlyList<RunSummary>> EndAsync(Backend backend, long id)
    {
        await Eventually.ReadAsync(() => backend.Experiments.GetAsync(id), experiment => experiment!.Status == RunStatus.Completed);
        return await backend.Experiments.GetRunsAsync(id);
    }
}
