using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>
/// Adaptive variance scaling (dissertation 2.7.1): a multiplier on each set's covariance, which grows while improvements
/// lie more than a standard deviation from the mean, and falls below 1 only in a population that has long stagnated.
/// </summary>
internal sealed class VarianceScaling
{
    private const double Decrease = 0.9;
    private const double Collapsed = 1e-10;
    private const double Largest = 1e100;

    private readonly Population population;
    private readonly MixingSchedule schedule;
    private readonly GaussianEstimate estimate;
    private readonly double[] weights;
    private readonly double[][] scratch;
    private readonly Action<int, int> adaptBatch;
    private (int FirstBatch, bool HasImproved, bool IsStagnant) pass;

    public VarianceScaling(Population population, MixingSchedule schedule, GaussianEstimate estimate)
    {
        (this.population, this.schedule, this.estimate) = (population, schedule, estimate);
        Multipliers = new double[schedule.Sets.Count];
        Array.Fill(Multipliers, 1);
        weights = new double[population.Stride];
        scratch = [.. Enumerable.Range(0, population.Workers.Count).Select(_ => new double[schedule.LargestSet + 16])];
        adaptBatch = AdaptBatch;
    }

    public double[] Multipliers { get; }

    public bool HasCollapsed => Array.TrueForAll(Multipliers, multiplier => multiplier < Collapsed);

    /// <summary>Updates the multipliers of a colour that was just mixed.</summary>
    /// <param name="improved">The solutions that are now better than the best at the start of the generation.</param>
    public void Adapt(int colour, SlotSet improved, bool isStagnant)
    {
        Array.Clear(weights);
        foreach (var slot in improved.Slots)
        {
            weights[slot] = 1.0 / improved.Count;
        }

        var (first, count) = schedule.BatchesOf(colour);
        pass = (first, improved.Count > 0, isStagnant);
        population.Workers.For(count, adaptBatch);
    }

    private void AdaptBatch(int index, int worker)
    {
        var (first, count) = schedule.SetsOf(pass.FirstBatch + index);
        var multipliers = Multipliers.AsSpan(first, count);
        if (!pass.HasImproved)
        {
            foreach (ref var multiplier in multipliers)
            {
                multiplier = pass.IsStagnant ? multiplier * Decrease : double.MaxNative(1, multiplier * Decrease);
            }
        }
        else if (schedule.Sets.SizeOf(first) == 1)
        {
            AdaptSingles(schedule.Sets.Items.AsSpan(schedule.Sets.Starts[first], count), multipliers);
        }
        else
        {
            for (var set = 0; set < count; set++)
            {
                var multiplier = double.MaxNative(1, multipliers[set]);
                var ratio = StandardDeviationRatio(first + set, scratch[worker]);
                multipliers[set] = Grow(multiplier, ratio * ratio > multiplier);
            }
        }
    }

    private void AdaptSingles(ReadOnlySpan<int> variables, Span<double> multipliers)
    {
        var (values, share, means, deviations, stride) = (population.Variables, weights, estimate.Mean, estimate.Deviation, population.Stride);
        for (var set = 0; set < variables.Length; set++)
        {
            var variable = variables[set];
            var offset = Rows.Dot(values, variable * stride, share, 0, stride) - means[variable];
            var (multiplier, deviation) = (double.MaxNative(1, multipliers[set]), deviations[variable]);
            multipliers[set] = Grow(multiplier, offset * offset > multiplier * deviation * deviation);
        }
    }

    // Without a branch: which way it goes is as good as random.
    private static double Grow(double multiplier, bool isFar)
    {
        ReadOnlySpan<double> factors = [1, 1 / Decrease];
        return double.MinNative(Largest, multiplier * factors[isFar ? 1 : 0]);
    }

    // How many unscaled standard deviations the mean improvement lies from the mean, in its farthest direction.
    private double StandardDeviationRatio(int set, double[] buffer)
    {
        var variables = schedule.Sets[set];
        var offsets = buffer.AsSpan(0, variables.Length);
        var hasCovariance = estimate.HasCovariance(variables.Length);
        for (var i = 0; i < offsets.Length; i++)
        {
            var variable = variables[i];
            var offset = Rows.Dot(population.Variables, variable * population.Stride, weights, 0, population.Stride) - estimate.Mean[variable];
            offsets[i] = hasCovariance ? offset : estimate.Deviation[variable] > 0 ? offset / estimate.Deviation[variable] : 0;
        }

        if (hasCovariance)
        {
            Triangle.Solve(estimate.FactorOf(set), offsets);
        }

        var ratio = 0.0;
        foreach (var offset in offsets)
        {
            ratio = double.MaxNative(ratio, Math.Abs(offset));
        }

        return ratio;
    }
}
