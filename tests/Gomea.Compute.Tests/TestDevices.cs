using Gomea.Compute.Tests.Proof;
using ILGPU.Runtime;

namespace Gomea.Compute.Tests;

internal static class TestDevices
{
    public static ComputeDevice Emulator => DeviceSet.OfThisMachine.Emulator;

    public static void RequirePocl()
    {
        if (!PoclDevice.IsInstalled)
        {
            Prerequisite.Missing("PoCL (pocl-opencl-icd) is not installed.");
        }
    }

    /// <summary>Much faster than the emulator, and the real OpenCL source.</summary>
    public static ComputeDevice Pocl()
    {
        RequirePocl();
        return new PoclDevice();
    }
}

/// <summary>The emulator in the part of a GPU, which can be made to misbehave.</summary>
internal sealed class StandInGpu(long memoryBytes = 1 << 30)
    : ComputeDevice(DeviceFinder.Emulator with { Name = "Stand-in", IsEmulated = false, MemoryBytes = memoryBytes }, () => TestDevices.Emulator.Accelerator)
{
    /// <summary>Hears the name of each kernel. It returns false to drop the launch, or throws.</summary>
    public Func<string, bool>? BeforeLaunch { get; set; }

    public int Launches { get; private set; }

    protected override void Dispatch<TKernel>(AcceleratorStream stream, Action<TKernel, int> entry, TKernel kernel, int count, int groups)
    {
        Launches++;
        if (BeforeLaunch?.Invoke(typeof(TKernel).Name) != false)
        {
            TestDevices.Emulator.Launch(stream, entry, kernel, count, count);
        }
    }
}
