using System.Diagnostics;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Gomea.Browser.Tests.Harness;

/// <summary>The real executable, serving a temporary data folder on a free loopback port.</summary>
internal sealed partial class DashboardServer : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("gomea-browser-");
    private readonly HttpClient http = new() { Timeout = Patience };
    private readonly StringBuilder log = new();
    private Process? process;

    /// <summary>It changes with each start.</summary>
    public Uri Address { get; private set; } = null!;

    public string DataFolder => data.FullName;

    /// <summary>How a command is started: by default with the executable that was built with this assembly.</summary>
    public Func<string[], ProcessStartInfo> Launch { get; init; } = Command;

    public int ProcessId => process!.Id;

    public long WorkingSetBytes
    {
        get
        {
            process!.Refresh();
            return process.WorkingSet64;
        }
    }

    /// <summary>All that the server has written.</summary>
    public string Log
    {
        get
        {
            lock (log)
            {
                return log.ToString();
            }
        }
    }

    /// <summary>A command of the executable that was built with this assembly.</summary>
    public static ProcessStartInfo Command(params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "gomea.dll"), .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true };

    public async Task StartAsync(params string[] options)
    {
        var address = new TaskCompletionSource<Uri>(TaskCreationOptions.RunContinuationsAsynchronously);
        process = new Process { StartInfo = Launch(["serve", "--urls", "http://127.0.0.1:0", "--data", data.FullName, .. options]), EnableRaisingEvents = true };
        process.OutputDataReceived += Hear;
        process.ErrorDataReceived += Hear;
        process.Exited += (_, _) => address.TrySetException(new InvalidOperationException($"The server ended before it listened.\n{Log}"));
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        Address = await address.Task.WaitAsync(Patience);

        void Hear(object sender, DataReceivedEventArgs line)
        {
            lock (log)
            {
                log.AppendLine(line.Data);
            }

            if (LoopbackAddress().Match(line.Data ?? "") is { Success: true } match)
            {
                address.TrySetResult(new Uri(match.Value));
            }
        }
    }

    /// <summary>Kills the server without warning, and starts it again on the same data.</summary>
    public async Task RestartAsync()
    {
        await KillAsync();
        await StartAsync();
    }

    public async Task<JsonNode> GetAsync(string path) => (await http.GetFromJsonAsync<JsonNode>(new Uri(Address, path)))!;

    /// <returns>The experiment's id.</returns>
    public Task<long> SubmitAsync(string json) => CreateAsync("api/experiments", new StringContent(json, Encoding.UTF8, "application/json"));

    /// <returns>The experiment's id.</returns>
    public Task<long> ImportAsync(string name, byte[] file) => CreateAsync("api/imports", new MultipartFormDataContent { { new ByteArrayContent(file), "file", name } });

    public Task<byte[]> DownloadAsync(string path) => http.GetByteArrayAsync(new Uri(Address, path));

    /// <summary>Runs an experiment to its end.</summary>
    /// <returns>Its id, and those of its runs.</returns>
    public async Task<(long Id, long[] Runs)> RunAsync(string json)
    {
        var id = await SubmitAsync(json);
        using var patience = new CancellationTokenSource(Patience);
        while (true)
        {
            var experiment = await GetAsync($"api/experiments/{id}");
            switch ((string?)experiment["status"])
            {
                case "completed":
                    return (id, [.. experiment["runs"]!.AsArray().Select(run => (long)run!["id"]!)]);
                case "failed" or "cancelled":
                    throw new InvalidOperationException($"The experiment did not complete: {experiment}");
            }

            await Task.Delay(100, patience.Token);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        http.Dispose();
        data.Delete(recursive: true);
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:[1-9][0-9]+")]
    private static partial Regex LoopbackAddress();

    private async Task<long> CreateAsync(string path, HttpContent content)
    {
        using var response = await http.PostAsync(new Uri(Address, path), content);
        var answer = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode ? (long)JsonNode.Parse(answer)!["id"]! : throw new InvalidOperationException(answer);
    }

    private async Task KillAsync()
    {
        if (process is not null)
        {
            process.Kill();
            await process.WaitForExitAsync();
            process.Dispose();
            process = null;
        }
    }
}
