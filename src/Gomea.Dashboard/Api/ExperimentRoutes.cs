using System.Text;
using System.Text.Json.Nodes;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Gomea.Dashboard.Api;

internal sealed record CreatedExperiment(long Id);

/// <summary>What is absent stays as it is.</summary>
internal sealed record ExperimentChange(string? Name, string[]? Tags, string? Notes);

internal sealed record MoreSeeds(JsonNode? Seeds);

internal sealed record ExperimentDetails(
    long Id, string Name, string? Description, IReadOnlyList<string> Tags, string? Notes, RunStatus Status, DateTime CreatedAt, IReadOnlyList<RunSummary> Runs);

internal static class ExperimentRoutes
{
    public static void Map(RouteGroupBuilder routes)
    {
        // A script may send the file under any content type, as curl does by default.
        routes.MapPost("/", SubmitAsync).Accepts<JsonObject>("application/json", "*/*").WithSummary("Queues the runs of an experiment file.");
        routes.MapPost("/check", async (HttpRequest request, ExperimentService experiments, CancellationToken cancellation) =>
            await experiments.CheckFullyAsync(await ReadFileAsync(request), cancellation))
            .Accepts<JsonObject>("application/json", "*/*").WithSummary("Checks an experiment file, and queues nothing.");
        routes.MapGet("/", ([AsParameters] ListParameters list, ExperimentService experiments, CancellationToken cancellation) =>
            experiments.ListAsync(list.Fill(new ExperimentQuery { Order = list.OrderAs<ExperimentOrder>() }), cancellation)).WithSummary("Lists experiments.");
        routes.MapGet("/{id:long}", GetAsync).WithSummary("An experiment with its runs.");
        routes.MapPatch("/{id:long}", (long id, ExperimentChange body, ExperimentService experiments, CancellationToken cancellation) =>
            AfterAsync(experiments.DescribeAsync(id, body.Name, body.Tags, body.Notes, cancellation), id, experiments)).WithSummary("Changes an experiment's name, tags or notes.");
        routes.MapPost("/{id:long}/seeds", (long id, MoreSeeds body, StudyService studies, ExperimentService experiments) =>
            AfterAsync(studies.AddSeedsAsync(id, body.Seeds), id, experiments)).WithSummary("Queues each configuration with further seeds.");
        routes.MapGet("/{id:long}/study", async (long id, StudyService studies, ExperimentService experiments, CancellationToken cancellation) =>
            await studies.FindingsAsync((await experiments.GetAsync(id, cancellation)).OrNotFound($"experiment {id}").Id, cancellation)).WithSummary("What an experiment's study has found.");
        routes.MapGet("/{id:long}/bundle", async (long id, bool? uploads, ExperimentExchange exchange, CancellationToken cancellation) =>
            (await exchange.BundleAsync(id, uploads ?? false, cancellation)).OrNotFound($"experiment {id}").ToFile())
            .WithSummary("The experiment with its results, for another installation, and on request with its uploads as they came.");
        routes.MapDelete("/{id:long}", async (long id, ExperimentService experiments, CancellationToken cancellation) =>
            await experiments.DeleteAsync(id, cancellation) ? TypedResults.NoContent() : throw ApiHosting.NotFound($"experiment {id}")).WithSummary("Deletes an experiment and its results.");
        routes.MapPost("/{id:long}/pause", (long id, ExperimentService experiments, CancellationToken cancellation) =>
            AfterAsync(experiments.PauseAsync(id, cancellation), id, experiments)).WithSummary("Holds the runs that have not ended.");
        routes.MapPost("/{id:long}/resume", (long id, ExperimentService experiments, CancellationToken cancellation) =>
            AfterAsync(experiments.ResumeAsync(id, cancellation), id, experiments)).WithSummary("Releases the paused runs.");
        routes.MapPost("/{id:long}/cancel", (long id, ExperimentService experiments, CancellationToken cancellation) =>
            AfterAsync(experiments.CancelAsync(id, cancellation), id, experiments)).WithSummary("Cancels the runs that have not ended.");
        routes.MapPost("/{id:long}/extend", async (long id, JsonObject stop, ExtensionService extensions, ExperimentService experiments, CancellationToken cancellation) =>
            await AfterAsync(extensions.ExtendExperimentAsync((await experiments.GetAsync(id, cancellation)).OrNotFound($"experiment {id}").Id, stop), id, experiments))
            .WithSummary("Lets the runs that have ended go on under larger stop rules.");
        routes.MapGet("/{id:long}/file", async (long id, ExperimentService experiments, CancellationToken cancellation) =>
            Results.File(Encoding.UTF8.GetBytes((await experiments.GetFileAsync(id, cancellation)).OrNotFound($"experiment {id}")), "application/json", $"experiment-{id}.json"))
            .WithSummary("The experiment file.");
        routes.MapGet("/{id:long}/export", async (long id, RunDownloads downloads, CancellationToken cancellation) =>
            (await downloads.ExperimentAsync(id, cancellation)).OrNotFound($"experiment {id}").ToFile()).WithSummary("The result folder as a zip.");
    }

    private static async Task<Created<CreatedExperiment>> SubmitAsync(HttpRequest request, ExperimentService experiments, CancellationToken cancellation)
    {
        var id = await experiments.SubmitAsync(await ReadFileAsync(request), cancellation);
        return TypedResults.Created($"/api/experiments/{id}", new CreatedExperiment(id));
    }

    private static async Task<ExperimentDetails> GetAsync(long id, ExperimentService experiments, CancellationToken cancellation)
    {
        var experiment = (await experiments.GetAsync(id, cancellation)).OrNotFound($"experiment {id}");
        var runs = await experiments.GetRunsAsync(id, cancellation);

        // The status comes from these very runs, which may have moved on since the first query.
        var status = (experiment with { RunCounts = runs.CountBy(run => run.Status).ToDictionary() }).Status;
        return new ExperimentDetails(id, experiment.Name, experiment.Description, experiment.Tags, experiment.Notes, status, experiment.CreatedAt, runs);
    }

    private static async Task<ExperimentSummary> AfterAsync(Task change, long id, ExperimentService experiments)
    {
        await change;
        return (await experiments.GetAsync(id)).OrNotFound($"experiment {id}");
    }

    private static async Task<string> ReadFileAsync(HttpRequest request)
    {
        request.LimitBody(JsonInput.MostBytes);
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return JsonInput.Decode(body.ToArray());
    }
}
