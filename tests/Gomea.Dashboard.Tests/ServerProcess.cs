using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Gomea.Dashboard.Tests;

/// <summary>The real executable, serving on a free loopback port.</summary>
internal sealed class ServerProcess(Process process, HttpClient http, Task<string> log) : IAsyncDisposable
{
    public HttpClient Http => http;

    public static async Task<ServerProcess> StartAsync(ScratchFolder data, params string[] options)
    {
        var process = Process.Start(new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "gomea.dll"), "--urls", "http://127.0.0.1:0", "--data", data.Root, "--threads", "1", .. options])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var log = process.StandardError.ReadToEndAsync();
        var greeting = await process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException(await log);
        return new ServerProcess(process, new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(greeting.Split(' ')[^1]) }, log);
    }

    /// <summary>All that it wrote to standard error, once it has ended.</summary>
    public Task<string> LogAsync() => log;

    /// <summary>Single quotes stand for double ones.</summary>
    public async Task<long> SubmitAsync(string text)
    {
        using var response = await http.PostAsync("/api/experiments", new StringContent(text.Replace('\'', '"')));
        return (long)(await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>())!["id"]!;
    }

    public async Task<JsonNode> GetAsync(string path) => (await http.GetFromJsonAsync<JsonNode>(path))!;

    public async Task PostAsync(string path) => (await http.PostAsync(path, null)).EnsureSuccessStatusCode().Dispose();

    public Task<JsonNode> ExperimentWhenAsync(long id, string status) =>
        Eventually.ReadAsync(() => GetAsync($"/api/experiments/{id}"), experiment => (string?)experiment["status"] == status);

    /// <summary>Kills the server, which gets no chance to tidy up.</summary>
    public async ValueTask DisposeAsync()
    {
        http.Dispose();
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
    }
}
