using System.Collections.Concurrent;
using Gomea.Compute.Checks;
using Gomea.Compute.Kernels;
using ILGPU;
using ILGPU.Runtime;

namespace Gomea.Compute;

/// <param name="Kind">Which backend drives it: CUDA, OpenCL, or ILGPU's emulator.</param>
/// <param name="MemoryBytes">All its memory, of which runs may take <see cref="ComputeDevice.BudgetBytes"/>.</param>
internal sealed record DeviceDescription(string Name, string Kind, long MemoryBytes)
{
    public bool IsEmulated { get; init; }

    public int GroupSize { get; init; } = 128;

    public int MostGroups { get; init; } = ushort.MaxValue;

    /// <summary>Why kernels cannot run on it.</summary>
    public string? Obstacle { get; init; }
}

/// <summary>A device that all runs of a process share, each through a <see cref="DeviceSession"/>. It starts at its first use.</summary>
internal class ComputeDevice(DeviceDescription description, Func<Accelerator> start)
{
    // The rest is for the driver, the kernels' code and a display.
    private const double UsableShare = 0.85;
    private const ulong SelfTestSeed = 1;

    private readonly Lazy<Accelerator> accelerator = new(start);
    private readonly TurnLock turns = new();
    private readonly Dictionary<Type, Delegate> launchers = [];
    private readonly ConcurrentDictionary<KernelFamily, Lazy<SelfTest>> selfTests = new();
    private volatile string? loss;
    private long reservedBytes;

    public DeviceDescription Description => description;

    public string Name => description.Name;

    public long BudgetBytes => (long)(description.MemoryBytes * UsableShare);

    public long ReservedBytes => Interlocked.Read(ref reservedBytes);

    /// <summary>Why nothing can run on it, as a sentence.</summary>
    public string? Obstacle => loss ?? description.Obstacle;

    internal Accelerator Accelerator => accelerator.Value;

    /// <param name="sharers">How many runs may use the device at once. Each gets at most an equal part of its memory.</param>
    public DeviceSession Open(int sharers = 1) => new(this, BudgetBytes / Math.Max(1, sharers));

    /// <summary>Compares a family's kernels with the CPU path. A verdict stands for the life of the process, unless it was a lack of memory.</summary>
    public SelfTest Test(KernelFamily family)
    {
        var test = selfTests.GetOrAdd(family, _ => new(() => SelfTest.Run(this, family, SelfTestSeed))).Value;
        if (test.LackedMemory)
        {
            selfTests.TryRemove(family, out _);
        }

        return test;
    }

    internal bool TryReserve(long bytes)
    {
        if (Interlocked.Add(ref reservedBytes, bytes) <= BudgetBytes)
        {
            return true;
        }

        Release(bytes);
        return false;
    }

    internal void Release(long bytes) => Interlocked.Add(ref reservedBytes, -bytes);

    /// <summary>After a fault a driver's context is beyond repair, so the device is not used again.</summary>
    internal DeviceException Lose(Exception cause)
    {
        loss ??= $"{Name} stopped working ({cause.GetBaseException().Message.TrimEnd('.')}), and is not used again until gomea restarts.";
        return new DeviceException(loss, cause);
    }

    /// <summary>Queues a kernel on a run's stream, in turn with the other runs.</summary>
    internal void Launch<TKernel>(AcceleratorStream stream, Action<TKernel, int> entry, in TKernel kernel, int count, int itemsPerGroup)
        where TKernel : struct
    {
        using var turn = turns.Take();
        Dispatch(stream, entry, kernel, count, (int)Math.Min(((long)count + itemsPerGroup - 1) / itemsPerGroup, description.MostGroups));
    }

    /// <summary>Compiles a kernel if it is new, and hands it to the driver.</summary>
    protected virtual void Dispatch<TKernel>(AcceleratorStream stream, Action<TKernel, int> entry, TKernel kernel, int count, int groups)
        where TKernel : struct
    {
        if (!launchers.TryGetValue(typeof(TKernel), out var launcher))
        {
            launchers[typeof(TKernel)] = launcher =
                KernelCompiler.Load(Accelerator, entry.Method).CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, TKernel, int>>();
        }

        ((Action<AcceleratorStream, KernelConfig, TKernel, int>)launcher)(stream, new KernelConfig(groups, description.GroupSize), kernel, count);
    }
}
