namespace Gomea.Optimization.Problems;

/// <summary>The bounds and the initial range of a user's own problem.</summary>
internal sealed record SearchRanges(VariableRanges Bounds, VariableRanges Initial)
{
    private const double OpenReach = 10;

    /// <param name="narrower">Further bounds of single variables.</param>
    public static SearchRanges Of(
        int dimension,
        IReadOnlyList<(double Low, double High)>? bounds,
        IReadOnlyList<(double Low, double High)>? initial,
        IReadOnlyDictionary<int, (double Low, double High)>? narrower = null)
    {
        var (given, start) = (Listed("bounds", bounds, dimension) ?? VariableRanges.Unbounded, Listed("initialRange", initial, dimension));
        var count = narrower?.Count > 0 ? dimension : Math.Max(1, Math.Max(bounds?.Count ?? 0, initial?.Count ?? 0));
        var (limits, starts) = (new (double, double)[count], new (double, double)[count]);
        for (var variable = 0; variable < count; variable++)
        {
            var (low, high) = narrower?.TryGetValue(variable, out var stated) == true ? Overlap(given[variable], stated) : given[variable];
            var wanted = start?[variable] ?? Default(low, high);
            (limits[variable], starts[variable]) = ((low, high), Overlap(wanted, (low, high)));
            if (low > high)
            {
                throw new InputException($"'bounds' and the constraints leave no value for x[{variable}].");
            }

            if (starts[variable] is var (from, to) && ((from >= to && low < high) || from > to || !double.IsFinite(to - from)))
            {
                throw new InputException(FormattableString.Invariant(
                    $"The initial range of x[{variable}], [{wanted.Low}, {wanted.High}], must have a finite width and reach into its bounds, [{low}, {high}]. Set 'initialRange'."));
            }
        }

        return new SearchRanges(new VariableRanges(limits), new VariableRanges(starts));
    }

    private static VariableRanges? Listed(string key, IReadOnlyList<(double Low, double High)>? ranges, int dimension) => ranges is null or [] ? null
        : ranges.Count <= dimension ? new VariableRanges([.. ranges])
        : throw new InputException($"'{key}' has {ranges.Count} pairs, but there are {dimension} variables.");

    private static (double Low, double High) Overlap((double Low, double High) first, (double Low, double High) second) =>
        (Math.Max(first.Low, second.Low), Math.Min(first.High, second.High));

    private static (double Low, double High) Default(double low, double high) => (
        double.IsFinite(low) ? low : Math.Min(-OpenReach, high - OpenReach),
        double.IsFinite(high) ? high : Math.Max(OpenReach, low + OpenReach));
}
