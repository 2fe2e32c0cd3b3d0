using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Gomea.Compute.Kernels;

namespace Gomea.Compute.Tests.Proof;

/// <summary>A launch, kept with its buffers as they were, to run under Oclgrind's checks for races and for reads and writes out of range.</summary>
internal sealed partial class Oclgrind
{
    private readonly string source;
    private readonly string simulation;

    public Oclgrind(Launch launch)
    {
        // Oclgrind is slow on barriers, so two small groups take the first few items, which also makes them stride.
        launch = launch.Kernel is IGroupKernel ? launch with { Count = Math.Min(launch.Count, 3), Groups = 2, GroupSize = 6 } : launch;
        var (compiled, arguments) = (KernelSource.OpenCl(launch.Entry), new KernelArguments(launch.Kernel));
        var text = new StringBuilder($"kernel.cl\n{compiled.Name}\n{launch.Groups * launch.GroupSize} 1 1\n{launch.GroupSize} 1 1\n");
        void Append(byte[] bytes) => text.Append("<size=").Append(bytes.Length).Append(" uchar>\n").AppendJoin(' ', bytes).Append('\n');
        arguments.Buffers.ForEach(buffer => Append(KernelArguments.Contents(buffer).ToArray()));
        Append(arguments.Struct);
        Append(BitConverter.GetBytes(launch.Count));
        (source, simulation) = (KernelSource.ForSoftware(compiled.Source), text.ToString());
    }

    public bool HasBarriers => source.Contains("barrier", StringComparison.Ordinal);

    /// <summary>All that it reports, which is nothing for a sound kernel.</summary>
    public async Task<string> RunAsync(Func<string, string>? change = null)
    {
        using var folder = new ScratchFolder();
        folder.Write("kernel.cl", change?.Invoke(source) ?? source);
        folder.Write("launch.sim", simulation);
        using var process = Process.Start(new ProcessStartInfo(
            Prerequisite.Program("oclgrind-kernel"), ["--data-races", "--uniform-writes", "--max-errors", "3", "--build-options", "-cl-std=CL1.2 -w", "launch.sim"])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return (WarningCount().Replace(string.Concat(said), "") + (process.ExitCode == 0 ? "" : $"Exit code {process.ExitCode}.")).Trim();
    }

    // The compiler's, about ILGPU's way of writing -1.
    [GeneratedRegex(@"\d+ warnings? generated\.")]
    private static partial Regex WarningCount();
}
