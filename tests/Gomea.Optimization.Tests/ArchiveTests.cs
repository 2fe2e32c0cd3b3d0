using Gomea.Optimization.Algorithms.MultiObjective;
using Gomea.Optimization.Archive;
using Gomea.Optimization.Indicators;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Tests;

public class ArchiveTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Below_its_capacity_the_archive_is_the_non_dominated_set(int objectives)
    {
        var population = NearSimplex(objectives, 1500, noise: 0.05, rounding: 2);
        var archive = Filled(population, 10_000);
        var points = Enumerable.Range(0, population.Size).Select(population.ObjectivesOf).ToArray();
        var expected = points.Where(point => !points.Any(other => Dominance.Dominates(other, point))).Select(Key).Distinct().Order();
        Assert.Equal(expected, archive.Front().Select(Key).Order());
        Assert.Equal(expected, Dominance.NonDominated(points).Select(index => Key(points[index])).Order());
        Assert.All(points, point => Assert.True(archive.Covers(point, 0)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_full_archive_thins_itself_and_keeps_the_extremes_and_the_spread(int objectives)
    {
        var population = NearSimplex(objectives, 5000, noise: 0, rounding: 15);
        var front = Filled(population, 100).Front();
        var points = Enumerable.Range(0, population.Size).Select(population.ObjectivesOf).ToArray();
        Assert.InRange(front.Length, 60, 125);
        Assert.All(Enumerable.Range(0, objectives), axis => Assert.Equal(points.Min(point => point[axis]), front.Min(point => point[axis])));
        Assert.InRange(FrontDistance.Igd(front, points), 0, objectives == 2 ? 0.01 : 0.06);
    }

    [Fact]
    public void Less_violation_beats_any_objectives()
    {
        var archive = Filled(Evaluated([[0, 0, 2], [5, 5, 1], [4, 6, 1], [1, 1, 3]]), 10);
        Assert.Equal(1, archive.Violation);
        Assert.Equal(["4 6", "5 5"], archive.Solutions().Select(solution => Key(solution.Objectives)));
    }

    [Fact]
    public void A_rank_is_one_more_than_the_highest_rank_that_dominates()
    {
        var ranking = new DominationRanking(NearSimplex(3, 200, noise: 1, rounding: 1));
        ranking.Update();
        var slots = Enumerable.Range(0, 200).ToArray();
        Assert.All(slots, slot => Assert.Equal(
            slots.Where(other => Dominance.Dominates(ranking.Points[other], ranking.Points[slot])).Select(other => ranking.Ranks[other] + 1).DefaultIfEmpty().Max(),
            ranking.Ranks[slot]));
    }

    [Fact]
    public void Clusters_cover_the_population_and_keep_their_place_on_the_front()
    {
        var population = NearSimplex(2, 200, noise: 0, rounding: 15);
        var clustering = new Clustering(population, new ClusterSizes(5, 70, 28, 14), new RandomStream(1));
        double[] Centres()
        {
            clustering.Update();
            return [.. Enumerable.Range(0, 5).Select(cluster => clustering.SelectionOf(cluster).ToArray().Average(slot => population.Objective(0, slot)))];
        }

        var first = Centres();
        Assert.InRange(first[0], 0, 0.3);
        Assert.InRange(first[1], 0.7, 1);
        Assert.All(Enumerable.Range(0, 5), cluster => Assert.InRange(clustering.ClusterOf.Count(joined => joined == cluster), 28, 200));
        for (var generation = 0; generation < 10; generation++)
        {
            Assert.All(first.Zip(Centres()), pair => Assert.Equal(pair.First, pair.Second, 0.1));
        }
    }

    private static string Key(double[] point) => string.Join(' ', point);

    private static ElitistArchive Filled(Population population, int targetSize)
    {
        var archive = new ElitistArchive(population.Problem, targetSize, mayDrift: false);
        for (var slot = 0; slot < population.Size; slot++)
        {
            archive.Offer(population, slot, 0);
        }

        return archive;
    }

    private static Population NearSimplex(int objectives, int count, double noise, int rounding)
    {
        var random = new RandomStream(7);
        return Evaluated([.. Enumerable.Range(0, count).Select(_ =>
        {
            var weights = Enumerable.Range(0, objectives).Select(_ => random.NextDouble()).ToArray();
            return weights.Select(weight => Math.Round(weight / weights.Sum() + noise * random.NextDouble(), rounding)).Append(0).ToArray();
        })]);
    }

    // Each row is the objectives, then the violation.
    private static Population Evaluated(double[][] rows)
    {
        var problem = new BlackBoxProblem(rows[0].Length, rows[0].Length - 1, new VariableRanges((0, 1)), (x, objectives) =>
        {
            x[..^1].CopyTo(objectives);
            return x[^1];
        });
        var population = problem.CreatePopulation(rows.Length, WorkerTeam.Single);
        var everyone = new SlotSet(population.Stride);
        everyone.Fill(0, rows.Length);
        foreach (var slot in everyone.Slots)
        {
            population.SetVariables(slot, rows[slot]);
        }

        population.Evaluate(everyone);
        return population;
    }
}
