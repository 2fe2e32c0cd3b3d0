using Gomea.Analysis.Statistics;

namespace Gomea.Analysis.Tests;

public sealed class AttainmentTests
{
    [Fact]
    public void Surfaces_equal_those_of_moocore()
    {
        var runs = NumberTable.Read("benchmarks/moocore/input1.dat").Chunk(10).ToArray();
        var expected = NumberTable.Read("benchmarks/moocore/dat1_eaf.txt");

        var found = Enumerable.Range(1, 10).SelectMany(level => Attainment.Surface(runs, level).Select(corner => (double[])[.. corner, 10 * level])).ToList();

        Assert.Equal(expected.Length, found.Count);
        Assert.All(expected.SelectMany(row => row).Zip(found.SelectMany(row => row)), pair => Assert.Equal(pair.First, pair.Second, 1e-13));
    }

    [Fact]
    public void Surfaces_and_differences_agree_with_counting_on_a_grid_full_of_ties()
    {
        var random = new Random(7);
        for (var round = 0; round < 40; round++)
        {
            double[][][] Runs() => [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => Enumerable.Range(0, random.Next(5)).Select(_ => new double[] { random.Next(6), random.Next(6) }).ToArray())];
            var (first, second) = (Runs(), Runs());
            var cells = Attainment.Difference(first, second, [7, 7], 100);
            foreach (var (x, y) in Enumerable.Range(0, 49).Select(place => (place / 7 + 0.5, place % 7 + 0.5)))
            {
                int Attaining(IEnumerable<IReadOnlyList<double[]>> fronts) => fronts.Count(front => front.Any(point => point[0] <= x && point[1] <= y));
                var lead = cells.Where(cell => cell.Left < x && x < cell.Right && cell.Bottom < y && y < cell.Top).Sum(cell => cell.Difference);
                Assert.Equal(Attaining(first), Attaining(Enumerable.Range(1, first.Length).Select(level => Attainment.Surface(first, level))));
                Assert.Equal((double)Attaining(first) / first.Length - (double)Attaining(second) / second.Length, lead, 1e-12);
            }
        }
    }
}
