using System.Text.Json;
using Gomea.Benchmarks.Devices;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Devices;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization;

namespace Gomea.Compute.Tests;

/// <summary>Where runs go, with the emulator standing in for a GPU.</summary>
public sealed class PlacementTests : IDisposable
{
    private const string Sphere = "{ 'name': 'sphere', 'dimension': 40 }";

    private readonly ScratchFolder folder = new();
    private readonly FolderLocator locator;

    public PlacementTests() => locator = new FolderLocator(folder.Root);

    public void Dispose()
    {
        locator.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Without_a_GPU_auto_takes_the_CPU_and_gpu_is_refused()
    {
        var run = Run(Planner(null), "auto");
        Assert.Equal(("cpu", "There is none.", null), (run.Device, run.DeviceChoices![0].Reason, run.Notes));
        Assert.StartsWith("device: 'gpu' needs a GPU. There is none.", Assert.Throws<InputException>(() => Run(Planner(null), "gpu")).Message);
    }

    [Theory]
    [InlineData("auto", Sphere)]
    [InlineData("auto", "{ 'name': 'wfg1' }")]
    [InlineData("cpu", "{ 'name': 'sphere', 'dimension': 60000 }")]
    public void No_GPU_is_looked_for_where_none_would_be_used(string device, string problem)
    {
        var planner = new RunPlanner(ExperimentCatalog.Default, locator) { Devices = new(new DeviceSet(() => throw new InvalidOperationException("It looked."))) };
        var run = Run(planner, device, problem);
        Assert.Equal((RunStatus.Completed, "cpu"), (run.Status, run.Device));
    }

    [Fact]
    public void A_run_on_a_GPU_says_so_repeats_exactly_and_gives_its_memory_back()
    {
        var gpu = new StandInGpu();
        RunSummary first = Run(Planner(gpu), "gpu"), second = Run(Planner(gpu), "gpu");
        Assert.Equal((RunStatus.Completed, "gpu", "Stand-in"), (first.Status, first.Device, first.DeviceName));
        Assert.Equal(first.Best, second.Best);
        Assert.Equal(0, gpu.ReservedBytes);
    }

    [Fact]
    public void Auto_times_both_paths_once_and_a_repeat_makes_the_same_choice_untimed()
    {
        var gpu = new StandInGpu();
        gpu.Test(BenchmarkWorkload.Kernels);
        gpu.BeforeLaunch = _ =>
        {
            Thread.Sleep(20);
            return true;
        };
        var first = Run(Planner(gpu), "auto");
        var launches = gpu.Launches;
        var repeat = Run(Planner(gpu), "auto");

        Assert.Equal("cpu", first.Device);
        Assert.StartsWith("In a short trial Stand-in made", first.DeviceChoices![0].Reason);
        Assert.Equal(first.DeviceChoices, repeat.DeviceChoices);
        Assert.Equal(launches, gpu.Launches);

        // The trials leave no trace in the run.
        var plain = Run(Planner(gpu), "cpu");
        Assert.Equal((plain.Best, plain.Evaluations), (first.Best, first.Evaluations));
    }

    [Theory]
    [InlineData(1300, "gpu")]
    [InlineData(1100, "cpu")]
    public void A_GPU_must_be_clearly_faster(double onDevice, string chosen) => Assert.Equal(chosen, PathTiming.Judge("Card", onDevice, onCpu: 1000).Device);

    [Fact]
    public void A_run_that_starts_again_goes_by_its_stored_record_and_gives_way_if_the_GPU_is_gone()
    {
        var gpu = new StandInGpu();
        var original = Run(Planner(gpu), "gpu") with { RequestedDevice = DeviceRequest.Auto };
        var stored = JsonSerializer.Deserialize<RunSummary>(JsonSerializer.Serialize(original, ResultJson.Compact), ResultJson.Compact)!;

        RunSummary resumed = Run(Planner(gpu), stored), elsewhere = Run(Planner(null), stored);

        Assert.Equal(("gpu", original.Best), (resumed.Device, resumed.Best));
        Assert.Equal(("cpu", null, "There is none. The run is on the CPU."), (elsewhere.Device, elsewhere.DeviceName, Assert.Single(elsewhere.Notes!)));
    }

    [Fact]
    public void A_GPU_that_computes_wrongly_gives_way_to_the_CPU() =>
        AssertGaveWay(Run(Planner(new StandInGpu { BeforeLaunch = kernel => kernel != "ExchangeValues" }), "gpu"), "Stand-in failed its self-test: 'Partial evaluations'");

    [Fact]
    public void A_GPU_that_lacks_the_memory_gives_way_to_the_CPU()
    {
        var gpu = new StandInGpu(memoryBytes: 2_000_000);
        AssertGaveWay(Run(Planner(gpu), "gpu", "{ 'name': 'sphere', 'dimension': 20000 }"), "Stand-in lacks the memory: the run needs at least");
        Assert.Equal(0, gpu.ReservedBytes);
    }

    [Fact]
    public void A_problem_without_kernels_stays_on_the_CPU_and_says_why() =>
        AssertGaveWay(Run(Planner(new StandInGpu()), "gpu", "{ 'name': 'wfg1' }"), "This problem has no GPU kernels.");

    [Fact]
    public void A_GPU_that_is_lost_fails_its_run_and_later_runs_take_the_CPU()
    {
        var gpu = new StandInGpu();
        gpu.Test(BenchmarkWorkload.Kernels);
        gpu.BeforeLaunch = kernel => kernel.StartsWith("MixSets", StringComparison.Ordinal) ? throw new InvalidOperationException("unspecified launch failure") : true;

        var lost = Run(Planner(gpu), "gpu");

        Assert.Equal(RunStatus.Failed, lost.Status);
        Assert.StartsWith("Stand-in stopped working (unspecified launch failure)", lost.Error);
        Assert.Equal(0, gpu.ReservedBytes);
        AssertGaveWay(Run(Planner(gpu), "gpu"), "Stand-in stopped working");
    }

    private static void AssertGaveWay(RunSummary run, string reason)
    {
        Assert.Equal((RunStatus.Completed, "cpu"), (run.Status, run.Device));
        Assert.StartsWith(reason, Assert.Single(run.Notes!));
    }

    private static RunSummary Run(RunPlanner planner, string device, string problem = Sphere) =>
        Run(planner, planner.Plan($"{{ 'problems': [{problem}], 'device': '{device}', 'stop': {{ 'generations': 3 }} }}".Replace('\'', '"')).Runs[0]);

    private static RunSummary Run(RunPlanner planner, RunSummary planned)
    {
        using var runner = new Runner(planned, planner, 1);
        runner.Advance(null, default);
        return runner.Finish().Summary;
    }

    private RunPlanner Planner(ComputeDevice? gpu) => new(ExperimentCatalog.Default, locator)
    {
        Devices = new(new DeviceSet(() => gpu is null ? new([], "There is none.") : new([gpu])), new FileBlobStore(folder.Root)) { LeastOperations = 0 },
    };
}
