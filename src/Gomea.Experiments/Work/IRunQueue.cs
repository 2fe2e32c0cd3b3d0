using Gomea.Experiments.Store;
using Microsoft.Extensions.Hosting;

namespace Gomea.Experiments.Work;

/// <summary>Hands queued runs to workers. The runs' rows are the truth; a queue only decides who gets which, and when.</summary>
internal interface IRunQueue : IHostedService
{
    /// <summary>Says that runs have become queued, or changed places.</summary>
    void Notify();

    /// <summary>The workers, with those that have lately fallen silent.</summary>
    Task<IReadOnlyList<(WorkerRow Worker, bool IsAlive)>> WorkersAsync(CancellationToken cancellation);
}
