using Gomea.Optimization.Algorithms.Baselines;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms.Surrogates;

/// <summary>The kriging-assisted reference vector guided evolutionary algorithm, as Hoogenboom 2.3.2 describes it.</summary>
internal sealed class KRvea(Problem problem, KRveaSettings settings, ulong seed, WorkerTeam workers) : SurrogateSearch(problem, settings, seed, workers)
{
    private const double LostDiversity = 0.05;
    private const int GenerationsPerScaling = 2;
    private const int ClusteringRounds = 10;

    private static readonly Nsga2Settings Variation = new() { CrossoverRate = 1, CrossoverIndex = 20 };

    private readonly KRveaSettings settings = settings;
    private readonly int trainingSize = settings.TrainingPoints(problem);
    private readonly Kriging[] models = [.. Enumerable.Range(0, problem.ObjectiveCount).Select(_ => new Kriging(problem.Dimension))];
    private readonly ReferenceVectors even = ReferenceVectors.Even(problem.ObjectiveCount, settings.ReferenceVectors);
    private readonly List<int> training = [];
    private int seen;

    protected override (IReadOnlyList<Candidate> Found, IReadOnlyList<Candidate> Chosen) Propose(TrainingSet known, RandomStream stream, CancellationToken cancellation)
    {
        if (seen < known.Points.Count)
        {
            UpdateTraining(known, stream.Fork(0));
            Workers.For(models.Length, (axis, _) => models[axis].Fit(training.ConvertAll(index => known.Points[index]), [.. training.Select(index => known.Values[index][axis])]));
        }

        var (population, vectors) = Evolve(known, stream.Fork(1), cancellation);
        var fresh = population.Where(candidate => known.Points.All(point => UnitSpace.SquaredDistance(point, candidate.Point) > SamePoint * SamePoint)).ToArray();
        var needsDiversity = even.Inactive(Predictions(population)) - even.Inactive(training.ConvertAll(index => known.Values[index])) > LostDiversity * even.Directions.Length;
        return (population, fresh.Length == 0 ? [] : Choose(fresh, vectors, needsDiversity));
    }

    private static double[][] Predictions(IEnumerable<Candidate> candidates) => [.. candidates.Select(candidate => candidate.Predicted!)];

    // k-means from evenly spaced starts.
    private static int[] Cluster(double[][] points, int count)
    {
        var (centres, labels) = (Enumerable.Range(0, count).Select(cluster => points[(2 * cluster + 1) * points.Length / (2 * count)]).ToArray(), new int[points.Length]);
        for (var round = 0; round < ClusteringRounds; round++)
        {
            labels = Array.ConvertAll(points, point => Enumerable.Range(0, count).MinBy(cluster => UnitSpace.SquaredDistance(point, centres[cluster])));
            foreach (var members in points.Index().GroupBy(each => labels[each.Index], each => each.Item))
            {
                centres[members.Key] = [.. points[0].Select((_, axis) => members.Average(point => point[axis]))];
            }
        }

        return labels;
    }

    // The newest points stay. Of the others, random ones leave the most crowded directions.
    private void UpdateTraining(TrainingSet known, RandomStream random)
    {
        training.AddRange(Enumerable.Range(seen, known.Points.Count - seen));
        seen = known.Points.Count;
        var values = training.ConvertAll(index => known.Values[index]);
        var older = training.Zip(even.ScaledTo(values).Assign(values)).SkipLast(Math.Min(settings.BatchSize, trainingSize / 2))
            .GroupBy(each => each.Second.Direction, each => each.First).Select(group => group.ToList()).ToList();
        while (training.Count > trainingSize)
        {
            var crowded = older.MaxBy(group => group.Count + random.NextDouble())!;
            var leaving = crowded[random.Next(crowded.Count)];
            crowded.Remove(leaving);
            training.Remove(leaving);
        }
    }

    private (Candidate[] Population, ReferenceVectors Vectors) Evolve(TrainingSet known, RandomStream random, CancellationToken cancellation)
    {
        Candidate Predicted(double[] point) => new(point, Array.ConvertAll(models, model => model.Predict(point)));
        var box = Space.Box([.. training.Select(index => known.Points[index])]);
        var variation = new GeneticVariation(new BlackBoxProblem(known.Dimension, models.Length, box, (_, _) => 0) { Limits = box }, Variation, random.Split());
        var (population, vectors) = (training.Select(index => Predicted(known.Points[index])).ToArray(), even);
        for (var generation = 1; generation <= settings.SurrogateGenerations && !cancellation.IsCancellationRequested; generation++)
        {
            List<Candidate> all = [.. population];
            while (all.Count < population.Length + even.Directions.Length)
            {
                double[] first = [.. population[random.Next(population.Length)].Point], second = [.. population[random.Next(population.Length)].Point];
                variation.Apply(first, second);
                all.AddRange(Predicted(first), Predicted(second));
            }

            population = [.. all.Zip(vectors.Assign(Predictions(all), (double)generation / settings.SurrogateGenerations))
                .GroupBy(each => each.Second.Direction).OrderBy(group => group.Key).Select(group => group.MinBy(each => each.Second.Distance).First)];
            vectors = generation % GenerationsPerScaling == 0 ? even.ScaledTo(Predictions(population)) : vectors;
        }

        return (population, vectors);
    }

    // One from each cluster of the active directions: the least certain where diversity was lost, else the nearest.
    private Candidate[] Choose(Candidate[] candidates, ReferenceVectors vectors, bool needsDiversity)
    {
        var assigned = vectors.Assign(Predictions(candidates), progress: 1);
        var clusters = Cluster([.. assigned.Select(each => vectors.Directions[each.Direction])], Math.Min(settings.BatchSize, candidates.Length));
        return [.. Enumerable.Range(0, candidates.Length).GroupBy(index => clusters[index]).Select(cluster =>
            candidates[cluster.MinBy(index => needsDiversity ? -models.Sum(model => model.Uncertainty(candidates[index].Point)) : assigned[index].Distance)])];
    }
}
