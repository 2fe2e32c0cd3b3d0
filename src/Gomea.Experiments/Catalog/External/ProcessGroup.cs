using System.ComponentModel;
using System.Diagnostics;
using Gomea.Optimization;

namespace Gomea.Experiments.Catalog.External;

/// <summary>
/// A program with all that it starts. Where there is <c>setsid</c>, they form a process group, and a guard waits on a pipe
/// from this process. When the pipe closes, even because this process was killed, the guard kills the group.
/// </summary>
internal sealed class ProcessGroup : IDisposable
{
    private const string GuardScript = "exec >/dev/null 2>&1; read group && { read rest; kill -s KILL -- \"-$group\"; }";

    private static readonly string? Setsid = OperatingSystem.IsWindows() ? null : OnPath("setsid");

    private readonly Process? guard;
    private readonly Lock gate = new();
    private bool isReleased;

    public ProcessGroup(ExternalProgram program, int worker)
    {
        string[] command = [.. Setsid is null ? [] : new[] { Setsid }, Locate(program), .. program.Command.Skip(1)];
        guard = Setsid is null ? null : Process.Start(new ProcessStartInfo(Setsid, ["/bin/sh", "-c", GuardScript]) { RedirectStandardInput = true });
        Leader = new Process
        {
            StartInfo = new(command[0], command[1..])
            {
                WorkingDirectory = program.Folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["GOMEA_WORKER"] = FormattableString.Invariant($"{worker}"), ["Gomea__Database"] = null },
            },
            EnableRaisingEvents = true,
        };
        Leader.Exited += (_, _) => ReleaseGuard();
        try
        {
            lock (gate)
            {
                Leader.Start();
                guard?.StandardInput.WriteLine(Leader.Id);
            }
        }
        catch (Win32Exception error)
        {
            ReleaseGuard();
            throw new InputException($"The program '{program.Command[0]}' cannot be started. {error.Message}", error);
        }
    }

    public Process Leader { get; }

    /// <summary>The program's file. Throws where there is none.</summary>
    public static string Locate(ExternalProgram program)
    {
        var name = program.Command[0];
        var path = !Directory.Exists(program.Folder) ? throw new InputException($"The program's folder, {program.Folder}, does not exist.")
            : Path.GetFileName(name) == name ? OnPath(name)
            : Path.GetFullPath(name, program.Folder);
        return File.Exists(path) ? path : throw new InputException($"The program '{name}' is not found. " + (name.Contains(' ', StringComparison.Ordinal)
            ? "List each argument by itself, as in [\"python3\", \"simulate.py\"]."
            : "Give a name on PATH, or a path such as ./simulate."));
    }

    public void Kill()
    {
        try
        {
            Leader.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // Some of them have ended meanwhile.
        }

        ReleaseGuard();
    }

    public void Dispose()
    {
        Kill();
        guard?.WaitForExit();
        guard?.Dispose();
        Leader.WaitForExit(TimeSpan.FromSeconds(5));
        Leader.Dispose();
    }

    private static string? OnPath(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name + ".exe") })
        .FirstOrDefault(File.Exists);

    private void ReleaseGuard()
    {
        lock (gate)
        {
            if (!isReleased)
            {
                isReleased = true;
                guard?.StandardInput.Close();
            }
        }
    }
}
