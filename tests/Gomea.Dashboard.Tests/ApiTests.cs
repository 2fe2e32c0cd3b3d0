using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Microsoft.AspNetCore.SignalR.Client;

namespace Gomea.Dashboard.Tests;

public sealed class SharedServer : IAsyncLifetime
{
    internal ScratchFolder Data { get; } = new();

    internal ServerProcess Process { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Process = await ServerProcess.StartAsync(Data);

    public async ValueTask DisposeAsync()
    {
        await Process.DisposeAsync();
        Data.Dispose();
    }
}

public sealed class ApiTests(SharedServer shared) : IClassFixture<SharedServer>
{
    private const string Endless = "{ 'problems': { 'name': 'zdt3', 'dimension': 200 }, 'stop': { 'seconds': 600 } }";

    private ServerProcess Server => shared.Process;

    [Fact]
    public async Task An_experiment_is_submitted_run_renamed_exported_and_deleted()
    {
        var file = Encoding.Unicode.GetBytes("\uFEFF{ \"name\": \"<É>\", \"problems\": [{ \"name\": \"sphere\", \"dimension\": 10 }], /* two */ \"seeds\": [4, 5] }");
        using var created = await Server.Http.PostAsync("/api/experiments", new ByteArrayContent(file));
        var id = (long)(await created.Content.ReadFromJsonAsync<JsonNode>())!["id"]!;
        var experiment = await Server.ExperimentWhenAsync(id, "completed");
        var run = experiment["runs"]![1]!;

        Assert.Equal((HttpStatusCode.Created, "<É>"), (created.StatusCode, (string?)experiment["name"]));
        Assert.Equal(("target", "cpu", 5, "rv-gomea"), ((string?)run["stopReason"], (string?)run["device"], (int?)run["seed"], (string?)run["algorithm"]!["name"]));
        Assert.Equal($"f\n{run["best"]}\n", await Server.Http.GetStringAsync($"/api/runs/{run["id"]}/files/front.csv"));
        Assert.StartsWith("x0,x1,", await Server.Http.GetStringAsync($"/api/runs/{run["id"]}/solutions/suggested/variables"), StringComparison.Ordinal);

        (await Server.Http.PatchAsJsonAsync($"/api/experiments/{id}", new { name = "Renamed" })).EnsureSuccessStatusCode();
        Assert.Equal(2, (int?)(await Server.GetAsync("/api/runs?search=renamed&status=completed&order=result"))["total"]);
        await using var zip = new ZipArchive(await Server.Http.GetStreamAsync($"/api/experiments/{id}/export"));
        Assert.NotNull(zip.GetEntry($"run-{run["id"]}/history.csv"));
        Assert.Equal(HttpStatusCode.NoContent, (await Server.Http.DeleteAsync($"/api/experiments/{id}")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await Server.Http.GetAsync($"/api/runs/{run["id"]}")).StatusCode);
    }

    [Fact]
    public async Task The_hub_streams_a_run_through_pause_resume_and_cancel()
    {
        var id = await Server.SubmitAsync(Endless);
        var updates = Channel.CreateUnbounded<JsonNode>();
        await using var hub = new HubConnectionBuilder().WithUrl(new Uri(Server.Http.BaseAddress!, $"/hubs/runs?experiment={id}")).Build();
        hub.On<JsonArray>("RunsUpdated", batch => updates.Writer.TryWrite(batch.Single()!));
        await hub.StartAsync();
        Task<JsonNode> NextAsync(string status) =>
            Eventually.ReadAsync(() => updates.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(2)), update => (string?)update["status"] == status && (status == "paused" || update["latest"] is not null));

        var first = await NextAsync("running");
        await Server.PostAsync($"/api/experiments/{id}/pause");
        await NextAsync("paused");
        await Server.PostAsync($"/api/experiments/{id}/resume");
        var later = await NextAsync("running");
        await Server.PostAsync($"/api/experiments/{id}/cancel");
        await NextAsync("cancelled");

        Assert.True((double)later["latest"]!["evaluations"]! > (double)first["latest"]!["evaluations"]!);
        Assert.NotEmpty(later["front"]!.AsArray());
        Assert.NotEmpty((await Server.GetAsync($"/api/runs/{first["runId"]}/front"))["rows"]!.AsArray());
    }

