using Gomea.Optimization.Algorithms.SingleObjective;

namespace Gomea.Optimization.Algorithms.Baselines;

/// <summary>The logarithmic weights of the better half of the offspring.</summary>
internal sealed class RecombinationWeights
{
    public RecombinationWeights(int offspring)
    {
        var raw = Enumerable.Range(1, offspring / 2).Select(rank => Math.Log((offspring / 2 + 0.5) / rank)).ToArray();
        var sum = raw.Sum();
        Values = [.. raw.Select(weight => weight / sum)];
        EffectiveCount = 1 / Values.Sum(weight => weight * weight);
    }

    public double[] Values { get; }

    /// <summary>Hansen's mu-eff.</summary>
    public double EffectiveCount { get; }
}

/// <summary>The size and shape of an evolution strategy's steps, and how they adapt.</summary>
internal abstract class StepShape
{
    public required double StepSize { get; set; }

    /// <summary>The mean variance of a step's variables, before the step size.</summary>
    public virtual double MeanVariance => 1;

    /// <summary>Turns standard normal numbers into a step.</summary>
    public abstract void Transform(Span<double> step);

    /// <param name="steps">Those of the selected offspring, best first.</param>
    /// <param name="meanStep">Their weighted mean. It may be overwritten.</param>
    /// <param name="ranked">The fitness of all offspring, best first.</param>
    public abstract void Adapt(double[][] steps, double[] meanStep, Fitness[] ranked);

    /// <summary>path = (1 - rate) path + sqrt(rate (2 - rate) mu-eff) step, which stays standard normal under random selection.</summary>
    protected static void Cumulate(Span<double> path, ReadOnlySpan<double> step, double rate, double effectiveCount) =>
        VectorAlgebra.Combine(path, 1 - rate, step, Math.Sqrt(rate * (2 - rate) * effectiveCount));
}
