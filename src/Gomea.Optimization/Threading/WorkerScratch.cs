using System.Diagnostics.CodeAnalysis;

namespace Gomea.Optimization.Threading;

/// <summary>An array for each worker of a team. What it holds must not matter from one generation to the next.</summary>
internal sealed class WorkerScratch<T> : IRestorable
{
    private readonly WorkerTeam workers;
    private readonly int length;

    [Unsaved]
    private T[][] arrays;

    public WorkerScratch(WorkerTeam workers, int length)
    {
        (this.workers, this.length) = (workers, length);
        Restored();
    }

    public ReadOnlySpan<T[]> All => arrays;

    public T[] this[int worker] => arrays[worker];

    [MemberNotNull(nameof(arrays))]
    public void Restored() => arrays = [.. Enumerable.Range(0, workers.Count).Select(_ => new T[length])];
}
