using Gomea.Optimization.Linkage;

namespace Gomea.Optimization.Problems;

/// <summary>
/// One trial for each of some linkage sets in each active solution. The sets share no subfunction.
/// Every buffer is rows of <see cref="Stride"/> slots, and is reused from batch to batch.
/// </summary>
internal sealed class TrialBatch(MixingSchedule schedule, int stride, int totalCount, SlotSet active)
{
    public MixingSchedule Schedule { get; } = schedule;

    public int Stride { get; } = stride;

    /// <summary>The solutions that take part. The variables of the others are unchanged, and their outcomes are ignored.</summary>
    public SlotSet Active { get; } = active;

    /// <summary>The batch holds the schedule's sets from this one on.</summary>
    public int FirstSet { get; set; }

    public int SetCount { get; set; }

    /// <summary>The number of variables in each of the batch's sets.</summary>
    public int SetSize => Schedule.Sets.SizeOf(FirstSet);

    /// <summary>The variables of all the batch's sets, in order.</summary>
    public ReadOnlySpan<int> AllVariables => Schedule.Sets.Items.AsSpan(Schedule.Sets.Starts[FirstSet], SetCount * SetSize);

    /// <summary>The values before the trial: a row for each variable of each set, in order.</summary>
    public double[] Previous { get; } = new double[schedule.MostBatchVariables * stride];

    /// <summary>Written by <see cref="Population.Try"/>: for each set, a row for each total.</summary>
    public double[] Outcomes { get; } = new double[schedule.MostBatchSets * totalCount * stride];

    /// <summary>The decisions: a row for each set, with all bits set where the trial stays.</summary>
    public long[] Kept { get; } = new long[schedule.MostBatchSets * stride];

    /// <summary>Where the sampler draws again for values outside the bounds.</summary>
    public double[]? Redrawn { get; set; }

    /// <summary>The problem's own scratch space, which lasts from <see cref="Population.Try"/> to <see cref="Population.Keep"/>.</summary>
    public object? Scratch { get; set; }

    /// <summary>The variables of the batch's <paramref name="set"/>-th set.</summary>
    public ReadOnlySpan<int> VariablesOf(int set) => Schedule.Sets[FirstSet + set];

    /// <summary>The subfunctions that read a variable of the batch's <paramref name="set"/>-th set.</summary>
    public ReadOnlySpan<int> SubfunctionsOf(int set) => Schedule.Touched[FirstSet + set];

    /// <summary>The rows of <see cref="Previous"/> for one set.</summary>
    public Span<double> PreviousOf(int set)
    {
        var starts = Schedule.Sets.Starts;
        return Previous.AsSpan((starts[FirstSet + set] - starts[FirstSet]) * Stride, Schedule.Sets.SizeOf(FirstSet + set) * Stride);
    }

    /// <summary>The rows of <see cref="Outcomes"/> for one set.</summary>
    public Span<double> OutcomesOf(int set) => Outcomes.AsSpan(set * totalCount * Stride, totalCount * Stride);

    public bool IsKept(int set, int slot) => Kept[set * Stride + slot] != 0;
}
