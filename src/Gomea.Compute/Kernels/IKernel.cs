using ILGPU;

namespace Gomea.Compute.Kernels;

/// <summary>
/// Work on a device that falls into independent items. The struct's fields are the arguments: numbers, whole buffers, and
/// structs of those without trailing padding. Neighbouring items run side by side, so they should touch neighbouring memory.
/// </summary>
/// <remarks>
/// ILGPU miscompiles two things, unseen by the emulator. A comparison with NaN may go either way, so ask <c>IsNaN</c> first. And
/// <c>condition ? 1 : 0</c> as a real number is not 1, so write <c>1.0 : 0.0</c>.
/// </remarks>
internal interface IKernel
{
    void Run(int item);
}

/// <summary>Work whose items each take a group of threads, of any size, which share a few counters.</summary>
internal interface IGroupKernel
{
    const int Counters = 256;

    void Run(int item, ArrayView<int> counters);
}

/// <summary>The two entry points. They stride over the items, so a grid of any size does all the work.</summary>
internal static class KernelEntry
{
    public static void EachItem<TKernel>(TKernel kernel, int count)
        where TKernel : struct, IKernel
    {
        for (int item = Grid.GlobalIndex.X, step = Grid.DimX * Group.DimX; item < count; item += step)
        {
            kernel.Run(item);
        }
    }

    public static void EachGroup<TKernel>(TKernel kernel, int count)
        where TKernel : struct, IGroupKernel
    {
        var counters = SharedMemory.Allocate<int>(IGroupKernel.Counters);
        for (var item = Grid.IdxX; item < count; item += Grid.DimX)
        {
            kernel.Run(item, counters);
        }
    }
}
