using Gomea.Experiments.Results;
using Gomea.Experiments.Store;

namespace Gomea.Experiments.Work;

/// <summary>A worker's hold on one attempt at a run, through which it hears what users ask.</summary>
internal sealed class RunClaim(RunSummary run, int attempt)
{
    private readonly TaskCompletionSource cancelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool shouldPause;
    private volatile bool isDeleted;

    public RunSummary Run { get; } = run;

    public int Attempt { get; } = attempt;

    public bool ShouldPause => shouldPause;

    public bool IsDeleted => isDeleted;

    /// <summary>Completes when the run is cancelled or deleted.</summary>
    public Task Cancelled => cancelled.Task;

    public void Follow(RunRow row)
    {
        shouldPause = row.Request == RunRequest.Pause;
        if (row.Request == RunRequest.Cancel || row.Status == RunStatus.Cancelled)
        {
            cancelled.TrySetResult();
        }
    }

    public void Delete()
    {
        isDeleted = true;
        cancelled.TrySetResult();
    }
}
