using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Gomea.Compute.Kernels;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.IL;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Gomea.Compute.Tests.Proof;

/// <summary>What ILGPU would hand to a GPU's driver, emitted without a device.</summary>
internal static partial class KernelSource
{
    private static readonly Lock Gate = new();
    private static readonly Context Context = KernelCompiler.Settings().ToContext();
    private static readonly CLBackend OpenClBackend = new(Context, new CLCapabilityContext(float16: false, float64: true, genericAddressSpace: true, int64_Atomics: false, subGroups: false), CLDeviceVendor.Other, CLCVersion.CL20);
    private static readonly PTXBackend PtxBackend = new(Context, CudaArchitecture.SM_75, CudaInstructionSet.ISA_70, nvvmAPI: null!);

    /// <summary>With the product's repair of the barriers.</summary>
    public static CLCompiledKernel OpenCl(MethodInfo entry) => KernelCompiler.WithFences((CLCompiledKernel)Compile(OpenClBackend, entry));

    /// <summary>A launch's PTX, and its arguments as ILGPU's CUDA launcher packs them.</summary>
    public static (string Ptx, byte[] Arguments) Cuda(Launch launch)
    {
        var compiled = (PTXCompiledKernel)Compile(PtxBackend, launch.Entry);
        var entryPoint = (EntryPoint)typeof(CompiledKernel).GetProperty("EntryPoint", BindingFlags.NonPublic | BindingFlags.Instance)!.GetValue(compiled)!;

        // A launcher takes the kernel, the stream and the grid before the arguments.
        var pack = new DynamicMethod("Pack", typeof(object), [typeof(object), typeof(object), typeof(object), launch.Kernel.GetType(), typeof(int)], typeof(Context).Module, skipVisibility: true);
        var emitter = new ILEmitter(pack.GetILGenerator());
        var (local, size) = new PTXArgumentMapper(Context).Map(emitter, entryPoint);
        emitter.Emit(LocalOperation.Load, local);
        emitter.Emit(OpCodes.Box, local.VariableType);
        emitter.Emit(OpCodes.Ret);

        using var packed = new PinnedGCHandle<object>(pack.Invoke(null, [null, null, null, launch.Kernel, launch.Count])!);
        unsafe
        {
            return (compiled.PTXAssembly, new ReadOnlySpan<byte>(packed.GetAddressOfObjectData(), size).ToArray());
        }
    }

    /// <summary>The same in OpenCL 1.2, as software devices lack the generic address space. Only names change.</summary>
    public static string ForSoftware(string source) => AtomicCast()
        .Replace(source, "atomic_add((volatile local int*)")
        .Replace("__generic", "global", StringComparison.Ordinal)
        .Replace("work_group_barrier", "barrier", StringComparison.Ordinal);

    private static CompiledKernel Compile(Backend backend, MethodInfo entry)
    {
        lock (Gate)
        {
            return backend.Compile(EntryPointDescription.FromExplicitlyGroupedKernel(entry), KernelSpecialization.Empty);
        }
    }

    [GeneratedRegex(@"atomic_fetch_add\s*\(\s*\(atomic_int\s*\*\)")]
    private static partial Regex AtomicCast();
}
