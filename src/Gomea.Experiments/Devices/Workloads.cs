using Gomea.Benchmarks.Devices;
using Gomea.Brachytherapy.Devices;
using Gomea.Brachytherapy.Planning;
using Gomea.Compute;
using Gomea.Compute.Checks;
using Gomea.Optimization.Problems;
using Gomea.Registration;
using Gomea.Registration.Devices;

namespace Gomea.Experiments.Devices;

/// <summary>The problems that have kernels.</summary>
internal static class Workloads
{
    public static IReadOnlyList<KernelFamily> Families => [BenchmarkWorkload.Kernels, PlanningWorkload.Kernels, RegistrationWorkload.Kernels];

    public static DeviceWorkload? Of(Problem problem) => problem switch
    {
        PlanningProblem planning => PlanningWorkload.Of(planning),
        RegistrationProblem registration => RegistrationWorkload.Of(registration),
        _ => BenchmarkWorkload.Of(problem),
    };
}
