using System.Text.Json.Nodes;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;

namespace Gomea.Dashboard.Api;

internal static class RunRoutes
{
    public static void Map(RouteGroupBuilder routes)
    {
        routes.MapGet("/", ([AsParameters] ListParameters list, long? experiment, string? problem, string? algorithm, ExperimentService experiments, CancellationToken cancellation) =>
            experiments.ListRunsAsync(list.Fill(new RunQuery { ExperimentId = experiment, Problem = problem, Algorithm = algorithm, Order = list.OrderAs<RunOrder>() }), cancellation))
            .WithSummary("Lists runs.");
        routes.MapGet("/export", async (long[] ids, RunDownloads downloads, CancellationToken cancellation) =>
            (await downloads.RunsAsync(ids, cancellation)).OrNotFound("such run").ToFile()).WithSummary("A result folder of some runs, as a zip.");
        routes.MapGet("/{id:long}", GetAsync).WithSummary("A run's summary.");
        routes.MapDelete("/{id:long}", async (long id, ExperimentService experiments, CancellationToken cancellation) =>
            await experiments.DeleteRunsAsync([id], cancellation) ? TypedResults.NoContent() : throw ApiHosting.NotFound($"run {id}")).WithSummary("Deletes a run.");
        routes.MapPost("/{id:long}/pause", (long id, ExperimentService experiments, CancellationToken cancellation) =>
            AfterAsync(experiments.PauseRunAsync(id, cancellation), id, experiments)).WithSummary("Pauses a run.");
        routes.MapPost("/{id:long}/resume", (long id, ExperimentService experiments, CancellationToken cancellation) =>
            AfterAsync(experiments.ResumeRunAsync(id, cancellation), id, experiments)).WithSummary("Resumes a run.");
        routes.MapPost("/{id:long}/cancel", (long id, ExperimentService experiments, CancellationToken cancellation) =>
            AfterAsync(experiments.CancelRunAsync(id, cancellation), id, experiments)).WithSummary("Cancels a run.");
        routes.MapPost("/{id:long}/extend", async (long id, JsonObject stop, ExtensionService extensions, ExperimentService experiments, CancellationToken cancellation) =>
            await AfterAsync(extensions.ExtendRunAsync((await GetAsync(id, experiments, cancellation)).Id, stop), id, experiments))
            .WithSummary("Lets a run that has ended go on under larger stop rules.");
        routes.MapGet("/{id:long}/history", async (long id, bool? fronts, ExperimentService experiments, RunResults results, CancellationToken cancellation) =>
        {
            await GetAsync(id, experiments, cancellation);
            return await results.GetHistoryAsync(id, fronts ?? false, cancellation);
        }).WithSummary("A run's thinned history, with its earlier fronts on request.");
        routes.MapGet("/{id:long}/front", async (long id, RunResults results, CancellationToken cancellation) =>
            (await results.GetFrontAsync(id, cancellation)).OrNotFound($"result of run {id}")).WithSummary("The objectives and measures of a run's solutions.");
        routes.MapGet("/{id:long}/files/{name}", async (long id, string name, RunDownloads downloads, CancellationToken cancellation) =>
            (await downloads.TableAsync(id, name, cancellation)).OrNotFound($"such file of run {id}").ToFile()).WithSummary("history.csv, front.csv or solutions.csv.");
        routes.MapGet("/{id:long}/solutions/{row}/{kind}", async (long id, string row, string kind, ExperimentService experiments, RunDownloads downloads, CancellationToken cancellation) =>
        {
            await GetAsync(id, experiments, cancellation);
            return (await downloads.SolutionAsync(id, SolutionExport.ParseRow(row), kind, cancellation)).ToFile();
        }).WithSummary("One solution as a file, as from gomea export.");
    }

    private static async Task<RunSummary> AfterAsync(Task change, long id, ExperimentService experiments)
    {
        await change;
        return await GetAsync(id, experiments, default);
    }

    private static async Task<RunSummary> GetAsync(long id, ExperimentService experiments, CancellationToken cancellation) =>
        (await experiments.GetRunAsync(id, cancellation)).OrNotFound($"run {id}");
}
