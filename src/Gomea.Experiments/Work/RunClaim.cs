using Gomea.Experiments.Results;
using Gomea.Experiments.Store;

namespace Gomea.Experiments.Work;

/// <summary>A worker's hold on one attempt at a run, through which it hears what users ask.</summary>
internal sealed class RunClaim(RunSummary run, int attempt)
{
    private readonly TaskCompletionSource interrupted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile RunRequest request;
    private volatile bool isStale;

    public RunSummary Run { get; } = run;

    public int Attempt { get; } = attempt;

    public bool ShouldPause => request == RunRequest.Pause;

    public bool IsCancelled => request == RunRequest.Cancel;

    /// <summary>The run was deleted, or is no longer this attempt's.</summary>
    public bool IsStale => isStale;

    /// <summary>Whether it was deleted through this process.</summary>
    public bool IsDeleted { get; set; }

    /// <summary>Completes when the run is cancelled or the attempt is stale.</summary>
    public Task Interrupted => interrupted.Task;

    /// <param name="row">Null if the attempt has none any more.</param>
    public void Follow(RunRow? row)
    {
        if (row is { Status: RunStatus.Running } && row.Attempt == Attempt)
        {
            request = row.Request;
        }
        else
        {
            isStale = true;
        }

        if (IsStale || IsCancelled)
        {
            interrupted.TrySetResult();
        }
    }
}
