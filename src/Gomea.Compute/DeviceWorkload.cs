using Gomea.Compute.Checks;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Compute;

/// <summary>A problem as a device can run it.</summary>
/// <param name="Operations">Roughly the arithmetic of one full evaluation.</param>
/// <param name="Load">Puts what the problem's populations share on a device, and returns what makes them there.</param>
internal sealed record DeviceWorkload(Problem Problem, KernelFamily Kernels, double Operations, Func<DeviceSession, Func<int, WorkerTeam, Population>> Load)
{
    /// <summary>From now on the problem's populations live on the session's device for as long as they fit, or without one on the CPU.</summary>
    public void MoveTo(DeviceSession? session)
    {
        Func<int, WorkerTeam, Population>? create = null;
        Problem.DevicePopulations = session is null ? null : (size, workers) => session.Admit(() => (create ??= Load(session))(size, workers));
    }
}
