using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Gomea.Dashboard.Commands;
using Gomea.Dashboard.Operation;
using Gomea.Experiments.Store;
using Gomea.Optimization;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Gomea.Dashboard.Tests;

public sealed class OperationTests : IDisposable
{
    private const string Quick = "{ 'problems': { 'name': 'sphere', 'dimension': 3 }, 'stop': { 'generations': 2 } }";
    private const string Password = "s3cret";

    private readonly ScratchFolder data = new();

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task A_lost_database_is_named_by_the_health_check_and_the_API_and_both_recover()
    {
        await using var postgres = PostgresServer.Programs is null ? null : await PostgresServer.StartAsync();
        if (postgres is null)
        {
            Prerequisite.Missing("PostgreSQL's programs are not installed.");
        }

        var server = await ServerProcess.StartAsync(data, "--database", $"{postgres.ConnectionString};Password={Password}", "--log-format", "json");
        await using (server)
        {
            async Task<(HttpStatusCode Status, string Body)> AskAsync(string path)
            {
                using var response = await server.Http.GetAsync(path);
                return (response.StatusCode, await response.Content.ReadAsStringAsync());
            }

            await server.ExperimentWhenAsync(await server.SubmitAsync(Quick), "completed");
            await postgres.StopAsync(abruptly: true);
            var health = await Eventually.ReadAsync(() => AskAsync("/healthz"), answer => answer.Status == HttpStatusCode.ServiceUnavailable);
            using var refused = await server.Http.PostAsync("/api/experiments", new StringContent(Quick.Replace('\'', '"')));

            Assert.Equal(StoreOutage.LostDatabase, (string?)JsonNode.Parse(health.Body)!["checks"]!["database"]!["message"]);
            Assert.DoesNotContain("127.0.0.1", health.Body, StringComparison.Ordinal);
            Assert.Equal((HttpStatusCode.ServiceUnavailable, StoreOutage.LostDatabase), (refused.StatusCode, (string?)(await refused.Content.ReadFromJsonAsync<JsonNode>())!["detail"]));

            await postgres.ResumeAsync();
            await Eventually.ReadAsync(() => AskAsync("/healthz"), answer => answer.Status == HttpStatusCode.OK);
            await server.ExperimentWhenAsync(await server.SubmitAsync(Quick), "completed");
        }

        var log = await server.LogAsync();
        var entries = log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!).ToList();
        Assert.DoesNotContain(Password, log, StringComparison.Ordinal);
        Assert.Contains(entries, entry => (string?)entry["check"] == "database" && (string?)entry["level"] == "warning");
    }

    [Fact]
    public async Task A_backup_of_a_running_server_restores_in_another_folder()
    {
        using var other = new ScratchFolder();
        await using var server = await ServerProcess.StartAsync(data);
        var finished = await server.ExperimentWhenAsync(await server.SubmitAsync(Quick), "completed");

        Assert.Equal("ok", (string?)(await server.GetAsync("/healthz"))["checks"]!["database"]!["status"]);
        await GomeaAsync(0, "Backed up 1 experiment, 1 run", "backup", "--data", data.Root, "--out", data["new/all.zip"]);
        await GomeaAsync(2, "in use by another gomea", "restore", data["new/all.zip"], "--data", data.Root);
        await GomeaAsync(2, "There is no history here", "backup", "--data", other.Root, "--out", data["none.zip"]);
        await GomeaAsync(2, "Name the PostgreSQL database", "move", "--data", data.Root);
        await GomeaAsync(2, "Unrecognized", "move", $"Host=db;Password={Password}");
        await GomeaAsync(2, "Unknown option", "move", $"--databse=postgres://ann:{Password}@db");
        await GomeaAsync(0, "Restored and verified 1 experiment", "restore", data["new/all.zip"], "--data", other.Root);

        await using var second = await ServerProcess.StartAsync(other);
        Assert.Equal(finished.ToJsonString(), (await second.GetAsync("/api/experiments/1")).ToJsonString());
    }

    [Theory]
    [InlineData(0, HealthStatus.Unhealthy)]
    [InlineData(500_000_000, HealthStatus.Degraded)]
    [InlineData(5_000_000_000, HealthStatus.Healthy)]
    public void The_disk_check_warns_before_the_disk_is_full(long freeBytes, HealthStatus status) => Assert.Equal(status, DiskCheck.Judge(freeBytes).Status);

    [Fact]
    public void A_log_entry_has_its_run_s_fields_and_no_name_of_an_uploaded_file()
    {
        var scopes = new LoggerExternalScopeProvider();
        using var scope = scopes.Push(new Dictionary<string, object?> { ["RunId"] = 7L, ["ExperimentId"] = 3L, ["Attempt"] = 2, ["Worker"] = "node" });
        var entry = new LogEntry<string>(LogLevel.Error, "Gomea.Test", default, "It\nfailed.", new IOException("No 'uploads/upload-0123456789abcdef0123/O'Brien, Pat/RP.dcm'."), (text, _) => text);
        using StringWriter json = new(), text = new();
        new LogLines(asJson: true).Write(entry, scopes, json);
        new LogLines(asJson: false).Write(entry, scopes, text);
        new LogLines(asJson: false).Write(new LogEntry<string>(LogLevel.Warning, "", default, "", new InputException("Brien.dcm is cut off."), entry.Formatter), scopes, text);
        var fields = JsonNode.Parse(Assert.Single(json.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries)))!;

        Assert.Equal((7, 3, 2, "node", "It\nfailed."), ((int)fields["runId"]!, (int)fields["experimentId"]!, (int)fields["attempt"]!, (string?)fields["worker"], (string?)fields["message"]));
        Assert.Contains("error Gomea.Test runId=7 experimentId=3 attempt=2 worker=node: It", text.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("Brien", $"{json}{text}", StringComparison.Ordinal);
    }

    private static async Task GomeaAsync(int code, string message, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var exit = await CommandLine.RunAsync(arguments, new Terminal(output, error));
        Assert.Contains(message, error.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain(Password, error.ToString(), StringComparison.Ordinal);
        Assert.Equal((code, ""), (exit, output.ToString()));
    }
}
