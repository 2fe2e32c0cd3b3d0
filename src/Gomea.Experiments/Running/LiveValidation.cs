using System.Diagnostics;
using System.Threading.Channels;

namespace Gomea.Experiments.Running;

/// <summary>Measures a run's newest front for its watchers, off the run's thread and in a small share of the time. No history or result holds it.</summary>
internal sealed class LiveValidation : IDisposable
{
    public const int MostPoints = 40;

    // Beyond an allowance for the first front, measuring takes one part in this many of one thread's time.
    private const int TimePerWork = 25;
    private static readonly TimeSpan Allowance = TimeSpan.FromMilliseconds(300);

    private readonly FrontGauge gauge;
    private readonly CancellationTokenSource ending = new();
    private readonly Channel<Reading[]> newest = Channel.CreateBounded<Reading[]>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
    private Reading[] offered = [];

    /// <param name="announce">Hears of each measured front, on a thread of the pool.</param>
    public LiveValidation(FrontGauge gauge, Action<ValidatedFront> announce)
    {
        this.gauge = gauge;
        var token = ending.Token;

        // A fault ends the measuring and nothing else. The run meets it again when it measures its final front.
        _ = Task.Run(() => MeasureAsync(announce, token), token);
    }

    /// <summary>Call it between two steps. A point that has stayed on the front is not measured again.</summary>
    public void Offer(IReadOnlyList<double[]> front)
    {
        var points = EvenSample.OfFront(front, MostPoints).ToLookup(point => Array.Find(offered, reading => reading.Point.SequenceEqual(point)));
        double[][] fresh = [.. points[null]];
        var taken = fresh.Zip(gauge.Take(fresh), (point, measure) => measure is null ? null : new Reading(point, new Lazy<double>(measure)));
        offered = [.. points.Select(group => group.Key).Concat(taken).OfType<Reading>()];
        if (fresh.Length > 0 && offered.Length > 0)
        {
            newest.Writer.TryWrite(offered);
        }
    }

    public void Dispose()
    {
        if (newest.Writer.TryComplete())
        {
            ending.Cancel();
            ending.Dispose();
        }
    }

    private async Task MeasureAsync(Action<ValidatedFront> announce, CancellationToken token)
    {
        var (age, work) = (Stopwatch.StartNew(), new Stopwatch());
        await foreach (var readings in newest.Reader.ReadAllAsync(token))
        {
            work.Start();
            var values = Array.ConvertAll(readings, reading =>
            {
                token.ThrowIfCancellationRequested();
                return reading.Value.Value;
            });
            work.Stop();
            announce(new ValidatedFront(gauge.Measure, gauge.IsEstimate, Array.ConvertAll(readings, reading => reading.Point), values));
            var rest = (work.Elapsed - Allowance) * TimePerWork - age.Elapsed;
            await Task.Delay(rest > TimeSpan.Zero ? rest : TimeSpan.Zero, token);
        }
    }

    private sealed record Reading(double[] Point, Lazy<double> Value);
}
