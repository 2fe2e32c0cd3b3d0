using System.Reflection;
using Gomea.Compute.Checks;
using Gomea.Compute.Kernels;
using Gomea.Compute.Tests.Proof;
using Gomea.Experiments.Devices;

namespace Gomea.Compute.Tests;

/// <summary>What can be proved of every kernel without a GPU.</summary>
public sealed class KernelProofTests
{
    // Each family's self-test on PoCL, with the first launch of each kernel.
    private static readonly Dictionary<string, Lazy<(SelfTest Test, Dictionary<MethodInfo, FirstLaunch> Launches)>> OnPocl =
        Workloads.Families.ToDictionary(family => family.Name, family => new Lazy<(SelfTest, Dictionary<MethodInfo, FirstLaunch>)>(() => RunOnPocl(family)));

    public static TheoryData<string> Families => [.. Workloads.Families.Select(family => family.Name)];

    [Theory, MemberData(nameof(Families))]
    public void On_the_emulator_they_agree_with_the_CPU_path(string family) =>
        AssertPassed(SelfTest.Run(TestDevices.Emulator, Workloads.Families.First(each => each.Name == family), seed: 2));

    [Theory, MemberData(nameof(Families))]
    public void Their_OpenCL_source_agrees_with_the_CPU_path_on_PoCL(string family) => AssertPassed(Proved(family).Test);

    [Theory, MemberData(nameof(Families))]
    public void Their_PTX_is_emitted_calls_nothing_outside_and_takes_what_the_CUDA_launcher_packs(string family) => Assert.All(Proved(family).Launches.Values, launch =>
    {
        var (ptx, packed) = launch.Cuda;
        Assert.Contains(".visible .entry", ptx);
        Assert.DoesNotContain(".extern", ptx);
        Assert.Equal(launch.Fields, packed[..^sizeof(int)]);
        Assert.Matches($@"\.param \.align 8 \.b8 \w+\[{launch.Fields.Length}\]", ptx);
    });

    [Theory, MemberData(nameof(Families))]
    public async Task Oclgrind_finds_no_race_and_no_access_out_of_range(string family)
    {
        foreach (var (entry, launch) in Proved(family).Launches)
        {
            var report = await launch.Oclgrind.RunAsync();
            Assert.True(report.Length == 0, $"{entry}\n{report}");
        }
    }

    [Fact]
    public async Task Oclgrind_does_find_the_race_that_ILGPUs_own_barriers_leave()
    {
        var launch = Assert.Single(Proved("Brachytherapy").Launches.Values, launch => launch.Oclgrind.HasBarriers).Oclgrind;
        Assert.Contains("data race", await launch.RunAsync(source => source.Replace(" | CLK_LOCAL_MEM_FENCE", "", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_self_tests_launch_every_kernel_of_the_product()
    {
        var launched = OnPocl.Keys.SelectMany(family => Proved(family).Launches.Keys).Select(entry => entry.GetGenericArguments()[0].Name);
        var declared = Directory.GetFiles(AppContext.BaseDirectory, "Gomea.*.dll").SelectMany(path => Assembly.Load(Path.GetFileNameWithoutExtension(path)).GetTypes())
            .Where(type => type.IsValueType && type.Assembly != typeof(KernelProofTests).Assembly && (type.IsAssignableTo(typeof(IKernel)) || type.IsAssignableTo(typeof(IGroupKernel))));
        Assert.Equal(declared.Select(type => type.Name).Order(), launched.Distinct().Order());
    }

    private static void AssertPassed(SelfTest test)
    {
        Assert.True(test.Passed, $"{test.Fault} {string.Join(", ", test.Checks)}");
        Assert.NotEmpty(test.Checks);
    }

    private static (SelfTest Test, Dictionary<MethodInfo, FirstLaunch> Launches) Proved(string family)
    {
        TestDevices.RequirePocl();
        return OnPocl[family].Value;
    }

    private static (SelfTest, Dictionary<MethodInfo, FirstLaunch>) RunOnPocl(KernelFamily family)
    {
        Dictionary<MethodInfo, FirstLaunch> launches = [];
        var device = new PoclDevice { Observer = launch => launches[launch.Entry] = launches.GetValueOrDefault(launch.Entry) ?? FirstLaunch.Of(launch) };
        return (SelfTest.Run(device, family, seed: 4), launches);
    }

    private sealed record FirstLaunch(Oclgrind Oclgrind, (string Ptx, byte[] Arguments) Cuda, byte[] Fields)
    {
        public static FirstLaunch Of(Launch launch) => new(new Oclgrind(launch), KernelSource.Cuda(launch), new KernelArguments(launch.Kernel, forCuda: true).Struct);
    }
}
