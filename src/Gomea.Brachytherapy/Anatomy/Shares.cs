namespace Gomea.Brachytherapy.Anatomy;

internal static class Shares
{
    /// <summary>Picks a part in proportion to its size, and tells how far into that part <paramref name="share"/> of the whole lies.</summary>
    /// <param name="sizeUpTo">The running total of the sizes.</param>
    public static (int Index, double Share) Pick(double[] sizeUpTo, double share)
    {
        var target = Math.Min(share * sizeUpTo[^1], Math.BitDecrement(sizeUpTo[^1]));
        var (low, high) = (0, sizeUpTo.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sizeUpTo[middle] > target ? (low, middle) : (middle + 1, high);
        }

        var start = low == 0 ? 0 : sizeUpTo[low - 1];
        return (low, (target - start) / (sizeUpTo[low] - start));
    }
}
