using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Text;
using ILGPU.Runtime;
using Silk.NET.OpenCL;

namespace Gomea.Compute.Tests.Proof;

/// <summary>One launch, before it runs.</summary>
internal sealed record Launch(MethodInfo Entry, object Kernel, int Count, int Groups, int GroupSize);

/// <summary>
/// A device that runs each kernel's OpenCL source on PoCL, in groups as large as a GPU's. ILGPU's own OpenCL runtime takes no software
/// device, so the buffers are the emulator's, and PoCL works in them.
/// </summary>
internal sealed unsafe class PoclDevice() : ComputeDevice(new DeviceDescription("PoCL", "OpenCL", 8L << 30), DeviceFinder.StartEmulator)
{
    private static readonly Lazy<Driver> Shared = new(() => new Driver());

    public static bool IsInstalled => File.Exists("/etc/OpenCL/vendors/pocl.icd");

    public Action<Launch>? Observer { get; init; }

    /// <summary>The time spent in launches.</summary>
    public TimeSpan Busy { get; private set; }

    protected override void Dispatch<TKernel>(AcceleratorStream stream, Action<TKernel, int> entry, TKernel kernel, int count, int groups)
    {
        var launch = new Launch(entry.Method, kernel, count, groups, Description.GroupSize);
        var began = Stopwatch.GetTimestamp();
        Observer?.Invoke(launch);
        lock (Shared)
        {
            Shared.Value.Run(launch);
        }

        Busy += Stopwatch.GetElapsedTime(began);
    }

    private sealed class Driver
    {
        private readonly CL api = CL.GetApi();
        private readonly ConcurrentDictionary<MethodInfo, nint> kernels = new();
        private readonly nint device, context, queue;

        public Driver()
        {
            var platforms = stackalloc nint[16];
            Check(api.GetPlatformIDs(16, platforms, out var count));
            for (var i = 0; i < count && device == 0; i++)
            {
                api.GetDeviceIDs(platforms[i], DeviceType.Cpu, 1, out device, null);
            }

            context = api.CreateContext(null, 1, in device, null, null, out var error);
            Check(error);
            queue = api.CreateCommandQueue(context, device, CommandQueueProperties.None, out error);
            Check(error);
        }

        public void Run(Launch launch)
        {
            var (kernel, arguments) = (kernels.GetOrAdd(launch.Entry, Build), new KernelArguments(launch.Kernel));
            var memories = arguments.Buffers.Distinct().ToDictionary(buffer => buffer, Wrap);
            var index = 0u;
            foreach (var buffer in arguments.Buffers)
            {
                var memory = memories[buffer];
                Check(api.SetKernelArg(kernel, index++, (nuint)sizeof(nint), &memory));
            }

            var (fields, count) = (arguments.Struct, launch.Count);
            Check(api.SetKernelArg(kernel, index++, (nuint)fields.Length, in fields[0]));
            Check(api.SetKernelArg(kernel, index, sizeof(int), &count));
            nuint all = (nuint)(launch.Groups * launch.GroupSize), group = (nuint)launch.GroupSize;
            Check(api.EnqueueNdrangeKernel(queue, kernel, 1, (nuint*)null, &all, &group, 0, (nint*)null, (nint*)null));
            Check(api.Finish(queue));
            foreach (var memory in memories.Values)
            {
                Check(api.ReleaseMemObject(memory));
            }
        }

        private static void Check(int error)
        {
            if (error != 0)
            {
                throw new InvalidOperationException($"OpenCL reports {(ErrorCodes)error}.");
            }
        }

        private nint Wrap(MemoryBuffer buffer)
        {
            var memory = api.CreateBuffer(context, MemFlags.ReadWrite | MemFlags.UseHostPtr, (nuint)buffer.LengthInBytes, (void*)buffer.NativePtr, out var error);
            Check(error);
            return memory;
        }

        private nint Build(MethodInfo entry)
        {
            var compiled = KernelSource.OpenCl(entry);
            var program = api.CreateProgramWithSource(context, 1, [KernelSource.ForSoftware(compiled.Source)], null, out var error);
            Check(error);
            if (api.BuildProgram(program, 1, in device, "-cl-std=CL1.2 -w", null, null) != 0)
            {
                var log = new byte[1 << 20];
                api.GetProgramBuildInfo(program, device, ProgramBuildInfo.BuildLog, (nuint)log.Length, out log[0], out var length);
                throw new InvalidOperationException($"{entry} does not compile: {Encoding.UTF8.GetString(log, 0, (int)length)}");
            }

            var kernel = api.CreateKernel(program, compiled.Name, out error);
            Check(error);
            return kernel;
        }
    }
}
