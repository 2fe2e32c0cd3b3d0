using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>
/// A model with adaptive variance scaling (dissertation 2.7.1): a multiplier on each set's covariance, which grows while
/// improvements lie more than a standard deviation from the mean, and falls below 1 only after long stagnation.
/// </summary>
internal abstract class ScaledModel : SamplingModel
{
    private const double Decrease = 0.9;
    private const double Collapsed = 1e-10;
    private const double Largest = 1e100;

    private readonly double[] weights;
    private readonly Action<int, int> adaptBatch;
    private (int FirstBatch, bool HasImproved, bool IsStagnant) pass;

    protected ScaledModel(Cohort cohort, MixingSchedule schedule)
        : base(cohort, schedule)
    {
        Multipliers = new double[schedule.Sets.Count];
        Array.Fill(Multipliers, 1);
        weights = new double[cohort.Population.Stride];
        adaptBatch = AdaptBatch;
    }

    public override bool HasCollapsed => Array.TrueForAll(Multipliers, static multiplier => multiplier < Collapsed);

    protected double[] Multipliers { get; }

    /// <summary>For each slot, its share in the mean of the improved solutions.</summary>
    protected double[] ImprovedWeights => weights;

    public override void Adapt(int colour, SlotSet improved, bool isStagnant)
    {
        Array.Clear(weights);
        foreach (var slot in improved.Slots)
        {
            weights[slot] = 1.0 / improved.Count;
        }

        var (first, count) = Schedule.BatchesOf(colour);
        pass = (first, improved.Count > 0, isStagnant);
        Cohort.Population.Workers.For(count, adaptBatch);
    }

    /// <summary>Adapts all sets after they were sampled together, and leaves them one multiplier, as AMaLGaM has.</summary>
    public void AdaptAsOne(SlotSet improved, bool isStagnant)
    {
        Array.Fill(Multipliers, Multipliers.Min());
        for (var colour = 0; colour < Schedule.ColourCount; colour++)
        {
            Adapt(colour, improved, isStagnant);
        }

        Array.Fill(Multipliers, Multipliers.Max());
    }

    public override void Narrow(int set) => Multipliers[set] /= 2;

    public override void Inherit(SamplingModel previous, SetMatch[] matches)
    {
        for (var set = 0; previous is ScaledModel scaled && set < matches.Length; set++)
        {
            Multipliers[set] = scaled.Multipliers[matches[set].Set];
        }
    }

    /// <summary>The multiplier after an improvement whose distance from the mean, in unscaled standard deviations, has this square.</summary>
    protected static double AfterImprovement(double multiplier, double squaredOffset, double variance = 1)
    {
        // Without a branch: which way it goes is as good as random.
        ReadOnlySpan<double> factors = [1, 1 / Decrease];
        multiplier = double.MaxNative(1, multiplier);
        return double.MinNative(Largest, multiplier * factors[squaredOffset > multiplier * variance ? 1 : 0]);
    }

    /// <summary>Applies <see cref="AfterImprovement"/> to a batch's sets.</summary>
    protected abstract void AdaptToImprovement(int firstSet, int count, int worker);

    protected double ImprovedMean(int variable) => Rows.Dot(Cohort.Population.Variables, variable * weights.Length, weights, 0, weights.Length);

    /// <summary>Where a variable is sampled around: its mean, or the elitist once the multiplier is below 1.</summary>
    protected double CentreOf(int variable, double mean, double multiplier) =>
        multiplier < 1 && Cohort.Elitist is { } elitist ? Cohort.Population.Variables[variable * weights.Length + elitist] : mean;

    private void AdaptBatch(int index, int worker)
    {
        var (first, count) = Schedule.SetsOf(pass.FirstBatch + index);
        if (pass.HasImproved)
        {
            AdaptToImprovement(first, count, worker);
            return;
        }

        var floor = pass.IsStagnant ? 0 : 1;
        foreach (ref var multiplier in Multipliers.AsSpan(first, count))
        {
            multiplier = double.MaxNative(floor, multiplier * Decrease);
        }
    }
}
