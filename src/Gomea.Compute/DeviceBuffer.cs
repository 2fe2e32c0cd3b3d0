using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;

namespace Gomea.Compute;

internal abstract class DeviceBuffer(object owner)
{
    /// <summary>The buffer is freed once this is garbage.</summary>
    public WeakReference Owner { get; } = new(owner);

    internal abstract void Free();
}

/// <summary>Memory on a device. It starts as zeros.</summary>
internal sealed class DeviceBuffer<T> : DeviceBuffer
    where T : unmanaged
{
    // Kernels index with 32 bits, and stride past the end.
    private const long MostElements = 2_000_000_000;

    private static readonly ConditionalWeakTable<MemoryBuffer, DeviceBuffer<T>> ByMemory = [];

    private readonly DeviceSession session;
    private MemoryBuffer1D<T, Stride1D.Dense>? memory;

    internal DeviceBuffer(DeviceSession session, object owner, long length)
        : base(owner)
    {
        this.session = session;
        Fit(length);
    }

    public ArrayView<T> View => (memory ?? throw new ObjectDisposedException(nameof(DeviceBuffer))).View;

    public static implicit operator ArrayView<T>(DeviceBuffer<T> buffer) => buffer.View;

    /// <summary>The buffer that a view shows; null for an empty view.</summary>
    public static DeviceBuffer<T>? Of(ArrayView<T> view) => !view.IsValid ? null
        : ByMemory.TryGetValue(((IArrayView)view).Buffer, out var buffer) && buffer.View.Length == view.Length ? buffer
        : throw new NotSupportedException("A kernel holds a part of a buffer.");

    /// <summary>Makes room for so many elements. Growing loses the contents.</summary>
    public void Fit(long length)
    {
        if (memory?.Length >= length)
        {
            return;
        }

        if (length > MostElements)
        {
            throw new DeviceMemoryException($"{session.Device.Name} cannot address so large a population.");
        }

        Free();
        length = Math.Max(1, length);
        memory = (MemoryBuffer1D<T, Stride1D.Dense>)session.Reserve(length * Unsafe.SizeOf<T>(), accelerator => accelerator.Allocate1D<T>(length));
        ByMemory.Add(((IArrayView)View).Buffer, this);
        session.Clear(memory);
    }

    /// <summary>Overwrites the start of the buffer, which grows if it must.</summary>
    public void Write(ReadOnlySpan<T> values)
    {
        Fit(values.Length);
        Transfer(values, isUpload: true);
    }

    /// <summary>Waits for the queued kernels, and reads the start of the buffer.</summary>
    public void Read(Span<T> values) => Transfer(values, isUpload: false);

    internal override void Free()
    {
        if (memory is not null)
        {
            session.Release(memory);
            memory = null;
        }
    }

    private void Transfer(ReadOnlySpan<T> host, bool isUpload)
    {
        if (!host.IsEmpty)
        {
            session.Transfer(View.SubView(0, host.Length), ref MemoryMarshal.GetReference(host), isUpload);
        }
    }
}
