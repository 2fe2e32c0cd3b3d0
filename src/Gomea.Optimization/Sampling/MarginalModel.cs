using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Sampling;

/// <summary>The AMaLGaM sampling model (algorithm 2.3): for each set, the maximum-likelihood normal distribution of the selection.</summary>
internal sealed class MarginalModel : ScaledModel
{
    private readonly Smoothing? smoothing;
    private readonly SetMatrices factors;
    private readonly SetMatrices? smoothed;
    private readonly WorkerScratch<double> scratch;
    private readonly Action<int, int> estimateBatch;

    public MarginalModel(Cohort cohort, MixingSchedule schedule, Smoothing? smoothing)
        : base(cohort, schedule)
    {
        this.smoothing = smoothing;
        factors = new SetMatrices(schedule, HasCovariance);
        smoothed = smoothing is not null ? new SetMatrices(schedule, HasCovariance) : null;
        var rows = smoothing is not null ? schedule.LargestSet : Math.Min(schedule.LargestSet, cohort.SelectionSize);

        // The centred selection of one set, and after it room for one value for each variable.
        scratch = new(cohort.Population.Workers, rows * cohort.Moments.RowLength + schedule.LargestSet);
        estimateBatch = EstimateBatch;
    }

    public override void Estimate()
    {
        if (!factors.IsEmpty)
        {
            Cohort.Population.Workers.For(Schedule.BatchCount, estimateBatch);
        }
    }

    // Equations 2.5 and 2.6.
    public override void Transform(TrialBatch batch, double[] rows, bool withShift)
    {
        var (size, isCorrelated) = (batch.SetSize, HasCovariance(batch.SetSize));
        for (var i = 0; isCorrelated && i < batch.SetCount; i++)
        {
            Correlate(rows, i * size * batch.Stride, factors[batch.FirstSet + i], size);
        }

        var (members, shifted, multipliers) = (Cohort.Members.Mask, Cohort.Shifted.Mask, Multipliers);
        var (means, deviations, shifts) = (Cohort.Moments.Mean, Cohort.Moments.Deviation, Cohort.Moments.Shift);
        var (left, set, row, shiftFactor) = (size, batch.FirstSet, (nint)0, withShift ? ShiftFactor : 0);
        foreach (var variable in batch.AllVariables)
        {
            var multiplier = multipliers[set];
            var scale = Math.Sqrt(multiplier) * (isCorrelated ? 1 : deviations[variable]);
            Place(rows, row, members, shifted, scale, CentreOf(variable, means[variable], multiplier), shiftFactor * multiplier * shifts[variable]);
            row += members.Length;
            if (--left == 0)
            {
                (left, set) = (size, set + 1);
            }
        }
    }

    /// <summary>What <see cref="Transform"/> multiplies a set's standard normal numbers by first. Empty where its variables are independent.</summary>
    public ReadOnlySpan<double> FactorOf(int set) => HasCovariance(Schedule.Sets.SizeOf(set)) ? factors[set] : [];

    /// <summary>Where <see cref="Transform"/> then puts one of the set's variables. The shift is for the shifted slots only.</summary>
    public (double Scale, double Centre, double Shift) PlacementOf(int set, int variable)
    {
        var (multiplier, moments) = (Multipliers[set], Cohort.Moments);
        var scale = Math.Sqrt(multiplier) * (HasCovariance(Schedule.Sets.SizeOf(set)) ? 1 : moments.Deviation[variable]);
        return (scale, CentreOf(variable, moments.Mean[variable], multiplier), ShiftFactor * multiplier * moments.Shift[variable]);
    }

    public override void Inherit(SamplingModel previous, SetMatch[] matches)
    {
        base.Inherit(previous, matches);
        for (var set = 0; smoothed is { IsEmpty: false } && previous is MarginalModel { smoothed: { IsEmpty: false } earlier } && set < matches.Length; set++)
        {
            if (matches[set].IsSame)
            {
                earlier[matches[set].Set].CopyTo(smoothed[set]);
            }
        }
    }

