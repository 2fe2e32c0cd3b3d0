namespace Gomea.Experiments.Studies;

/// <summary>Searches the population size of the lowest cost (dissertation 3.5.3): it doubles until the cost rises, then halves the bracket around the best.</summary>
internal static class PopulationBisection
{
    /// <param name="tried">The sizes so far, rising, with their costs; infinite where no run succeeded.</param>
    /// <returns>Null when the search has ended.</returns>
    public static int? Next(IReadOnlyList<(int Size, double Cost)> tried, int limit, double tolerance)
    {
        var place = Enumerable.Range(0, tried.Count).MinBy(index => tried[index].Cost);
        var (best, isSolved, largest) = (tried[place].Size, double.IsFinite(tried[place].Cost), tried[^1].Size);
        if ((!isSolved || best == largest) && largest < limit)
        {
            return (int)Math.Min(2L * largest, limit);
        }

        (int Low, int High)[] sides = [(tried[Math.Max(0, place - 1)].Size, best), (best, tried[Math.Min(tried.Count - 1, place + 1)].Size)];
        return sides.Where(side => isSolved && side.High - side.Low > Math.Max(1, tolerance * best))
            .OrderByDescending(side => (double)side.High / side.Low)
            .Select(side => (int?)Math.Clamp((int)Math.Round(Math.Sqrt((double)side.Low * side.High)), side.Low + 1, side.High - 1))
            .FirstOrDefault();
    }
}
