using System.Diagnostics;

namespace Gomea.Experiments.Running;

/// <summary>Counts the time spent optimizing, and interrupts a long generation when it has run out.</summary>
/// <param name="limitSeconds">Null for no limit.</param>
internal sealed class RunClock(double? limitSeconds) : IDisposable
{
    private const double SlackSeconds = 0.02;

    private readonly Stopwatch counted = new();
    private CancellationTokenSource? alarm;
    private CancellationToken linkedTo;
    private long alarmSetAt;
    private double secondsAtAlarmSet;
    private double earlierSeconds;

    public double Seconds => earlierSeconds + counted.Elapsed.TotalSeconds;

    public bool HasRunOut => Seconds >= limitSeconds;

    /// <summary>Counts until <see cref="Stop"/>.</summary>
    public void Start() => counted.Start();

    public void Stop() => counted.Stop();

    /// <summary>Stops, at the time of a checkpoint.</summary>
    public void Set(double seconds)
    {
        counted.Reset();
        earlierSeconds = seconds;
    }

    /// <summary>A token that is cancelled with <paramref name="cancellation"/>, or just after the limit if the clock runs from now on.</summary>
    public CancellationToken Deadline(CancellationToken cancellation)
    {
        if (limitSeconds is not { } limit)
        {
            return cancellation;
        }

        // The alarm follows the wall clock, so it is set again once uncounted time has eaten into its slack.
        var uncounted = Stopwatch.GetElapsedTime(alarmSetAt).TotalSeconds - (Seconds - secondsAtAlarmSet);
        if (alarm is null || linkedTo != cancellation || uncounted > SlackSeconds / 2)
        {
            alarm?.Dispose();
            alarm = CancellationTokenSource.CreateLinkedTokenSource(linkedTo = cancellation);
            (alarmSetAt, secondsAtAlarmSet) = (Stopwatch.GetTimestamp(), Seconds);
            alarm.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, limit - Seconds) + SlackSeconds));
        }

        return alarm.Token;
    }

    public void Dispose() => alarm?.Dispose();
}
