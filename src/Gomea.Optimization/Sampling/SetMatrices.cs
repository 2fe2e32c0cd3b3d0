using Gomea.Optimization.Linkage;

namespace Gomea.Optimization.Sampling;

/// <summary>A <see cref="Triangle"/> for each linkage set of some sizes, in one array.</summary>
internal sealed class SetMatrices
{
    private readonly int[] starts;
    private readonly double[] entries;

    public SetMatrices(MixingSchedule schedule, Func<int, bool> isKeptFor)
    {
        // A univariate model may have millions of sets, so without matrices there is no index either.
        starts = new int[schedule.LargestSet > 1 || isKeptFor(1) ? schedule.Sets.Count + 1 : 1];
        for (var set = 0; set < starts.Length - 1; set++)
        {
            var size = schedule.Sets.SizeOf(set);
            starts[set + 1] = checked(starts[set] + (isKeptFor(size) ? Triangle.Length(size) : 0));
        }

        entries = new double[starts[^1]];
    }

    public bool IsEmpty => entries.Length == 0;

    public Span<double> this[int set] => entries.AsSpan(starts[set], starts[set + 1] - starts[set]);
}
