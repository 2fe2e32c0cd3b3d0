using CsCheck;
using Gomea.Analysis.Statistics;

namespace Gomea.Analysis.Tests;

/// <summary>The expected numbers are those of SciPy 1.10.1 and its NumPy.</summary>
public sealed class RankTestTests
{
    private const double Inf = double.PositiveInfinity;

    // scipy.stats.mannwhitneyu with its defaults: exact, then with ties, with nine and ten values, exact again, and with failed runs.
    [Theory]
    [InlineData(new double[] { 19, 22, 16, 29, 24 }, new double[] { 20, 11, 17, 12 }, 17, 0.1111111111111111)]
    [InlineData(new double[] { 1, 2, 3 }, new double[] { 4, 5, 6 }, 0, 0.1)]
    [InlineData(new double[] { 1 }, new double[] { 2 }, 0, 1)]
    [InlineData(new double[] { 1, 2, 2, 3, 5 }, new double[] { 2, 3, 3, 6, 7, 7 }, 6, 0.1130499788563229)]
    [InlineData(new[] { 3, 1, 4, 1.5, 9, 2.6, 5, 3.5, 8 }, new[] { 9.7, 9.3, 2.3, 8.4, 6.2, 6.4, 3.3, 8.3, 27, 9.5 }, 18, 0.030486156935263346)]
    [InlineData(new[] { 0.5, 7.5, 2.5 }, new double[] { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20 }, 9, 0.05985319028797289)]
    [InlineData(new[] { 10, 20, Inf, Inf }, new[] { Inf, Inf, Inf, 30, Inf }, 6, 0.3083693358615207)]
    public void Mann_Whitney_matches_SciPy(double[] first, double[] second, double u, double p)
    {
        var test = RankTests.MannWhitney(first, second);

        Assert.Equal(u, test.Statistic);
        Assert.Equal(p, test.P, 1e-12);
    }

    // scipy.stats.wilcoxon: three exact; two with ties from permutation_test over all signs; the last with method="approx".
    [Theory]
    [InlineData(new double[] { 6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75 }, 24, 0.041259765625)]
    [InlineData(new double[] { 1, 2, 3 }, 0, 0.25)]
    [InlineData(new double[] { 1, -2, 3, 4, 5 }, 2, 0.1875)]
    [InlineData(new double[] { 1, 1, -1, 2, 2, 3, 0, 4 }, 2, 0.0625)]
    [InlineData(new double[] { 2, 2, 2, 2, 2, 2 }, 0, 0.03125)]
    [InlineData(new double[] { 1, 1, -1, 2, 2, 3, 0, 4, -4, 5, 5, 6, -2, 7, 3, 0 }, 16.5, 0.02344517693294926)]
    public void The_signed_rank_test_matches_SciPy(double[] differences, double w, double p)
    {
        var test = RankTests.SignedRank(differences, new double[differences.Length]);

        Assert.Equal(w, test.Statistic);
        Assert.Equal(p, test.P, 1e-12);
    }

    [Fact]
    public void Sixty_pairs_match_SciPy_too() =>
        Assert.Equal(0.03590012321587811, RankTests.SignedRank([.. Enumerable.Range(1, 60).Select(i => i % 3 == 0 ? -i : (double)i)], new double[60]).P, 1e-12);

    [Fact]
    public void Friedman_matches_SciPy_with_and_without_ties()
    {
        var plain = RankTests.Friedman([[1, 2, 3], [2, 1, 3], [1, 3, 2], [1, 2, 3]]);
        var tied = RankTests.Friedman([[1, 1, 3, 4], [2, 2, 2, 5], [1, 3, 2, 2], [7, 8, 9, 9], [1, 5, 5, Inf]]);

        Assert.Equal([1.25, 2, 2.75], plain.MeanRanks);
        Assert.Equal(4.5 / 8, plain.Agreement, 1e-12);
        Assert.Equal(0.10539922456186433, plain.P, 1e-12);
        Assert.Equal(9.642857142857137, tied.Statistic, 1e-12);
        Assert.Equal(0.021859172940990507, tied.P, 1e-12);
    }

    [Fact]
    public void Runs_that_all_failed_show_no_difference()
    {
        double[] failed = [Inf, Inf, Inf];

        Assert.Equal((1, 1, 1), (RankTests.MannWhitney(failed, failed).P, RankTests.SignedRank(failed, failed).P, RankTests.Friedman([failed, failed]).P));
    }

    [Fact]
    public void Holm_multiplies_by_the_tests_left_and_never_falls() =>
        Assert.Equal([0.04, 0.09, 0.09, 0.025, 0.9], RankTests.Holm([0.01, 0.04, 0.03, 0.005, 0.9]).Select(p => Math.Round(p, 12)));

    [Fact]
    public void Quantiles_match_NumPy_and_keep_infinity()
    {
        var spread = Quantiles.SpreadOf([3, 1, 4, 1, 5, 9, 2, 6]);

        Assert.Equal((1, 3.5, 6.9), (spread.Low, spread.Median, Math.Round(spread.High, 12)));
        Assert.Equal(new Box(1, 1.75, 3.5, 5.25, 6), Quantiles.BoxOf([3, 1, 4, 1, 5, 90, 2, 6, Inf]));
        Assert.Equal((2, Inf), (Quantiles.Median([1, 2, Inf]), Quantiles.Median([1, Inf])));
    }

    [Fact]
    public void Swapping_the_samples_keeps_p_and_turns_the_effect()
    {
        var sample = Gen.Int[0, 30].Select(value => (double)value).Array[1, 14];
        Gen.Select(sample, sample).Sample(
            (first, second) =>
            {
                var pairs = Math.Min(first.Length, second.Length);
                foreach (var test in new Func<double[], double[], RankTest>[] { RankTests.MannWhitney, (a, b) => RankTests.SignedRank(a[..pairs], b[..pairs]) })
                {
                    var (there, back) = (test(first, second), test(second, first));
                    Assert.InRange(there.P, double.Epsilon, 1);
                    Assert.Equal(there.P, back.P, 1e-12);
                    Assert.Equal(there.Effect, -back.Effect, 1e-12);
                }
            },
            seed: "0N0XIzNsQ0O2",
            iter: 200);
    }
}
