namespace Gomea.Optimization.Problems;

/// <summary>An interval for each variable. Variables past the listed intervals share the last one.</summary>
internal sealed class VariableRanges
{
    private readonly (double Low, double High)[] ranges;

    public VariableRanges(params (double Low, double High)[] ranges)
    {
        ArgumentOutOfRangeException.ThrowIfZero(ranges.Length);
        if (ranges.Any(range => !(range.Low <= range.High)))
        {
            throw new ArgumentException("The low end of a range must not lie above its high end.", nameof(ranges));
        }

        this.ranges = ranges;
        IsUnbounded = ranges.All(range => double.IsNegativeInfinity(range.Low) && double.IsPositiveInfinity(range.High));
    }

    public static VariableRanges Unbounded { get; } = new((double.NegativeInfinity, double.PositiveInfinity));

    public bool IsUnbounded { get; }

    public (double Low, double High) this[int variable] => ranges[Math.Min(variable, ranges.Length - 1)];

    public double Clamp(int variable, double value)
    {
        var (low, high) = this[variable];
        return value < low ? low : value > high ? high : value;
    }
}
