using System.Numerics;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>
/// The CMA-ES sampling model (algorithm 2.4): each set has a step size and a covariance matrix, adapted along evolution
/// paths with Hansen and Ostermeier's constants of 2001. A Cholesky factor stands for the eigendecomposition's BD.
/// </summary>
internal sealed class CmaModel : SamplingModel
{
    private readonly SetMatrices covariances, factors;
    private readonly double[] stepSizes, weights;
    private readonly double weightNorm;

    // For each variable of each set, in the schedule's order.
    private readonly double[] means, covariancePaths, stepPaths, pulls;

    // For each of those, a row of how far each solution's kept trial lay from the mean; 0 where it was rejected.
    private readonly double[] keptOffsets;
    private readonly Action<int, int> updateBatch;

    public CmaModel(Cohort cohort, MixingSchedule schedule)
        : base(cohort, schedule)
    {
        var items = schedule.Sets.Items.Length;
        (covariances, factors, stepSizes) = (new SetMatrices(schedule, _ => true), new SetMatrices(schedule, _ => true), new double[schedule.Sets.Count]);
        (means, covariancePaths, stepPaths, pulls) = (new double[items], new double[items], new double[items], new double[items]);
        keptOffsets = new double[checked(items * cohort.Population.Stride)];
        var raw = Enumerable.Range(1, cohort.SelectionSize).Select(rank => Math.Log((cohort.SelectionSize + 1.0) / rank)).ToArray();
        weights = [.. raw.Select(weight => weight / raw.Sum())];
        weightNorm = 1 / Math.Sqrt(weights.Sum(weight => weight * weight));
        updateBatch = UpdateBatch;
    }

    public override bool HasCollapsed
    {
        get
        {
            for (var set = 0; set < stepSizes.Length; set++)
            {
                if (stepSizes[set] * factors[set][0] > 1e-14 * Math.Abs(means[Schedule.Sets.Starts[set]]))
                {
                    return false;
                }
            }

            return true;
        }
    }

    public override void Estimate() => Cohort.Population.Workers.For(Schedule.BatchCount, updateBatch);

    // Equation 2.11.
    public override void Transform(TrialBatch batch, double[] rows, bool withShift)
    {
        var (size, firstItem) = (batch.SetSize, Schedule.Sets.Starts[batch.FirstSet]);
        for (var i = 0; i < batch.SetCount; i++)
        {
            Correlate(rows, i * size * batch.Stride, factors[batch.FirstSet + i], size);
            for (var row = i * size; row < (i + 1) * size; row++)
            {
                Place(rows, row * batch.Stride, Cohort.Members.Mask, Cohort.Shifted.Mask, stepSizes[batch.FirstSet + i], means[firstItem + row], 0);
            }
        }
    }

    public override void Review(TrialBatch batch)
    {
        var (item, stride, row) = (Schedule.Sets.Starts[batch.FirstSet], batch.Stride, 0);
        foreach (var variable in batch.AllVariables)
        {
            var (mean, keptRow) = (new Vector<double>(means[item]), row++ / batch.SetSize * stride);
            for (var slot = 0; slot < stride; slot += Rows.Lanes)
            {
                var isKept = batch.Kept.At(keptRow + slot) & Cohort.Members.Mask.At(slot);
                keptOffsets.At(item * stride + slot) = (Cohort.Population.Variables.At(variable * stride + slot) - mean) & Vector.AsVectorDouble(isKept);
            }

            item++;
        }
    }

    public override void Narrow(int set) => stepSizes[set] *= Math.Sqrt(0.5);

    public override void Inherit(SamplingModel previous, SetMatch[] matches)
    {
        var stride = Cohort.Population.Stride;
        for (var set = 0; previous is CmaModel earlier && set < matches.Length; set++)
        {
            if (matches[set] is (var match, IsSame: true))
            {
                var (from, to, size) = (earlier.Schedule.Sets.Starts[match], Schedule.Sets.Starts[set], Schedule.Sets.SizeOf(set));
                stepSizes[set] = earlier.stepSizes[match];
                earlier.covariances[match].CopyTo(covariances[set]);
                earlier.factors[match].CopyTo(factors[set]);
                Array.Copy(earlier.means, from, means, to, size);
                Array.Copy(earlier.covariancePaths, from, covariancePaths, to, size);
                Array.Copy(earlier.stepPaths, from, stepPaths, to, size);
                Array.Copy(earlier.keptOffsets, from * stride, keptOffsets, to * stride, size * stride);
            }
        }
    }