    [Theory]
    [InlineData("POST", "/api/experiments", "{ \"problems\": [\"spere\"] }", 400, "Did you mean 'sphere'?")]
    [InlineData("POST", "/api/experiments", "", 400, "The file is empty.")]
    [InlineData("GET", "/api/experiments/99999", null, 404, "There is no experiment 99999.")]
    [InlineData("GET", "/api/experiments/abc", null, 404, "There is no such route.")]
    [InlineData("POST", "/api/experiments/99999/cancel", null, 404, "There is no experiment 99999.")]
    [InlineData("PUT", "/api/experiments/1", null, 405, "Method Not Allowed")]
    [InlineData("GET", "/api/runs?status=runing", null, 400, "Did you mean 'running'?")]
    [InlineData("GET", "/api/runs?take=many", null, 400, "many")]
    [InlineData("POST", "/api/uploads", "text", 400, "multipart/form-data")]
    public async Task An_error_is_a_problem_that_names_its_cause(string method, string path, string? body, int status, string cause)
    {
        using var response = await Server.Http.SendAsync(new HttpRequestMessage(HttpMethod.Parse(method), path) { Content = body is null ? null : new StringContent(body) });
        var problem = (await response.Content.ReadFromJsonAsync<JsonNode>())!;

        Assert.Equal((status, status, "application/problem+json"), ((int)response.StatusCode, (int?)problem["status"], response.Content.Headers.ContentType?.MediaType));
        Assert.Contains(cause, $"{problem["title"]} {problem["detail"]}", StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_file_past_the_limit_is_refused()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/experiments") { Content = new ByteArrayContent(new byte[5 << 20]), Headers = { ExpectContinue = true } };

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await Server.Http.SendAsync(request)).StatusCode);
    }

    [Fact]
    public async Task Files_are_uploaded_as_a_form()
    {
        using var form = new MultipartFormDataContent { { new StringContent("abc"), "file", "a.mhd" }, { new StringContent("de"), "file", "a.raw" } };
        var upload = (await (await Server.Http.PostAsync("/api/uploads", form)).Content.ReadFromJsonAsync<JsonNode>())!;

        Assert.Equal((2, 5), ((int?)upload["fileCount"], (int?)upload["bytes"]));
        Assert.Equal("de", await File.ReadAllTextAsync(shared.Data[$"uploads/{upload["id"]}/a.raw"]));
    }

    [Fact]
    public async Task A_form_that_breaks_off_is_bad_input()
    {
        using var form = new StringContent("--x\r\nContent-Disposition: form-data; name=f; filename=a.mha\r\n\r\nabc", MediaTypeHeaderValue.Parse("multipart/form-data; boundary=x"));
        var problem = (await (await Server.Http.PostAsync("/api/uploads", form)).Content.ReadFromJsonAsync<JsonNode>())!;

        Assert.Equal((400, "'a.mha' broke off before its end."), ((int?)problem["status"], (string?)problem["detail"]));
    }

    [Theory]
    [InlineData("Host", "other.example", HttpStatusCode.BadRequest)]
    [InlineData("Origin", "http://other.example", HttpStatusCode.Forbidden)]
    [InlineData("Host", "localhost", HttpStatusCode.OK)]
    public async Task Only_this_machines_own_names_are_served(string header, string value, HttpStatusCode status) =>
        Assert.Equal(status, (await Server.Http.SendAsync(new HttpRequestMessage(HttpMethod.Get, "/healthz") { Headers = { { header, value } } })).StatusCode);

    [Fact]
    public async Task The_openapi_document_describes_the_routes()
    {
        var paths = (await Server.GetAsync("/openapi/v1.json"))["paths"]!;

        Assert.NotNull(paths["/api/experiments"]!["post"]!["responses"]!["201"]);
        Assert.All(["pause", "resume", "cancel"], action => Assert.NotNull(paths[$"/api/experiments/{{id}}/{action}"]!["post"]));
    }

    [Fact]
    public async Task A_killed_server_takes_up_its_queue_again()
    {
        using var data = new ScratchFolder();
        long endless, waiting;
        await using (var killed = await ServerProcess.StartAsync(data))
        {
            (endless, waiting) = (await killed.SubmitAsync(Endless), await killed.SubmitAsync("{ 'problems': 'sphere' }"));
            await killed.ExperimentWhenAsync(endless, "running");
        }

        await using var server = await ServerProcess.StartAsync(data);
        await Eventually.ReadAsync(() => server.GetAsync("/api/runs/1/history"), history => history["points"]!.AsArray().Count > 0);
        await server.PostAsync($"/api/experiments/{endless}/cancel");

        Assert.Equal("target", (string?)(await server.ExperimentWhenAsync(waiting, "completed"))["runs"]![0]!["stopReason"]);
        await server.ExperimentWhenAsync(endless, "cancelled");
    }
}
