using System.Runtime.ExceptionServices;

namespace Gomea.Optimization.Threading;

/// <summary>
/// The threads of one run. A parallel loop allocates nothing and starts within a microsecond, because idle workers spin
/// briefly before they sleep. One thread owns the team and works in it.
/// </summary>
internal sealed class WorkerTeam : IDisposable
{
    private const int SpinsBeforeSleep = 4000;
    private const int CursorSpacing = 16;

    [ThreadStatic]
    private static int currentWorker;

    private readonly Thread[] threads;
    private readonly object gate = new();

    // For each worker, a cache line apart: the next index of its share in the low half, and the share's end in the high half.
    private readonly long[] cursors;
    private Action<int, int>? body;
    private ExceptionDispatchInfo? failure;
    private int unfinished;
    private int round;
    private int sleepers;
    private volatile bool disposed;

    public WorkerTeam(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        Count = count;
        cursors = new long[(count + 1) * CursorSpacing];
        threads = [.. Enumerable.Range(1, count - 1).Select(worker => new Thread(() => Serve(worker)) { IsBackground = true, Name = "Gomea worker" })];
        Array.ForEach(threads, thread => thread.Start());
    }

    /// <summary>A team of the caller alone. It has no state, so anyone may use it.</summary>
    public static WorkerTeam Single { get; } = new(1);

    public int Count { get; }

    /// <summary>
    /// Calls <paramref name="action"/> with each index below <paramref name="count"/> and the number of the worker that
    /// runs it. Use that number to pick scratch space only: which worker gets an index is not repeatable.
    /// A loop inside a loop runs on its caller's thread.
    /// </summary>
    public void For(int count, Action<int, int> action)
    {
        if (Count == 1 || count <= 1 || body is not null)
        {
            var worker = Count == 1 ? 0 : currentWorker;
            for (var index = 0; index < count; index++)
            {
                action(index, worker);
            }

            return;
        }

        Start(count, action);
        Work(0);
        var wait = default(SpinWait);
        while (Volatile.Read(ref unfinished) != 0)
        {
            wait.SpinOnce(sleep1Threshold: 2000);
        }

        body = null;
        Interlocked.Exchange(ref failure, null)?.Throw();
    }

    public void Dispose()
    {
        disposed = true;
        Wake();
        Array.ForEach(threads, thread => thread.Join());
    }

    private void Start(int count, Action<int, int> action)
    {
        body = action;
        unfinished = count;
        for (var worker = 0; worker < Count; worker++)
        {
            long first = (long)count * worker / Count, end = (long)count * (worker + 1) / Count;
            Volatile.Write(ref cursors[(worker + 1) * CursorSpacing], (end << 32) | first);
        }

        Wake();
    }

    private void Wake()
    {
        Interlocked.Increment(ref round);
        if (Volatile.Read(ref sleepers) > 0)
        {
            lock (gate)
            {
                Monitor.PulseAll(gate);
            }
        }
    }

    // A worker takes its own share first, which keeps data in its cache from loop to loop, and then helps the others.
    private void Work(int worker)
    {
        var done = 0;
        for (var offset = 0; offset < Count; offset++)
        {
            ref var cursor = ref cursors[((worker + offset) % Count + 1) * CursorSpacing];
            for (var claim = Interlocked.Increment(ref cursor) - 1; (uint)claim < claim >> 32; claim = Interlocked.Increment(ref cursor) - 1)
            {
                done++;
                try
                {
                    body!((int)claim, worker);
                }
                catch (Exception exception)
                {
                    Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
                }
            }
        }

        Interlocked.Add(ref unfinished, -done);
    }

    private void Serve(int worker)
    {
        currentWorker = worker;
        var seen = 0;
        while (!disposed)
        {
            for (var spin = 0; spin < SpinsBeforeSleep && Volatile.Read(ref round) == seen; spin++)
            {
                Thread.SpinWait(1);
            }

            if (Volatile.Read(ref round) == seen)
            {
                Sleep(seen);
            }

            seen = Volatile.Read(ref round);
            Work(worker);
        }
    }

    private void Sleep(int seen)
    {
        lock (gate)
        {
            Interlocked.Increment(ref sleepers);
            while (Volatile.Read(ref round) == seen && !disposed)
            {
                Monitor.Wait(gate);
            }

            Interlocked.Decrement(ref sleepers);
        }
    }
}
