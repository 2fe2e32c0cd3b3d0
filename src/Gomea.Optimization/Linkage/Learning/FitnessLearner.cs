using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Linkage.Learning;

/// <summary>
/// Fitness-based linkage learning (Olieman 2.4). Each generation tests as many random pairs as there are variables, and
/// the pruned tree over what was found serves all populations. Where little is found, testing rests ever longer.
/// </summary>
internal sealed class FitnessLearner : LinkageLearner
{
    private readonly GomeaSettings settings;
    private readonly bool keepsTree;
    private readonly DependencyProbe probe;
    private readonly InteractionGraph? given;
    private readonly float[] dependencies;
    private readonly int[] pairs;
    private readonly Dictionary<int, MixingSchedule> schedules = [];
    private PrunedTree? tree;
    private int nextPair, cycles, roundsInCycle, foundInCycle;
    private long resting;

    public FitnessLearner(SearchContext context, GomeaSettings settings, RandomStream random)
        : base(context.Problem, new LinkageModel(NameOf(settings), IndexSets.Windows(context.Problem.Dimension, 1, 1)))
    {
        var dimension = Problem.Dimension;
        (this.settings, keepsTree) = (settings, settings.Learning == LinkageLearning.FitnessTree);
        (probe, dependencies) = (new DependencyProbe(context, random.Split()), new float[dimension * dimension]);

        // In a plain sum, variables that share no subfunction need no test.
        given = Problem is { IsPlainSum: true, Subfunctions: { } subfunctions } ? InteractionGraph.Joining(subfunctions, dimension) : null;
        pairs = [.. Enumerable.Range(0, dimension * dimension).Where(pair => pair / dimension < pair % dimension && given?.AreJoined(pair / dimension, pair % dimension) != false)];
        random.Shuffle(pairs.AsSpan());
    }

    public override int SmallestPopulation => tree?.LargestCompleteSet > 1 ? GomeaSettings.SizeForCovariance(tree.LargestCompleteSet, settings.IsIncremental(Latest.Linkage)) : 0;

    public override MixingSchedule Next(Cohort[] cohorts)
    {
        if (resting-- <= 0 && TestPairs(cohorts[0]))
        {
            tree = null;
            schedules.Clear();
        }

        // A partly dependent set stays only if the population can estimate its covariance (2.4.4).
        var largest = keepsTree ? (int)Math.Pow(Math.Max(0, (cohorts[0].Population.Size / cohorts.Length - 17) / 3.0), 2.0 / 3) : 0;
        if (!schedules.TryGetValue(largest, out var schedule))
        {
            tree ??= new PrunedTree(Problem.Dimension, Dependency);
            schedules[largest] = schedule = Adopt(new LinkageModel(NameOf(settings), tree.Sets(largest)) { Dependency = Dependency });
        }

        return schedule;
    }

    private static string NameOf(GomeaSettings settings) => settings.Learning == LinkageLearning.FitnessTree ? "fitness-tree" : "fitness-marginal";

    private double Dependency(int first, int second) => dependencies[Math.Min(first, second) * Problem.Dimension + Math.Max(first, second)];

    // Algorithm 1, but after a rest it goes on with the pairs that it has not tested. Returns whether a new dependency was found.
    private bool TestPairs(Cohort cohort)
    {
        if (roundsInCycle == 0)
        {
            var (mean, deviation) = (cohort.Moments.Mean, cohort.Moments.Deviation);
            probe.MoveWithin(variable => (mean[variable] - 2 * deviation[variable], mean[variable] + 2 * deviation[variable]));
        }

        var (found, hasNews, dimension) = (0, false, Problem.Dimension);
        for (var tested = 0; tested < dimension && nextPair < pairs.Length && !probe.IsInterrupted; tested++)
        {
            var pair = pairs[nextPair++];
            var dependency = (float)probe.Dependency(pair / dimension, pair % dimension, pair % dimension + 1);

            // Close to convergence rounding hides dependencies, so one that was seen is never forgotten.
            if (dependency > 0)
            {
                (found, hasNews) = (found + 1, hasNews || dependencies[pair] == 0);
                dependencies[pair] = dependency;
            }
        }

        (foundInCycle, roundsInCycle) = (foundInCycle + found, roundsInCycle + 1);
        if (nextPair == pairs.Length || (found == 0 && foundInCycle <= 2 * roundsInCycle))
        {
            (resting, foundInCycle, roundsInCycle, nextPair) = (1L << Math.Min(cycles++, 40), 0, 0, nextPair == pairs.Length ? 0 : nextPair);
        }

        return hasNews;
    }
}
