namespace Gomea.Experiments.Work;

/// <summary>Hands queued runs to workers. The runs' rows are the truth; a queue only decides who gets which, and when.</summary>
internal interface IRunQueue
{
    /// <summary>Puts back the runs whose worker died.</summary>
    Task RecoverAsync();

    /// <summary>Says that runs have become queued.</summary>
    void Notify();

    /// <summary>Waits for a run, and starts a new attempt at it.</summary>
    Task<RunClaim> TakeAsync(CancellationToken cancellation);
}
