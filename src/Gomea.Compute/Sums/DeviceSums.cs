using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Compute.Sums;

/// <summary>A problem whose totals are sums over subfunctions, loaded on a device.</summary>
internal sealed class DeviceSums<TTerms>
    where TTerms : struct, IDeviceTerms
{
    /// <param name="storesTerms">Whether each solution keeps every total's share of every subfunction, and does not compute it again before a trial.</param>
    /// <param name="createTerms">Puts the subfunctions' own data on the device, with the given owner.</param>
    public DeviceSums(DeviceSession session, Problem problem, int subfunctionCount, bool storesTerms, Func<object, TTerms> createTerms)
    {
        (Session, Problem, SubfunctionCount, StoresTerms) = (session, problem, subfunctionCount, storesTerms && problem.Subfunctions is not null);
        Counting = session.Upload<int>(this, [.. Enumerable.Range(0, subfunctionCount + 1)]);
        Terms = createTerms(this);
    }

    public DeviceSession Session { get; }

    public Problem Problem { get; }

    public int SubfunctionCount { get; }

    public bool StoresTerms { get; }

    public TTerms Terms { get; }

    /// <summary>0, 1, … up to the number of subfunctions.</summary>
    public DeviceBuffer<int> Counting { get; }

    public Population CreatePopulation(int size, WorkerTeam workers) => new DeviceSumPopulation<TTerms>(this, size, workers);
}
