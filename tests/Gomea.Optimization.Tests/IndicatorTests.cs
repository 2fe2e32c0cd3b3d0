using Gomea.Optimization.Indicators;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Tests;

public class IndicatorTests
{
    [Theory]
    [InlineData("c_max_t100_d2_n128")]
    [InlineData("c_max_t100_d3_n128")]
    [InlineData("c_max_t1_d3_n2048")]
    [InlineData("c_max_t1_d5_n1024")]
    public void Hypervolume_equals_pagmo(string file)
    {
        var numbers = new Queue<double>(NumberTable.Read($"benchmarks/hypervolume-pagmo/{file}").SelectMany(row => row));
        for (var cases = numbers.Dequeue(); cases > 0; cases--)
        {
            var (width, count) = ((int)numbers.Dequeue(), (int)numbers.Dequeue());
            var points = Enumerable.Range(0, count + 1).Select(_ => Enumerable.Range(0, width).Select(_ => numbers.Dequeue()).ToArray()).ToArray();
            Assert.Equal(1, Hypervolume.Of(points[1..], points[0]) / numbers.Dequeue(), 1e-10);
        }

        Assert.Empty(numbers);
    }

    [Fact]
    public void Hypervolume_equals_moocore_with_ties_and_dominated_points()
    {
        var runs = NumberTable.Read("benchmarks/moocore/input1.dat");
        Assert.Equal(90.46272765, Hypervolume.Of(runs[..10], [10, 10]), 1e-8);
        Assert.Equal(53.969708954, Hypervolume.Of(runs[10..20], [10, 10]), 1e-8);
        var tied = NumberTable.Read("benchmarks/moocore/duplicated3.inp");
        Assert.Equal(1, Hypervolume.Of(tied, [-14324, -14906, -14500, -14654, -14232, -14093]) / 1.52890128312393e20, 1e-12);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Hypervolume_counts_the_dominated_cells_of_a_lattice(int width)
    {
        const int Side = 5;
        var random = new RandomStream((ulong)width);
        var cells = Enumerable.Range(0, (int)Math.Pow(Side, width))
            .Select(index => Enumerable.Range(0, width).Select(axis => (double)(index / (int)Math.Pow(Side, axis) % Side)).ToArray()).ToArray();
        for (var count = 0; count < 30; count++)
        {
            var points = Enumerable.Range(0, count).Select(_ => cells[random.Next(cells.Length)]).ToArray();
            Assert.Equal(cells.Count(cell => points.Any(point => Dominance.Covers(point, cell))), Hypervolume.Of(points, [.. Enumerable.Repeat(Side, width)]));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Distances_equal_pymoo(int set)
    {
        const string Stem = "benchmarks/gd-igd/performance_indicators";
        var (reference, front) = (NumberTable.Read($"{Stem}.pf"), NumberTable.Read($"{Stem}_{set}.f"));
        Assert.Equal(NumberTable.Read($"{Stem}_{set}.igd")[0][0], FrontDistance.Igd(front, reference), 1e-13);
        Assert.Equal(NumberTable.Read($"{Stem}_{set}.gd")[0][0], FrontDistance.Gd(front, reference), 1e-13);
    }

    [Fact]
    public void Igd_and_igd_plus_equal_moocore()
    {
        double[][] reference = [[10, 0], [6, 1], [2, 2], [1, 6], [0, 10]], near = [[4, 2], [3, 3], [2, 4]], wide = [[8, 2], [4, 4], [2, 8]];
        Assert.Equal(3.707092031609239, FrontDistance.Igd(near, reference), 1e-14);
        Assert.Equal(1.482842712474619, FrontDistance.IgdPlus(near, reference), 1e-14);
        Assert.Equal(2.59148346584763, FrontDistance.Igd(wide, reference), 1e-14);
        Assert.Equal(2.260112615949154, FrontDistance.IgdPlus(wide, reference), 1e-14);
    }

    [Fact]
    public void Undefined_points_add_nothing()
    {
        double[][] front = [[double.NaN, 0], [0, double.PositiveInfinity], [double.NegativeInfinity, 0], [1, 1], [1, 1]];
        Assert.Equal(1, Hypervolume.Of(front, [2, 2]));
        Assert.Equal(5, FrontDistance.Igd(front, [[4, 5]]));
        Assert.Equal(double.PositiveInfinity, FrontDistance.Igd([], [[4, 5]]));
        Assert.Equal([3, 1], Dominance.NonDominated([[double.NaN, 0], [2, 0], [2, 0], [0, 1], [1, 1]]));
    }
}
