using System.Threading.Channels;

namespace Gomea.Experiments.Work;

/// <summary>Wakes one waiting loop. Rings that nobody has heard yet count as one.</summary>
internal sealed class Doorbell
{
    private readonly Channel<bool> rings = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    public void Ring() => rings.Writer.TryWrite(true);

    /// <summary>True at a ring; false after the time, or on cancellation.</summary>
    public async Task<bool> WaitAsync(TimeSpan most, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(most);
        Task ring = rings.Reader.ReadAsync(patience.Token).AsTask();
        await ring.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ring.IsCompletedSuccessfully;
    }
}
