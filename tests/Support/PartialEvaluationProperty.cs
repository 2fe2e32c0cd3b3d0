using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Tests;

/// <summary>After any trials, kept or not, and any copies, a solution's scores are those of a full evaluation of its variables.</summary>
internal static class PartialEvaluationProperty
{
    public static void Check(Problem problem, ulong seed, double tolerance = 1e-9)
    {
        var random = new RandomStream(seed);
        var size = 3 + random.Next(9);
        using var workers = new WorkerTeam(1 + random.Next(2));
        var context = new SearchContext(problem, workers, new EvaluationLedger());
        var schedule = new MixingSchedule(problem, RandomLinkage(problem.Dimension, ref random));
        var population = context.StartPopulation(size, random.Split());
        var scale = Math.Max(1, population.Scores.Where(double.IsFinite).Max(Math.Abs));
        var mixer = new Mixer(population, context, schedule, new CoinJudge(), random.Split());
        var slots = new SlotSet(population.Stride);
        for (var round = 0; round < 3; round++)
        {
            slots.Fill(random.Next(2), size - random.Next(2));
            foreach (var colour in mixer.ShuffleColours())
            {
                mixer.Mix(colour, slots, new UniformSource(problem));
            }

            population.CopyFrom(population, random.Next(size), random.Next(size));
        }

        var mixed = Enumerable.Range(0, size).Select(population.ToSolution).ToArray();
        foreach (var (partial, full) in mixed.Zip(problem.Evaluate([.. mixed.Select(solution => solution.Variables)], workers)))
        {
            Assert.All(full.Objectives.Zip(partial.Objectives), pair => Assert.Equal(pair.First, pair.Second, tolerance * scale));
            Assert.Equal(full.Violation, partial.Violation, tolerance * scale);
        }
    }

    // Blocks of a shuffled order in two sizes, so that the sets overlap and ignore the problem's structure.
    private static LinkageModel RandomLinkage(int dimension, ref RandomStream random)
    {
        var order = Enumerable.Range(0, dimension).ToArray();
        random.Shuffle(order.AsSpan());
        return LinkageModel.Custom(dimension, order.Chunk(1 + random.Next(2)).Concat(order.Chunk(3 + random.Next(5))));
    }

    private sealed class CoinJudge : ITrialJudge
    {
        public double AcceptWorse => 0.5;

        public bool IsImprovement(ReadOnlySpan<double> trial, ReadOnlySpan<double> current, int slot) => false;
    }

    private sealed class UniformSource(Problem problem) : ITrialSource
    {
        public void Propose(TrialBatch batch, ref BatchRandom random)
        {
            for (var i = 0; i < batch.AllVariables.Length * batch.Stride; i++)
            {
                var (low, high) = problem.InitialRange[batch.AllVariables[i / batch.Stride]];
                batch.Previous[i] = low + (high - low) * random.Scalar.NextDouble();
            }
        }
    }
}
