using System.Diagnostics;

namespace Gomea.Dashboard.Tests;

/// <summary>The real executable as a worker of one thread.</summary>
internal sealed class WorkerProcess(string name, Process process, Task<string> log) : IAsyncDisposable
{
    public string Name => name;

    /// <summary>Returns once it has joined the cluster.</summary>
    public static async Task<WorkerProcess> StartAsync(string name, string database, string folder, string checkpointSeconds = "")
    {
        var process = Process.Start(new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "gomea.dll"), "worker", "--name", name, "--data", folder, "--threads", "1"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["Gomea__Database"] = database, ["Gomea__CheckpointSeconds"] = checkpointSeconds },
        })!;
        var log = process.StandardError.ReadToEndAsync();
        return await process.StandardOutput.ReadLineAsync() is null ? throw new InvalidOperationException(await log) : new WorkerProcess(name, process, log);
    }

    /// <param name="signal">Such as STOP, CONT or TERM.</param>
    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("sh", ["-c", FormattableString.Invariant($"kill -{signal} {process.Id}")]);
        await kill.WaitForExitAsync();
    }

    public async Task<(int Code, string Log)> ExitAsync()
    {
        await process.WaitForExitAsync();
        return (process.ExitCode, await log);
    }

    /// <summary>Kills the worker, which gets no chance to tidy up.</summary>
    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
    }
}
