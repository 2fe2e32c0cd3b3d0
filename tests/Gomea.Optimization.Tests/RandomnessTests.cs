using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Tests;

public class RandomnessTests
{
    // Short fills with a fresh generator each, as mixing makes them.
    [Theory]
    [InlineData(3)]
    [InlineData(64)]
    public void Vector_normals_follow_the_normal_distribution_and_are_uncorrelated(int vectors)
    {
        var (root, buffer, values) = (new RandomStream(1), new double[vectors * Rows.Lanes], new List<double>());
        while (values.Count < 1_000_000)
        {
            var stream = root.Fork(values.Count);
            new VectorRandom(ref stream).FillNormal(buffer, buffer.Length);
            values.AddRange(buffer);
        }

        (double Z, double Below)[] table = [(-3, 0.00135), (-2, 0.02275), (-1, 0.15866), (0, 0.5), (0.5, 0.69146), (2, 0.97725), (3.5, 0.99977)];
        Assert.All(table, row => Assert.Equal(row.Below, values.Count(value => value < row.Z) / (double)values.Count, 4e-3 * Math.Sqrt(row.Below * (1 - row.Below))));
        Assert.Equal(1, values.Average(value => value * value), 0.006);
        Assert.All([1, Rows.Lanes, 2 * Rows.Lanes], lag => Assert.Equal(0, values.Zip(values.Skip(lag), (a, b) => a * b).Average(), 0.004));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(1)]
    public void Chances_come_at_their_rate(double probability)
    {
        var (stream, hits) = (new RandomStream(2), new long[100_001 * Rows.Lanes]);
        new VectorRandom(ref stream).FillChance(hits, hits.Length, probability);
        Assert.Equal(probability, -hits.Average(), 0.002);
    }
}
