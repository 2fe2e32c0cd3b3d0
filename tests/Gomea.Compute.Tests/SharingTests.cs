using System.Runtime.CompilerServices;
using Gomea.Benchmarks;
using Gomea.Benchmarks.Devices;
using Gomea.Compute.Checks;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Threading;

namespace Gomea.Compute.Tests;

public sealed class SharingTests
{
    [Fact]
    public void No_run_takes_more_than_its_part_and_together_they_stay_within_the_budget()
    {
        var gpu = new StandInGpu(memoryBytes: 1_000_000);
        using DeviceSession first = gpu.Open(sharers: 2), second = gpu.Open(sharers: 2), third = gpu.Open(sharers: 2);
        Assert.Throws<DeviceMemoryException>(() => first.Allocate<byte>(this, 430_000));
        first.Allocate<byte>(this, 420_000);
        second.Allocate<byte>(this, 420_000);

        var refusal = Assert.Throws<DeviceMemoryException>(() => third.Allocate<byte>(this, 300_000));
        Assert.Equal("Stand-in lacks the memory: the run needs at least 0.3 MB and can get 0 MB.", refusal.Message);
        first.Dispose();
        third.Allocate<byte>(this, 300_000);
        Assert.Equal(720_000, gpu.ReservedBytes);
    }

    [Fact]
    public void The_memory_of_a_retired_population_is_used_again()
    {
        using var session = new StandInGpu(memoryBytes: 1_000_000).Open();
        for (var round = 0; round < 3; round++)
        {
            AllocateForGarbage(session);
        }

        Assert.Equal(600_000, session.HeldBytes);
    }

    [Fact]
    public async Task A_run_that_launches_without_pause_does_not_keep_another_waiting()
    {
        var (turns, order) = (new TurnLock(), new List<string>());
        var held = turns.Take();
        var waiter = new Thread(() =>
        {
            using var turn = turns.Take();
            order.Add("waiter");
        });
        waiter.Start();
        await Eventually.ReadAsync(() => Task.FromResult(waiter.ThreadState), state => state.HasFlag(ThreadState.WaitSleepJoin));

        held.Dispose();
        using (turns.Take())
        {
            order.Add("busy");
        }

        waiter.Join();
        Assert.Equal(["waiter", "busy"], order);
    }

    [Fact]
    public async Task Runs_that_share_a_device_get_the_numbers_that_they_get_alone()
    {
        static double[] Run(ulong seed)
        {
            using var session = TestDevices.Emulator.Open(sharers: 3);
            var workload = BenchmarkWorkload.Of(BenchmarkSuite.Named("rosenbrock").Create(20))!;
            workload.MoveTo(session);
            var mixing = new BlindMixing(workload.Problem, LinkageModel.Univariate(20), 6, seed, WorkerTeam.Single);
            mixing.MixAll();
            mixing.MixAll();
            return mixing.Population.Totals;
        }

        ulong[] seeds = [1, 2, 3];
        Assert.Equal(seeds.Select(Run), await Task.WhenAll(seeds.Select(seed => Task.Factory.StartNew(() => Run(seed), TaskCreationOptions.LongRunning))));
    }

    [Fact]
    public void A_solution_from_a_population_that_did_not_fit_can_be_copied_to_one_that_did()
    {
        using var session = new StandInGpu(memoryBytes: 200_000).Open();
        var workload = BenchmarkWorkload.Of(BenchmarkSuite.Named("soreb").Create(100))!;
        workload.MoveTo(session);
        var small = new BlindMixing(workload.Problem, LinkageModel.Univariate(100), 8, seed: 1, WorkerTeam.Single);
        var large = new BlindMixing(workload.Problem, LinkageModel.Univariate(100), 80, seed: 2, WorkerTeam.Single);
        Assert.Equal((true, false), (small.Population is IColourPopulation, large.Population is IColourPopulation));

        small.Population.CopyFrom(large.Population, 50, 3);
        small.MixAll();

        var mixed = small.Population.ToSolution(3);
        Assert.Equal(1, workload.Problem.Evaluate([mixed.Variables], WorkerTeam.Single)[0].Objectives[0] / mixed.Objectives[0], 1e-12);
    }

    [Fact]
    public void Asking_the_drivers_never_takes_a_software_device_for_a_GPU()
    {
        var found = DeviceFinder.AskDrivers();
        Assert.Equal(found.Gpus.Count == 0, found.Absence is not null);
        Assert.DoesNotContain("could not be asked", found.Absence ?? "");
        Assert.DoesNotContain(found.Gpus, gpu => gpu.Name.Contains("pthread", StringComparison.Ordinal));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AllocateForGarbage(DeviceSession session) => session.Allocate<byte>(new object(), 600_000);
}
