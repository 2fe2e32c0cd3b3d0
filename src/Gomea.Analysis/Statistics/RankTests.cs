using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Gomea.Analysis.Statistics;

/// <param name="P">Two-sided.</param>
/// <param name="Effect">The rank-biserial correlation, from -1 to 1; positive where the first sample is the lower.</param>
/// <param name="LeastP">The smallest p-value that samples of these sizes can give.</param>
internal readonly record struct RankTest(double Statistic, double P, double Effect, double LeastP);

/// <param name="Agreement">Kendall's W, from 0 to 1.</param>
internal sealed record FriedmanTest(double Statistic, double P, double Agreement, double[] MeanRanks);

/// <summary>Rank tests, each exact or approximate where SciPy's is by default. Infinity ranks like any other value.</summary>
internal static class RankTests
{
    private const int MostForExactU = 8;
    private const int MostForExactW = 50;
    private const int MostForExactTiedW = 13;

    public static RankTest MannWhitney(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        var (m, n) = (first.Count, second.Count);
        var (ranks, ties) = Rank([.. first, .. second]);
        double pairs = (double)m * n, total = m + n;
        var u = ranks.Take(m).Sum() - m * (m + 1.0) / 2;
        var orders = SpecialFunctions.Binomial(m + n, m);
        var deviation = Math.Sqrt(pairs / 12 * (total + 1 - ties / (total * (total - 1))));
        var p = ties == 0 && Math.Min(m, n) <= MostForExactU
            ? 2 * OrdersWithUpTo((int)Math.Min(u, pairs - u), Math.Min(m, n), Math.Max(m, n)) / orders
            : TwoTails(Math.Abs(u - pairs / 2) - 0.5, deviation);
        return new RankTest(u, Math.Min(1, p), 1 - 2 * u / pairs, Math.Min(1, 2 / orders));
    }

    /// <summary>Wilcoxon's test, which leaves out the pairs that are equal.</summary>
    public static RankTest SignedRank(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        double[] differences = [.. first.Zip(second).Where(pair => pair.First != pair.Second).Select(pair => pair.First - pair.Second)];
        var leastP = Math.Min(1, Math.Pow(2, 1 - first.Count));
        double n = differences.Length, total = n * (n + 1) / 2;
        if (n == 0)
        {
            return new RankTest(0, 1, 0, leastP);
        }

        var (ranks, ties) = Rank([.. differences.Select(Math.Abs)]);
        var positive = ranks.Where((_, index) => differences[index] > 0).Sum();
        var w = Math.Min(positive, total - positive);
        var p = first.Count <= (ties == 0 && n == first.Count ? MostForExactW : MostForExactTiedW)
            ? 2 * ShareOfSignsWithUpTo(w, ranks)
            : TwoTails(total / 2 - w, Math.Sqrt((n * (n + 1) * (2 * n + 1) - ties / 2) / 24));
        return new RankTest(w, Math.Min(1, p), 1 - 2 * positive / total, leastP);
    }

    /// <param name="blocks">For each block, a value of each treatment.</param>
    public static FriedmanTest Friedman(IReadOnlyList<double[]> blocks)
    {
        double n = blocks.Count, k = blocks[0].Length;
        var ranked = blocks.Select(Rank).ToList();
        double[] means = [.. Enumerable.Range(0, blocks[0].Length).Select(treatment => ranked.Average(block => block.Ranks[treatment]))];
        var untied = 1 - ranked.Sum(block => block.Ties) / (n * k * (k * k - 1));
        var statistic = untied > 0 ? 12 * n / (k * (k + 1)) * means.Sum(mean => Math.Pow(mean - (k + 1) / 2, 2)) / untied : 0;
        return new FriedmanTest(statistic, SpecialFunctions.GammaUpperRegularized((k - 1) / 2, statistic / 2), statistic / (n * (k - 1)), means);
    }

    /// <summary>Holm's adjusted p-values, in the order given.</summary>
    public static double[] Holm(IReadOnlyList<double> values)
    {
        var (adjusted, floor) = (new double[values.Count], 0.0);
        foreach (var (place, index) in Enumerable.Range(0, values.Count).OrderBy(index => values[index]).Index())
        {
            adjusted[index] = floor = Math.Clamp((values.Count - place) * values[index], floor, 1);
        }

        return adjusted;
    }

    /// <returns>Mid-ranks from 1, and the sum of t³ - t over the sets of t equal values.</returns>
    private static (double[] Ranks, double Ties) Rank(double[] values)
    {
        var (ranks, ties, below) = (new double[values.Length], 0.0, 0);
        foreach (var equal in Enumerable.Range(0, values.Length).GroupBy(index => values[index]).OrderBy(equal => equal.Key))
        {
            var count = equal.Count();
            foreach (var index in equal)
            {
                ranks[index] = below + (count + 1) / 2.0;
            }

            (ties, below) = (ties + Math.Pow(count, 3) - count, below + count);
        }

        return (ranks, ties);
    }

    private static double TwoTails(double distance, double deviation) => deviation > 0 ? 2 * Normal.CDF(0, 1, -distance / deviation) : 1;

    // The counts of U are the coefficients of the Gaussian binomial: the product over i of (1 - q^(n + i)) / (1 - q^i).
    private static double OrdersWithUpTo(int u, int m, int n)
    {
        var counts = new double[u + 1];
        counts[0] = 1;
        for (var i = 1; i <= m; i++)
        {
            for (var power = u; power >= n + i; power--)
            {
                counts[power] -= counts[power - n - i];
            }

            for (var power = i; power <= u; power++)
            {
                counts[power] += counts[power - i];
            }
        }

        return counts.Sum();
    }

    // Counted in half ranks, which ties give.
    private static double ShareOfSignsWithUpTo(double w, double[] ranks)
    {
        var counts = new double[(int)(2 * w) + 1];
        counts[0] = 1;
        foreach (var halves in ranks.Select(rank => (int)(2 * rank)))
        {
            for (var sum = counts.Length - 1; sum >= halves; sum--)
            {
                counts[sum] += counts[sum - halves];
            }
        }

        return Math.ScaleB(counts.Sum(), -ranks.Length);
    }
}
