using Gomea.Experiments.Services;

namespace Gomea.Dashboard.Api;

internal static class WorkerRoutes
{
    public static void Map(RouteGroupBuilder routes)
    {
        routes.MapGet("/workers", (WorkerService workers, CancellationToken cancellation) => workers.ListAsync(cancellation)).WithSummary("The workers, and what each runs.");
        routes.MapGet("/queue", (WorkerService workers, CancellationToken cancellation) => workers.QueueAsync(cancellation))
            .WithSummary("The experiments with queued runs, in order, and why each waits.");
        routes.MapPost("/queue/{experimentId:long}/first", (long experimentId, WorkerService workers) => MoveAsync(workers, experimentId, toFront: true))
            .WithSummary("Puts an experiment's runs at the front of the queue.");
        routes.MapPost("/queue/{experimentId:long}/last", (long experimentId, WorkerService workers) => MoveAsync(workers, experimentId, toFront: false))
            .WithSummary("Puts an experiment's runs at the end of the queue.");
    }

    private static async Task<IReadOnlyList<QueueEntry>> MoveAsync(WorkerService workers, long experimentId, bool toFront) =>
        await workers.MoveAsync(experimentId, toFront) ? await workers.QueueAsync() : throw ApiHosting.NotFound($"experiment {experimentId} with unfinished runs");
}
