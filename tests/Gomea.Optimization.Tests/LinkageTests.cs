using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Tests;

public class LinkageTests
{
    // The five 5S ribosomal RNA sequences of the usual UPGMA example: ((a, b), e) and (c, d).
    private static readonly double[][] Distances = [[0, 17, 21, 31, 23], [17, 0, 30, 34, 21], [21, 30, 0, 28, 39], [31, 34, 28, 0, 43], [23, 21, 39, 43, 0]];

    [Theory]
    [InlineData(1, 5, "0 01 01234 014 1 2 23 3 4")]
    [InlineData(3, 5, "01234 014")]
    [InlineData(1, 2, "0 01 1 2 23 3 4")]
    [InlineData(2, 2, "01 23 4")]
    public void The_tree_is_that_of_average_linkage_within_its_size_bounds(int smallest, int largest, string expected)
    {
        var tree = LinkageModel.Tree(5, (a, b) => Distances[a][b], smallest, largest);
        Assert.Equal(expected, string.Join(' ', tree.Sets.ToArrays().Select(set => string.Concat(set)).Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void A_tree_over_equal_distances_is_complete() => Assert.Equal(99, LinkageModel.Tree(50, (_, _) => 1).Sets.Count);

    [Theory]
    [InlineData(new[] { 0, 1 }, "Variable 2 is in no linkage set")]
    [InlineData(new[] { 0, 1, 1, 2 }, "variable 1 twice")]
    [InlineData(new[] { 0, 1, 3 }, "the variables are 0 to 2")]
    [InlineData(new int[0], "is empty")]
    public void Wrong_custom_sets_are_refused(int[] set, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => LinkageModel.Custom(3, [set])).Message, StringComparison.Ordinal);

    [Fact]
    public void Sets_of_one_colour_share_neither_a_variable_nor_a_subfunction()
    {
        for (var seed = 0UL; seed < 30; seed++)
        {
            var random = new RandomStream(seed);
            var dimension = 5 + random.Next(200);
            int[] Few(int first) => [.. Enumerable.Range(0, random.Next(4)).Select(_ => random.Next(dimension)).Append(first).Distinct()];
            var subfunctions = IndexSets.From(Enumerable.Range(0, dimension / 2).Select(Few));
            var problem = new SubfunctionProblem<ScalarKernel>(dimension, 1, new VariableRanges((0, 1)), subfunctions, new ScalarKernel(subfunctions, (_, x) => x[0]));
            var schedule = new MixingSchedule(problem, LinkageModel.Custom(dimension, Enumerable.Range(0, dimension).Select(Few)));
            var scheduled = 0;
            for (var colour = 0; colour < schedule.ColourCount; colour++)
            {
                var (first, count) = schedule.BatchesOf(colour);
                var sets = Enumerable.Range(first, count).Select(schedule.SetsOf).SelectMany(batch => Enumerable.Range(batch.First, batch.Count))
                    .Select(set => schedule.Sets[set].ToArray()).ToArray();
                Assert.Distinct(sets.SelectMany(set => set));
                Assert.All(subfunctions.ToArrays(), read => Assert.InRange(sets.Count(set => set.Intersect(read).Any()), 0, 1));
                scheduled += sets.Length;
            }

            Assert.Equal(dimension, scheduled);
        }
    }
}
