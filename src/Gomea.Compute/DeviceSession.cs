using System.Diagnostics;
using System.Globalization;
using Gomea.Compute.Kernels;
using ILGPU;
using ILGPU.Runtime;

namespace Gomea.Compute;

/// <summary>What has crossed the bus. The host waits for the device at each transfer, and at no other time.</summary>
internal readonly record struct DeviceTraffic(long Launches, long Transfers, long BytesUp, long BytesDown)
{
    public static DeviceTraffic operator -(DeviceTraffic after, DeviceTraffic before) =>
        new(after.Launches - before.Launches, after.Transfers - before.Transfers, after.BytesUp - before.BytesUp, after.BytesDown - before.BytesDown);
}

/// <summary>
/// One run's use of a device: its own stream, and its buffers within a limit. One thread uses it at a time. Whatever goes
/// wrong on the device leaves it as a <see cref="DeviceException"/>.
/// </summary>
internal sealed class DeviceSession(ComputeDevice device, long limitBytes) : IDisposable
{
    // A new population must leave some room for the tables of its linkage models.
    private const double ShareForPopulations = 0.9;

    private readonly List<DeviceBuffer> buffers = [];
    private AcceleratorStream? stream;
    private double[] staging = [];
    private bool isAdmitting;

    public ComputeDevice Device => device;

    public DeviceTraffic Traffic { get; private set; }

    /// <summary>The time spent in transfers, waiting for the kernels before them included.</summary>
    public TimeSpan Waited { get; private set; }

    public long HeldBytes { get; private set; }

    /// <summary>How often <see cref="Admit"/> has found room.</summary>
    public int Admitted { get; private set; }

    /// <summary>Why <see cref="Admit"/> has begun to refuse, as a sentence.</summary>
    public string? Shortage { get; private set; }

    private AcceleratorStream Stream => stream ??= device.Accelerator.CreateStream();

    /// <summary>A buffer that lasts until the session ends, or until <paramref name="owner"/> is garbage.</summary>
    public DeviceBuffer<T> Allocate<T>(object owner, long length)
        where T : unmanaged
    {
        var buffer = new DeviceBuffer<T>(this, owner, length);
        buffers.Add(buffer);
        return buffer;
    }

    public DeviceBuffer<T> Upload<T>(object owner, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var buffer = Allocate<T>(owner, values.Length);
        buffer.Write(values);
        return buffer;
    }

    /// <summary>Host memory in which to gather or receive a transfer, valid until the next call.</summary>
    public Span<double> Staging(int length) => (staging = staging.Length < length ? new double[length] : staging).AsSpan(0, length);

    /// <summary>Makes something that holds buffers. Once one has not fitted, this gives null, also for all later ones.</summary>
    public T? Admit<T>(Func<T> create)
        where T : class
    {
        if (Shortage is not null)
        {
            return null;
        }

        var earlier = buffers.ToHashSet();
        try
        {
            isAdmitting = true;
            var created = create();
            Admitted++;
            return created;
        }
        catch (DeviceMemoryException shortage)
        {
            Shortage = shortage.Message;
            Free(held => !earlier.Contains(held));
            return null;
        }
        finally
        {
            isAdmitting = false;
        }
    }

    public void Launch<TKernel>(in TKernel kernel, int count)
        where TKernel : struct, IKernel => Launch(KernelEntry.EachItem, kernel, count, device.Description.GroupSize);

    public void LaunchGroups<TKernel>(in TKernel kernel, int count)
        where TKernel : struct, IGroupKernel => Launch(KernelEntry.EachGroup, kernel, count, 1);

    public void Dispose()
    {
        Free(_ => true);
        Attempt(() => stream?.Dispose());
        stream = null;
    }

    internal MemoryBuffer Reserve(long bytes, Func<Accelerator, MemoryBuffer> allocate)
    {
        if (!TryReserve(bytes))
        {
            GC.Collect();
            if (!TryReserve(bytes))
            {
                var room = Math.Min(RoomBytes(), device.BudgetBytes - device.ReservedBytes);
                throw new DeviceMemoryException($"{device.Name} lacks the memory: the run needs at least {Megabytes(HeldBytes + bytes)} and can get {Megabytes(HeldBytes + room)}.");
            }
        }

        try
        {
            var memory = allocate(Started());
            HeldBytes += bytes;
            return memory;
        }
        catch (Exception exception)
        {
            // Another program may hold the memory. If the device is at fault, its next use will tell.
            device.Release(bytes);
            throw exception as DeviceException ?? new DeviceMemoryException($"{device.Name} lacks the memory: its driver refused {Megabytes(bytes)}.", exception);
        }
    }

    internal void Clear(MemoryBuffer memory)
    {
        try
        {
            memory.MemSet(Stream, 0, 0, memory.LengthInBytes);
        }
        catch (Exception exception)
        {
            throw device.Lose(exception);
        }
    }

    /// <summary>Kernels that are still queued may read the memory, so this waits for them.</summary>
    internal void Release(MemoryBuffer memory)
    {
        var bytes = memory.LengthInBytes;
        Attempt(() => stream?.Synchronize());
        Attempt(memory.Dispose);
        HeldBytes -= bytes;
        device.Release(bytes);
    }

    internal unsafe void Transfer<T>(ArrayView<T> view, ref T host, bool isUpload)
        where T : unmanaged
    {
        var began = Stopwatch.GetTimestamp();
        try
        {
            fixed (T* pinned = &host)
            {
                if (isUpload)
                {
                    view.CopyFromCPU(Stream, ref *pinned, view.Length);
                }
                else
                {
                    view.CopyToCPU(Stream, ref *pinned, view.Length);
                }
            }
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            throw device.Lose(exception);
        }

        Waited += Stopwatch.GetElapsedTime(began);
        var (launches, transfers, up, down) = Traffic;
        Traffic = new(launches, transfers + 1, up + (isUpload ? view.LengthInBytes : 0), down + (isUpload ? 0 : view.LengthInBytes));
    }

    private static string Megabytes(long bytes) => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6:#,0.#} MB");

    // Cleaning up after a lost device must not hide the run's own end.
    private void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception)
        {
            device.Lose(exception);
        }
    }

    private Accelerator Started()
    {
        try
        {
            return device.Accelerator;
        }
        catch (Exception exception)
        {
            throw device.Lose(exception);
        }
    }

    private long RoomBytes() => (long)(limitBytes * (isAdmitting ? ShareForPopulations : 1)) - HeldBytes;

    private bool TryReserve(long bytes)
    {
        Free(held => !held.Owner.IsAlive);
        return bytes <= RoomBytes() && device.TryReserve(bytes);
    }

    private void Free(Predicate<DeviceBuffer> isDone)
    {
        foreach (var held in buffers.FindAll(isDone))
        {
            held.Free();
            buffers.Remove(held);
        }
    }

    private void Launch<TKernel>(Action<TKernel, int> entry, in TKernel kernel, int count, int itemsPerGroup)
        where TKernel : struct
    {
        if (count == 0)
        {
            return;
        }

        try
        {
            device.Launch(Stream, entry, kernel, count, itemsPerGroup);
            Traffic = Traffic with { Launches = Traffic.Launches + 1 };
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            throw device.Lose(exception);
        }
    }
}
