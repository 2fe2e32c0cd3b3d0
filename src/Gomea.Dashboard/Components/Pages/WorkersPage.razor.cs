using Gomea.Experiments.Results;
using Gomea.Experiments.Services;

namespace Gomea.Dashboard.Components.Pages;

public sealed partial class WorkersPage
{
    private IReadOnlyList<WorkerSummary>? workers;
    private IReadOnlyList<QueueEntry>? queue;

    protected override TimeSpan Interval => TimeSpan.FromSeconds(1);

    protected override async Task LoadAsync(CancellationToken token) => (workers, queue) = (await Workers.ListAsync(token), await Workers.QueueAsync(token));

    private static RunStatus TintOf(WorkerState state) => state switch
    {
        WorkerState.Busy => RunStatus.Running,
        WorkerState.Held => RunStatus.Paused,
        WorkerState.Lost => RunStatus.Failed,
        _ => RunStatus.Queued,
    };

    private async Task MoveAsync(QueueEntry entry, bool toFront)
    {
        await Workers.MoveAsync(entry.ExperimentId, toFront);
        queue = await Workers.QueueAsync();
    }
}
