using System.Diagnostics;
using System.Globalization;
using Gomea.Experiments.Data;

namespace Gomea.Experiments.Resuming;

/// <summary>
/// The checkpoints of one run: when the next is due, and the newest two. Their names sort by attempt and then by age, and
/// an attempt touches none of a later one.
/// </summary>
/// <param name="prefix">Ends in a slash.</param>
internal sealed class Checkpoints(IBlobStore blobs, string prefix, int attempt)
{
    // The first ones come sooner, so that a run gets on even where its workers keep dying.
    private const double FirstSeconds = 3;
    private const double UsualSeconds = 15;

    // Saving takes at most about a fiftieth of the time. Before the first save, that is judged from the memory in use.
    private const int RestPerSave = 50;
    private const double GuessedBytesPerSecond = 1e9;

    private long savedAt = Stopwatch.GetTimestamp();
    private double usualWait = FirstSeconds;
    private TimeSpan? lastSave;
    private string? whole;
    private int written;

    /// <summary>Null to let the run choose.</summary>
    public TimeSpan? Interval { get; init; }

    /// <summary>Whether this attempt has saved one.</summary>
    public bool HasWritten => lastSave is not null;

    public bool IsDue => Stopwatch.GetElapsedTime(savedAt) is var waited && (Interval is { } interval
        ? waited >= interval
        : waited.TotalSeconds >= usualWait && waited >= RestPerSave * (lastSave ?? TimeSpan.FromSeconds(GC.GetTotalMemory(false) / GuessedBytesPerSecond)));

    /// <summary>Offers the checkpoints, newest first, until <paramref name="resume"/> takes one.</summary>
    public void Read(Func<Stream, bool> resume)
    {
        var names = Names();

        // An attempt that is taken up again numbers on.
        written = names is [.., var newest] && int.TryParse(newest.Split('-')[^1], CultureInfo.InvariantCulture, out var number) ? number : 0;
        foreach (var name in names.Reverse())
        {
            using var stream = blobs.Open(prefix + name);
            if (stream is not null && resume(stream))
            {
                (whole, savedAt) = (name, Stopwatch.GetTimestamp());
                return;
            }
        }
    }

    /// <summary>Adds a checkpoint. Only once it is whole do the others go, but for the one before.</summary>
    public void Write(Action<Stream> save)
    {
        var (name, began) = (NameOf(++written), Stopwatch.GetTimestamp());
        try
        {
            blobs.Write(prefix + name, save);
            (var before, whole) = (whole, name);
            DeleteAllBut(before, name);
            lastSave = Stopwatch.GetElapsedTime(began);
        }
        finally
        {
            (savedAt, usualWait) = (Stopwatch.GetTimestamp(), Math.Min(2 * usualWait, UsualSeconds));
        }
    }

    /// <summary>For a run that has ended. An extension goes on from the checkpoint that stays.</summary>
    public void KeepLast()
    {
        if (whole is not null)
        {
            DeleteAllBut(whole);
        }
    }

    public void Clear()
    {
        if (whole is not null)
        {
            DeleteAllBut();
        }
    }

    private string NameOf(int number) => FormattableString.Invariant($"{attempt:D6}-{number:D9}");

    private string[] Names() =>
        [.. blobs.List(prefix).Select(entry => entry.Name).Where(name => string.CompareOrdinal(name, NameOf(999_999_999)) <= 0).Order(StringComparer.Ordinal)];

    private void DeleteAllBut(params string?[] kept)
    {
        foreach (var name in Names().Except(kept))
        {
            blobs.Delete(prefix + name);
        }
    }
}
