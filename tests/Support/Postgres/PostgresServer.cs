using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Gomea.Tests;

/// <summary>A PostgreSQL server of the caller's own, on a free loopback port, which may be stopped and started again.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"gomea-postgres-{Guid.NewGuid():N}");
    private readonly int port = FreePort();
    private readonly bool isDurable;
    private bool isRunning;

    private PostgresServer(bool isDurable) => this.isDurable = isDurable;

    /// <summary>The folder of PostgreSQL's programs, or null if it is not installed.</summary>
    public static string? Programs { get; } = (Directory.Exists(DebianFolder) ? Directory.GetDirectories(DebianFolder).OrderDescending().Select(version => Path.Combine(version, "bin")) : [])
        .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
        .FirstOrDefault(candidate => File.Exists(Path.Combine(candidate, "initdb")));

    public string ConnectionString => $"Host=127.0.0.1;Port={port};Username=gomea;Database=postgres";

    /// <param name="isDurable">Whether commits wait for the disk, as they do for users.</param>
    public static async Task<PostgresServer> StartAsync(bool isDurable = false)
    {
        var server = new PostgresServer(isDurable);
        await server.RunAsync("initdb", "-U", "gomea", "-A", "trust", "-E", "UTF8", "--locale", "C", "--no-sync");
        await server.ResumeAsync();
        return server;
    }

    public async Task ResumeAsync()
    {
        await RunAsync("pg_ctl", "start", "-l", Path.Combine(folder, "server.log"), "-o", $"-h 127.0.0.1 -p {port} -k '' {(isDurable ? "" : "-F")}");
        isRunning = true;
    }

    /// <param name="abruptly">As in a crash, after which the server recovers from its log.</param>
    public async Task StopAsync(bool abruptly = false)
    {
        await RunAsync("pg_ctl", "stop", "-m", abruptly ? "immediate" : "fast");
        isRunning = false;
    }

    public async ValueTask DisposeAsync()
    {
        if (isRunning)
        {
            await StopAsync(abruptly: true);
        }

        Directory.Delete(folder, recursive: true);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task RunAsync(string program, params string[] arguments)
    {
        // PostgreSQL refuses to run as root.
        string[] command =
        [
            .. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : Array.Empty<string>(),
            Path.Combine(Programs ?? throw new InvalidOperationException("PostgreSQL's programs are not installed."), program), "-D", folder, .. arguments,
        ];
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = Path.GetTempPath(), RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program} failed: {await output}{await error}");
        }
    }
}
