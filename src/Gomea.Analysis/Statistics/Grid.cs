namespace Gomea.Analysis.Statistics;

/// <summary>The places at which to sample step functions. Every step keeps its height, and moves by less than one cell.</summary>
internal static class Grid
{
    /// <summary>All places where they are few; otherwise the first, and the last in each of <paramref name="cells"/> equal cells.</summary>
    public static double[] Over(IEnumerable<double> places, int cells, bool logarithmic)
    {
        var all = places.Where(place => double.IsFinite(place) && (place > 0 || !logarithmic)).ToHashSet().ToArray();
        Array.Sort(all);
        if (all.Length <= cells)
        {
            return all;
        }

        double Scaled(double place) => logarithmic ? Math.Log(place) : place;
        var (start, width) = (Scaled(all[0]), (Scaled(all[^1]) - Scaled(all[0])) / cells);
        int CellOf(int index) => (int)((Scaled(all[index]) - start) / width);
        return [.. all.Where((_, index) => index == 0 || index == all.Length - 1 || CellOf(index) != CellOf(index + 1))];
    }
}
