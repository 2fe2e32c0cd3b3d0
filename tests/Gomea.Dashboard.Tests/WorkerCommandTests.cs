using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;

namespace Gomea.Dashboard.Tests;

public sealed class WorkerCommandTests : IDisposable
{
    private readonly ScratchFolder data = new();

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData("worker", "needs the server's PostgreSQL database")]
    [InlineData("worker --database Host=/nonexistent --devices tpu", "Unknown device 'tpu'")]
    [InlineData("worker --database Host=/nonexistent --memory lots", "a number of gigabytes above 0")]
    [InlineData("serve --no-worker --urls http://127.0.0.1:0", "A server without a worker needs PostgreSQL")]
    public async Task A_node_that_could_not_work_is_refused_with_one_message(string command, string cause)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "gomea.dll"), .. command.Split(' '), "--data", data.Root]) { RedirectStandardError = true };
        using var process = Process.Start(start)!;
        var message = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();

        Assert.Equal(2, process.ExitCode);
        Assert.Contains(cause, Assert.Single(message.Trim().Split('\n')), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_outlives_a_worker_that_is_killed_and_is_handed_back_by_one_that_is_stopped()
    {
        Prerequisite.Program("sh");
        await using var database = await TestDatabase.CreateAsync();
        await using var server = await ServerProcess.StartAsync(data, "--database", database.ConnectionString, "--no-worker");
        Task<JsonNode> RunWhenAsync(Func<JsonNode, bool> wanted) => Eventually.ReadAsync(() => server.GetAsync("/api/runs/1"), wanted);
        async Task<string> WorkersAsync() => string.Join(", ", (await server.GetAsync("/api/workers")).AsArray().Select(worker => $"{worker!["name"]} {worker["state"]}"));

        await server.SubmitAsync("{ 'problems': { 'name': 'zdt1', 'dimension': 30 }, 'stop': { 'seconds': 1e6 } }");
        await using (await WorkerProcess.StartAsync("killed", database.ConnectionString, data.Root, checkpointSeconds: "0.1"))
        {
            await RunWhenAsync(run => (double)run["seconds"]! > 0.5);
        }

        await using var stopped = await WorkerProcess.StartAsync("stopped", database.ConnectionString, data.Root);
        var resumed = await RunWhenAsync(run => run["resumedFrom"] is not null);
        Assert.Equal("killed lost, stopped busy", await WorkersAsync());
        await stopped.SignalAsync("TERM");
        Assert.Equal(0, (await stopped.ExitAsync()).Code);

        var handedBack = await server.GetAsync("/api/runs/1");
        Assert.Equal("queued", (string?)handedBack["status"]);
        Assert.True((long)handedBack["generations"]! > (long)resumed["resumedFrom"]!);
        Assert.Equal("killed lost", await WorkersAsync());
        Assert.Contains("No worker is running", (string?)(await server.GetAsync("/api/queue"))[0]!["reason"], StringComparison.Ordinal);

        await server.SubmitAsync("{ 'problems': 'sphere' }");
        await server.PostAsync("/api/queue/2/first");
        Assert.Equal([2, 1], (await server.GetAsync("/api/queue")).AsArray().Select(entry => (int)entry!["experimentId"]!));
        Assert.Equal(HttpStatusCode.NotFound, (await server.Http.PostAsync("/api/queue/3/last", null)).StatusCode);
    }
}
