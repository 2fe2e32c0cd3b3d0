using System.Runtime.CompilerServices;
using Gomea.Compute.Kernels;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Gomea.Compute;

/// <param name="Gpus">The best first.</param>
/// <param name="Absence">Why there is none, as a sentence.</param>
internal sealed record FoundGpus(IReadOnlyList<ComputeDevice> Gpus, string? Absence = null);

/// <summary>Looks for devices. Where the system shows no sign of a GPU, neither ILGPU nor any driver is loaded.</summary>
internal static class DeviceFinder
{
    /// <summary>One thread: the emulator's threads meet after every group, which takes far longer than their work.</summary>
    public static DeviceDescription Emulator { get; } = new("Emulator", "ILGPU on the CPU", GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2)
    {
        IsEmulated = true,
        GroupSize = 1,
        MostGroups = 1,
    };

    public static FoundGpus FindGpus() => HasGraphicsDriver() ? AskDrivers() : new([], "No driver for a GPU was found on this machine.");

    public static Accelerator StartEmulator()
    {
        var device = new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1);
        return device.CreateCPUAccelerator(KernelCompiler.Settings().CPU(device).ToContext(), CPUAcceleratorMode.Parallel);
    }

    /// <summary>Each device gets a context of its own, as a failed compilation spoils one.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static FoundGpus AskDrivers()
    {
        try
        {
            using var context = WithDrivers();
            var hasCuda = context.GetCudaDevices().Count > 0;
            ComputeDevice[] gpus = [.. context.Devices
                .Where(device => device is CudaDevice || (device is CLDevice { DeviceType: not CLDeviceType.CL_DEVICE_TYPE_CPU } other && !(hasCuda && other.Vendor == CLDeviceVendor.Nvidia)))
                .OrderBy(device => device is not CudaDevice).ThenByDescending(device => device.MemorySize)
                .Select(device => new ComputeDevice(Describe(device), () => device.CreateAccelerator(WithDrivers())))];
            return new(gpus, gpus.Length > 0 ? null : "The drivers report no GPU with CUDA or OpenCL 2.0.");
        }
        catch (Exception exception)
        {
            return new([], $"The GPU drivers could not be asked: {exception.GetBaseException().Message}");
        }
    }

    private static Context WithDrivers() => KernelCompiler.Settings().Cuda().OpenCL().ToContext();

    private static DeviceDescription Describe(Device device) => new(device.Name.Trim(), device is CudaDevice ? "CUDA" : "OpenCL", device.MemorySize)
    {
        GroupSize = Math.Min(128, device.MaxNumThreadsPerGroup),
        Obstacle = device is CLDevice { Capabilities.Float64: false } ? $"{device.Name.Trim()} has no double precision." : null,
    };

    // The nodes of NVIDIA's and AMD's compute drivers, of WSL, and of any other renderer.
    private static bool HasGraphicsDriver() => OperatingSystem.IsWindows()
        ? File.Exists(Path.Combine(Environment.SystemDirectory, "nvcuda.dll")) || File.Exists(Path.Combine(Environment.SystemDirectory, "OpenCL.dll"))
        : OperatingSystem.IsLinux() && (Path.Exists("/dev/nvidiactl") || Path.Exists("/dev/nvmap") || Path.Exists("/dev/kfd") || Path.Exists("/dev/dxg") || Path.Exists("/dev/dri")
            || Path.Exists("/proc/driver/nvidia"));
}