    private void UpdateBatch(int batch, int worker)
    {
        var (first, count) = Schedule.SetsOf(batch);
        for (var set = first; set < first + count; set++)
        {
            if (stepSizes[set] > 0)
            {
                Update(set);
            }
            else
            {
                Begin(set);
            }
        }
    }

    // The paper's first step size is half the initial range. That is root 3 deviations, which also suits a set that is learned later.
    private void Begin(int set)
    {
        var variables = Schedule.Sets[set];
        covariances[set].Clear();
        factors[set].Clear();
        stepSizes[set] = 1;
        for (var i = 0; i < variables.Length; i++)
        {
            var deviation = Math.Sqrt(3) * Cohort.Moments.Deviation[variables[i]];
            (factors[set][Triangle.RowStart(i) + i], covariances[set][Triangle.RowStart(i) + i]) = (deviation, deviation * deviation);
            means[Schedule.Sets.Starts[set] + i] = WeightedMean(Cohort.Population.Variables, variables[i]);
        }

        covariancePaths.AsSpan(Schedule.Sets.Starts[set], variables.Length).Clear();
    }

    // Equations 2.7 to 2.10.
    private void Update(int set)
    {
        var variables = Schedule.Sets[set];
        var (start, n, stepSize) = (Schedule.Sets.Starts[set], variables.Length, stepSizes[set]);
        var cumulation = 4.0 / (n + 4);
        var gain = Math.Sqrt(cumulation * (2 - cumulation)) * weightNorm / stepSize;
        for (var i = 0; i < n; i++)
        {
            var mean = WeightedMean(Cohort.Population.Variables, variables[i]);
            covariancePaths[start + i] = (1 - cumulation) * covariancePaths[start + i] + gain * (mean - means[start + i]);
            (means[start + i], pulls[start + i]) = (mean, WeightedMean(keptOffsets, start + i));
        }

        Triangle.Solve(factors[set], pulls.AsSpan(start, n));
        var squaredLength = 0.0;
        for (var item = start; item < start + n; item++)
        {
            stepPaths[item] = (1 - cumulation) * stepPaths[item] + gain * pulls[item];
            squaredLength += stepPaths[item] * stepPaths[item];
        }

        var expectedLength = Math.Sqrt(n) * (1 - 1.0 / (4 * n) + 1.0 / (21.0 * n * n));
        stepSizes[set] *= Math.Exp(Math.Min(1, (Math.Sqrt(squaredLength) / expectedLength - 1) / (1 / cumulation + 1)));
        UpdateCovariance(set, covariancePaths.AsSpan(start, n));
    }

    private void UpdateCovariance(int set, ReadOnlySpan<double> path)
    {
        var covariance = covariances[set];
        var (rate, entry) = (2 / Math.Pow(path.Length + Math.Sqrt(2), 2), 0);
        for (var i = 0; i < path.Length; i++)
        {
            for (var j = 0; j <= i; j++, entry++)
            {
                covariance[entry] = (1 - rate) * covariance[entry] + rate * path[i] * path[j];
            }
        }

        covariance.CopyTo(factors[set]);
        if (!Triangle.Factorize(factors[set], path.Length) || !double.IsFinite(covariance[0]))
        {
            Begin(set);
        }
    }

    private double WeightedMean(double[] rows, int row)
    {
        var (selection, origin, sum) = (Cohort.Moments.Selection, row * Cohort.Population.Stride, 0.0);
        for (var rank = 0; rank < selection.Length; rank++)
        {
            sum += weights[rank] * rows[origin + selection[rank]];
        }

        return sum;
    }
}
