using System.Threading.Channels;

namespace Gomea.Experiments.Work;

/// <summary>Gives out the queued rows, oldest first, within the one process that owns the database.</summary>
internal sealed class DatabaseRunQueue(RunLedger ledger) : IRunQueue
{
    private readonly Channel<bool> news = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    public Task RecoverAsync() => ledger.RecoverAsync();

    public void Notify() => news.Writer.TryWrite(true);

    public async Task<RunClaim> TakeAsync(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (await ledger.ClaimNextAsync() is { } claim)
            {
                // There may be more, for another worker.
                Notify();
                return claim;
            }

            await news.Reader.ReadAsync(cancellation);
        }
    }
}
