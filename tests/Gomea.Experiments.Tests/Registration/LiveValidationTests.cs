using System.Collections.Concurrent;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Imaging;
using Gomea.Registration.Samples;

namespace Gomea.Experiments.Tests.Registration;

public sealed class LiveValidationTests : IDisposable
{
    private const string Star = "'gridPoints': 5, 'mostSamples': 2000";
    private const string Phantom = "'fixed': 'breathing-phantom', 'gridPoints': 5, 'mostSamples': 2000";

    private readonly Bench bench = new();

    public LiveValidationTests()
    {
        var pair = SquareToStar.Create();
        ImageFile.Write(pair.Fixed, bench.Folder["fixed.mha"]);
        ImageFile.Write(pair.Moving, bench.Folder["moving.mha"]);
        foreach (var (name, size) in new[] { ("small.mha", 160), ("large.mha", 640) })
        {
            var grid = new ImageGrid(size, size, 1, new Vector3D(160.0 / size, 160.0 / size, 1));
            ImageFile.Write(SamplePair.Paint(grid, VoxelType.UInt8, point => (point - new Vector3D(60, 70, 0)).Length < 40 ? 1 : 0), bench.Folder[name]);
        }
    }

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(Phantom, "mo-rv-gomea", "tre", 0)]
    [InlineData(Star, "nsga2", "contourError", 0)]
    [InlineData(Star + ", 'fixed': 'fixed.mha', 'moving': 'moving.mha', 'validation': { 'fixed': 'small.mha', 'moving': 'small.mha' }", "mo-rv-gomea", "dice", 0)]
    [InlineData(Star + ", 'fixed': 'fixed.mha', 'moving': 'moving.mha', 'validation': { 'fixed': 'large.mha', 'moving': 'large.mha' }", "mo-rv-gomea", "dice", 0.002)]
    public void Live_values_agree_with_the_final_ones_and_change_nothing(string options, string algorithm, string measure, double estimateError)
    {
        var text = $"{{ 'problems': [{{ 'name': 'registration', {options} }}], 'algorithms': [{{ 'name': '{algorithm}' }}] }}";
        var (gauge, measured, outcome) = RunMeasuringEachStep(text);
        var column = outcome.Result!.Measures.ToList().IndexOf(gauge.Measure);

        Assert.Equal((measure, estimateError > 0), (gauge.Measure.Name, gauge.IsEstimate));
        Assert.True(outcome.Result.Rows.Count > 10);
        Assert.All(outcome.Result.Rows, row =>
        {
            // Stored coordinates are rounded, which moves the objectives a little.
            var live = measured.MinBy(known => known.Point.Zip(row.Objectives, (a, b) => Math.Abs(a - b) / (a + b + 1e-9)).Sum());
            Assert.Equal(row.Measures[column], live.Value(), estimateError + 5e-4);
        });

        var unwatched = bench.Run(text);
        Assert.Equal(unwatched.Result!.Rows.Select(row => row.Variables), outcome.Result.Rows.Select(row => row.Variables));
        Assert.Equal((unwatched.Summary.Evaluations, unwatched.Summary.Suggested), (outcome.Summary.Evaluations, outcome.Summary.Suggested));
        Assert.Equal(unwatched.History.Fronts.SelectMany(frame => frame.Points), outcome.History.Fronts.SelectMany(frame => frame.Points));
    }

    [Fact]
    public void The_fronts_of_coarse_meshes_are_measured_too()
    {
        var (_, measured, _) = RunMeasuringEachStep("{ 'problems': [{ 'name': 'registration', 'gridPoints': 9, 'mostSamples': 2000, 'warmStart': false, 'generationsPerLevel': 4 }] }");

        Assert.All(measured.Where((_, place) => place % 10 == 0), known => Assert.InRange(known.Value(), 0.1, 20));
    }

    [Fact]
    public async Task A_point_is_measured_once_and_a_large_front_is_thinned()
    {
        var (counted, fronts) = (0, new ConcurrentQueue<ValidatedFront>());
        Func<double> Twice(double[] point) => () => 2 * point[0] + 0 * Interlocked.Increment(ref counted);
        using var validation = new LiveValidation(new FrontGauge(new Measure("twice"), false, points => points.Select(Twice)), fronts.Enqueue);
        async Task<ValidatedFront> MeasureAsync(IEnumerable<int> places)
        {
            fronts.Clear();
            validation.Offer([.. places.Select(place => new double[] { place, -place })]);
            return (await Eventually.ReadAsync(() => Task.FromResult(fronts.LastOrDefault()), front => front is not null))!;
        }

        await MeasureAsync([1, 2, 3]);
        Assert.Equal([4, 6, 8], (await MeasureAsync([2, 3, 4])).Values.Order());
        Assert.Equal(4, counted);

        var thinned = await MeasureAsync(Enumerable.Range(0, 1000));
        Assert.Equal(LiveValidation.MostPoints, thinned.Points.Count);
        Assert.Equal(thinned.Points.Select(point => 2 * point[0]), thinned.Values);
    }

    // The measuring itself is left for later, so it must not depend on what the search does meanwhile.
    private (FrontGauge Gauge, List<(double[] Point, Func<double> Value)> Measured, RunOutcome Outcome) RunMeasuringEachStep(string text)
    {
        var (measured, latest) = (new List<(double[], Func<double>)>(), default(RunProgress));
        var planned = bench.Plan(text)[0];
        using var runner = new Runner(planned with { Stop = planned.Stop with { Generations = null } }, bench.Planner, 1) { Watcher = progress => latest = progress };
        while (!(latest?.Point.Generations >= planned.Stop.Generations))
        {
            Assert.False(runner.Advance(() => true, CancellationToken.None));
            measured.AddRange(latest!.Front!.Zip(runner.CreateGauge()!.Take(latest.Front!), (point, value) => (point, value ?? throw new InvalidOperationException("A point has no mesh."))));
        }

        return (runner.CreateGauge()!, measured, runner.Finish());
    }
}
