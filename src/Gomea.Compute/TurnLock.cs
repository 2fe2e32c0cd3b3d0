namespace Gomea.Compute;

/// <summary>A lock that serves threads in the order in which they came, so that a busy one cannot starve the others.</summary>
internal sealed class TurnLock
{
    private readonly object gate = new();
    private long issued;
    private long served;

    public Turn Take()
    {
        lock (gate)
        {
            for (var ticket = issued++; ticket != served;)
            {
                Monitor.Wait(gate);
            }
        }

        return new Turn(this);
    }

    internal readonly struct Turn(TurnLock owner) : IDisposable
    {
        public void Dispose()
        {
            lock (owner.gate)
            {
                owner.served++;
                Monitor.PulseAll(owner.gate);
            }
        }
    }
}
