using Gomea.Brachytherapy.Cases;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Planning;

/// <summary>
/// A first population that already lies along the front: gradient descent on smoothed indices at several levels of LSI,
/// and blends of neighbouring results. Times are squares of the descent's variables, which keeps them from going below 0.
/// </summary>
internal sealed class WarmStart
{
    public const int Levels = 12;

    private const int CoarseShare = 5;
    private const double Jitter = 0.02;

    // Wide steps on few points find the shape of a plan, and narrow steps on all points finish it.
    private static readonly (bool IsCoarse, double Softness, double Stiffness, int Steps)[] Stages =
        [(true, 0.25, 0.05, 30), (true, 0.1, 0.1, 60), (true, 0.04, 0.2, 130), (false, 0.02, 0.5, 70)];

    public WarmStart(PlanningProblem problem, int planCount, RandomStream random, WorkerTeam workers)
    {
        var levels = LsiLevels(problem.Settings.LsiRange);
        var coarse = new SmoothObjective(problem, problem.CreateMatrix(problem.Settings.DosePoints / CoarseShare, key: 1), levels, workers);
        var fine = new SmoothObjective(problem, problem.Matrix, levels, workers);
        double[][] roots = [.. levels.Select(_ => Enumerable.Repeat(1.0, problem.Dimension).ToArray())];
        foreach (var (isCoarse, softness, stiffness, steps) in Stages)
        {
            roots = Descend(roots, problem.TypicalSeconds, steps, plans => (isCoarse ? coarse : fine).Evaluate(plans, softness, stiffness));
            Evaluations += 2 * steps * Levels;
        }

        double[][] anchors = [.. roots.Select(root => ToSeconds(root, problem.TypicalSeconds))];
        Plans = [.. anchors.Concat(Blends(anchors, planCount - Levels, problem.TypicalSeconds, random)).Select(problem.WithinJumpLimit)];
    }

    public IReadOnlyList<double[]> Plans { get; }

    /// <summary>An evaluation with its gradient counts as two.</summary>
    public double Evaluations { get; }

    // Closest together around 0, where plans are chosen. The lowest keeps clear of the range's end, as a descent falls a little short of its level.
    private static double[] LsiLevels((double Low, double High) range)
    {
        const double Crowding = 1.5;
        static double Power(double value, double exponent) => Math.CopySign(Math.Pow(Math.Abs(value), exponent), value);
        var (low, high) = (Power(range.Low, 1 / Crowding), Power(range.High, 1 / Crowding));
        return [.. Enumerable.Range(0, Levels).Select(level => Power(double.Lerp(low, high, (level + 0.3) / (Levels - 0.7)), Crowding))];
    }

    private static double[] ToSeconds(double[] roots, double typicalSeconds) => Array.ConvertAll(roots, root => Math.Min(root * root * typicalSeconds, PlanningCase.MostSeconds));

    private static double[][] Descend(double[][] roots, double typicalSeconds, int steps, Func<double[][], (double Value, double[] Gradient)[]> evaluate)
    {
        var descents = Array.ConvertAll(roots, start => new LbfgsDescent(start));
        for (var step = 0; step < steps; step++)
        {
            foreach (var (descent, (value, gradient)) in descents.Zip(evaluate(Array.ConvertAll(descents, descent => ToSeconds(descent.Trial, typicalSeconds)))))
            {
                descent.Tell(value, [.. gradient.Zip(descent.Trial, (slope, root) => slope * 2 * root * typicalSeconds)]);
            }
        }

        return Array.ConvertAll(descents, descent => descent.Best);
    }

    // Blends alone would lie on a line, from which no covariance can be estimated.
    private static IEnumerable<double[]> Blends(double[][] anchors, int count, double typicalSeconds, RandomStream random)
    {
        for (var blend = 0; blend < count; blend++)
        {
            var place = (blend + 0.5) / count * (anchors.Length - 1);
            var (below, above) = (anchors[(int)place], anchors[(int)place + 1]);
            var seconds = new double[below.Length];
            for (var dwell = 0; dwell < seconds.Length; dwell++)
            {
                var mixed = double.Lerp(below[dwell], above[dwell], place % 1);
                seconds[dwell] = Math.Clamp(mixed + Jitter * Math.Sqrt(mixed * typicalSeconds) * random.NextNormal(), 0, PlanningCase.MostSeconds);
            }

            yield return seconds;
        }
    }
}
