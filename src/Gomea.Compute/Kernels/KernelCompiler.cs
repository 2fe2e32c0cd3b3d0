using System.Reflection;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;

namespace Gomea.Compute.Kernels;

/// <summary>How kernels are compiled, for every kind of device.</summary>
internal static class KernelCompiler
{
    /// <summary>A context without devices. The tests prove the kernels with exactly these settings.</summary>
    public static Context.Builder Settings() => Context.Create().Optimize(OptimizationLevel.O1).Inlining(InliningMode.Aggressive);

    /// <summary>ILGPU's OpenCL barrier orders global memory only, and a group's counters lie in local memory.</summary>
    public static string FenceLocalMemory(string source) =>
        source.Replace("CLK_GLOBAL_MEM_FENCE", "CLK_GLOBAL_MEM_FENCE | CLK_LOCAL_MEM_FENCE", StringComparison.Ordinal);

    public static Kernel Load(Accelerator accelerator, MethodInfo entry)
    {
        var compiled = accelerator.CompileKernel(EntryPointDescription.FromExplicitlyGroupedKernel(entry));
        return accelerator.LoadKernel(compiled is CLCompiledKernel openCl ? WithFences(openCl) : compiled);
    }

    // ILGPU takes a kernel's source only together with its entry point, which it does not make public.
    public static CLCompiledKernel WithFences(CLCompiledKernel kernel)
    {
        var entryPoint = typeof(CLCompiledKernel).GetProperty("EntryPoint", BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.DeclaredOnly)!;
        return new CLCompiledKernel(kernel.Context, (SeparateViewEntryPoint)entryPoint.GetValue(kernel)!, kernel.Info, FenceLocalMemory(kernel.Source), kernel.CVersion);
    }
}
