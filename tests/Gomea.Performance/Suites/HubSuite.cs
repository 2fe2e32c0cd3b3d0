using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using Gomea.Analysis.Statistics;
using Gomea.Browser.Tests.Harness;
using Microsoft.AspNetCore.SignalR.Client;

namespace Gomea.Performance.Suites;

/// <summary>
/// A server on one thread works through a steady supply of runs while 50 clients watch them all, one of which never reads.
/// It takes 30 minutes, or as many as GOMEA_HUB_MINUTES says. The first sixth of that is the server's warm-up.
/// </summary>
internal static class HubSuite
{
    private const int Clients = 50;
    private const int Windows = 6;

    private const string Experiment = """
        {
          "problems": [{ "name": "zdt3", "dimension": 500 }, { "name": "dtlz7", "dimension": 100 }, { "name": "rosenbrock", "dimension": 10000 }],
          "stop": { "seconds": 3, "target": 0 }
        }
        """;

    public static IEnumerable<PerformanceCase> Cases() => [new("stalled-client", bench => MeasureAsync(bench).GetAwaiter().GetResult(), IsLong: true)];

    private static async Task MeasureAsync(Bench bench)
    {
        var minutes = double.Parse(Environment.GetEnvironmentVariable("GOMEA_HUB_MINUTES") ?? "30", CultureInfo.InvariantCulture);
        await using var server = new DashboardServer();
        await server.StartAsync("--threads", "1");
        var address = new Uri(server.Address, "hubs/runs");
        using var end = new CancellationTokenSource(TimeSpan.FromMinutes(minutes));
        var readers = Task.WhenAll(Enumerable.Range(0, Clients - 1).Select(_ => ReadAsync(address, end.Token)));
        var stalled = StallAsync(address, end.Token);
        var samples = await SupplyAsync(server, end.Token);
        var (batches, drops) = (await readers, await stalled);

        var windows = samples.Chunk((samples.Count + Windows - 1) / Windows).Select(window => Quantiles.Median(window.Select(sample => sample.MiB))).ToList();
        var settled = samples[(samples.Count / Windows)..];
        bench.Note("length", minutes, "min");
        bench.AtLeast("runs completed", await CountAsync(server, "status=completed"), 1);
        bench.AtMost("runs failed", await CountAsync(server, "status=failed"), 0);
        bench.AtMost("reading clients that lost their connection", batches.Count(client => client.IsDropped), 0);
        bench.Note("messages to the least served of them", batches.Min(client => client.Messages) / (60 * minutes), "a second");
        bench.AtLeast("times the stalled client was dropped, and came back", drops, 1);
        foreach (var (index, size) in windows.Index())
        {
            bench.Note($"median working set in sixth {index + 1}", size, "MiB");
        }

        bench.Note("largest working set", samples.Max(sample => sample.MiB), "MiB");
        bench.Note("its trend after the first sixth", MathNet.Numerics.Fit.Line([.. settled.Select(sample => sample.Minutes)], [.. settled.Select(sample => sample.MiB)]).B, "MiB a minute");
        bench.AtMost("working set in the last sixth, against the second", windows[^1] / windows[1], 1.1);
    }

    /// <summary>Keeps the queue from running dry, and reads the server's working set each second.</summary>
    private static async Task<List<(double Minutes, double MiB)>> SupplyAsync(DashboardServer server, CancellationToken end)
    {
        var (samples, clock) = (new List<(double, double)>(), Stopwatch.StartNew());
        while (!end.IsCancellationRequested)
        {
            if (await CountAsync(server, "status=queued") < 3)
            {
                await server.SubmitAsync(Experiment);
            }

            samples.Add((clock.Elapsed.TotalMinutes, server.WorkingSetBytes / (double)(1 << 20)));
            await Task.Delay(TimeSpan.FromSeconds(1), CancellationToken.None);
        }

        return samples;
    }

    private static async Task<int> CountAsync(DashboardServer server, string filter) => (int)(await server.GetAsync($"api/runs?take=0&{filter}"))["total"]!;

    private static async Task<(int Messages, bool IsDropped)> ReadAsync(Uri address, CancellationToken end)
    {
        var messages = 0;
        await using var hub = new HubConnectionBuilder().WithUrl(address).Build();
        hub.On<Heading[]>("RunsUpdated", updates => messages += updates.All(update => update.RunId > 0) ? 1 : 0);
        await hub.StartAsync(end);
        await Task.Delay(Timeout.Infinite, end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return (messages, hub.State != HubConnectionState.Connected);
    }

    /// <summary>Never reads, but keeps sending the protocol's pings, so that only its full socket gives it away.</summary>
    /// <returns>How often the server dropped it.</returns>
    private static async Task<int> StallAsync(Uri address, CancellationToken end)
    {
        using var network = new HttpMessageInvoker(new SocketsHttpHandler { UseProxy = false, ConnectCallback = ConnectNarrowlyAsync });
        for (var drops = 0; ; drops++)
        {
            using var socket = new ClientWebSocket();
            await socket.ConnectAsync(new UriBuilder(address) { Scheme = "ws" }.Uri, network, CancellationToken.None);
            try
            {
                for (var message = """{"protocol":"json","version":1}"""; ; message = """{"type":6}""")
                {
                    await socket.SendAsync(Encoding.UTF8.GetBytes(message + '\u001e'), WebSocketMessageType.Text, endOfMessage: true, end);
                    await Task.Delay(TimeSpan.FromSeconds(1), end);
                }
            }
            catch (Exception exception) when (exception is WebSocketException or OperationCanceledException)
            {
                if (end.IsCancellationRequested)
                {
                    return drops;
                }
            }
        }
    }

    // A small window, so that the backlog builds up in the server and not in this side's kernel.
    private static async ValueTask<Stream> ConnectNarrowlyAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 4096 };
        await socket.ConnectAsync(context.DnsEndPoint, cancellation);
        return new NetworkStream(socket, ownsSocket: true);
    }

    private sealed record Heading(long RunId);
}