    protected override void AdaptToImprovement(int firstSet, int count, int worker)
    {
        var size = Schedule.Sets.SizeOf(firstSet);
        var variables = Schedule.Sets.Items.AsSpan(Schedule.Sets.Starts[firstSet], count * size);
        var multipliers = Multipliers.AsSpan(firstSet, count);
        if (size == 1)
        {
            AdaptSingles(variables, multipliers);
            return;
        }

        for (var i = 0; i < count; i++)
        {
            multipliers[i] = AfterImprovement(multipliers[i], LargestSquaredOffset(firstSet + i, scratch[worker].AsSpan(^size)));
        }
    }

    // Without smoothing, a set as large as the selection has a singular matrix, so its variables are sampled independently.
    private bool HasCovariance(int setSize) => setSize > 1 && (smoothing is not null || setSize < Cohort.SelectionSize);

    private void AdaptSingles(ReadOnlySpan<int> variables, Span<double> multipliers)
    {
        var (values, weights, means, deviations) = (Cohort.Population.Variables, ImprovedWeights, Cohort.Moments.Mean, Cohort.Moments.Deviation);
        for (var i = 0; i < variables.Length; i++)
        {
            var variable = variables[i];
            var offset = Rows.Dot(values, variable * weights.Length, weights, 0, weights.Length) - means[variable];
            multipliers[i] = AfterImprovement(multipliers[i], offset * offset, deviations[variable] * deviations[variable]);
        }
    }

    private double LargestSquaredOffset(int set, Span<double> offsets)
    {
        var variables = Schedule.Sets[set];
        var (moments, hasCovariance, largest) = (Cohort.Moments, HasCovariance(variables.Length), 0.0);
        for (var i = 0; i < offsets.Length; i++)
        {
            var (offset, deviation) = (ImprovedMean(variables[i]) - moments.Mean[variables[i]], moments.Deviation[variables[i]]);
            offsets[i] = hasCovariance ? offset : deviation > 0 ? offset / deviation : 0;
        }

        if (hasCovariance)
        {
            Triangle.Solve(factors[set], offsets);
        }

        foreach (var offset in offsets)
        {
            largest = double.MaxNative(largest, offset * offset);
        }

        return largest;
    }

    private void EstimateBatch(int batch, int worker)
    {
        var (first, count) = Schedule.SetsOf(batch);
        var size = Schedule.Sets.SizeOf(first);
        var rate = smoothing?.Covariance.For(Cohort.SelectionSize, size) ?? 1;
        for (var set = first; HasCovariance(size) && set < first + count; set++)
        {
            var factor = factors[set];
            Covariance(Schedule.Sets[set], scratch[worker], factor);
            if (smoothed is not null)
            {
                Smooth(smoothed[set], factor, Schedule.Sets[set], rate);
            }

            if (!Triangle.Factorize(factor, size))
            {
                SetDiagonal(factor, Schedule.Sets[set], power: 1);
            }
        }
    }

    // A matrix that is still empty starts from the variances alone.
    private void Smooth(Span<double> history, Span<double> covariance, ReadOnlySpan<int> variables, double rate)
    {
        if (history[0] == 0)
        {
            SetDiagonal(history, variables, power: 2);
        }

        for (var i = 0; i < history.Length; i++)
        {
            covariance[i] = history[i] = (1 - rate) * history[i] + rate * covariance[i];
        }
    }

    private void SetDiagonal(Span<double> matrix, ReadOnlySpan<int> variables, int power)
    {
        matrix.Clear();
        for (var i = 0; i < variables.Length; i++)
        {
            matrix[Triangle.RowStart(i) + i] = Math.Pow(Cohort.Moments.Deviation[variables[i]], power);
        }
    }

    private void Covariance(ReadOnlySpan<int> variables, double[] centred, Span<double> covariance)
    {
        var (values, stride, slots, width) = (Cohort.Population.Variables, Cohort.Population.Stride, Cohort.Moments.Selection, Cohort.Moments.RowLength);
        var (share, entry) = (1.0 / slots.Length, 0);
        for (var i = 0; i < variables.Length; i++)
        {
            var (row, mean) = (variables[i] * stride, Cohort.Moments.Mean[variables[i]]);
            for (var member = 0; member < slots.Length; member++)
            {
                centred[i * width + member] = values[row + slots[member]] - mean;
            }
        }

        for (var i = 0; i < variables.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                covariance[entry++] = Rows.Dot(centred, i * width, centred, j * width, width) * share;
            }
        }
    }
}
