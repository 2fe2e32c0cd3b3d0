using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>The maximum-likelihood normal distribution of a selection, for each linkage set (algorithm 2.3, lines 9 to 18).</summary>
internal sealed class GaussianEstimate
{
    private const int VariablesPerPart = 1024;

    private readonly Population population;
    private readonly MixingSchedule schedule;
    private readonly int[] selection;
    private readonly int[] factorStarts;
    private readonly double[] factors;
    private readonly double[] partVariances;
    private readonly double[][] centred;
    private readonly Action<int, int> estimateVariables, estimateSets;

    public GaussianEstimate(Population population, SearchContext context, int selectionSize)
    {
        (this.population, schedule, selection) = (population, context.Schedule, new int[selectionSize]);
        var dimension = context.Problem.Dimension;
        (Mean, Shift, Deviation) = (new double[dimension], new double[dimension], new double[dimension]);
        partVariances = new double[(dimension + VariablesPerPart - 1) / VariablesPerPart];
        factorStarts = new int[schedule.LargestSet > 1 ? schedule.Sets.Count + 1 : 1];
        for (var set = 0; set < factorStarts.Length - 1; set++)
        {
            var size = schedule.Sets.SizeOf(set);
            factorStarts[set + 1] = checked(factorStarts[set] + (HasCovariance(size) ? Triangle.Length(size) : 0));
        }

        factors = new double[factorStarts[^1]];
        var scratchLength = Math.Min(schedule.LargestSet, selectionSize) * Population.StrideFor(selectionSize);
        centred = [.. Enumerable.Range(0, context.Workers.Count).Select(_ => new double[scratchLength])];
        (estimateVariables, estimateSets) = (EstimateVariables, EstimateSets);
    }

    public double[] Mean { get; }

    /// <summary>How the mean moved since the generation before; zero in the first.</summary>
    public double[] Shift { get; }

    /// <summary>The standard deviation of each variable.</summary>
    public double[] Deviation { get; }

    public double MeanVariance { get; private set; }

    /// <summary>How often the distribution was estimated.</summary>
    public long Updates { get; private set; }

    /// <summary>A set as large as the selection has a singular covariance matrix, so its variables are sampled independently.</summary>
    public bool HasCovariance(int setSize) => setSize > 1 && setSize < selection.Length;

    /// <summary>The Cholesky factor of a set for which <see cref="HasCovariance"/> holds.</summary>
    public Span<double> FactorOf(int set) => factors.AsSpan(factorStarts[set], factorStarts[set + 1] - factorStarts[set]);

    public void Update(ReadOnlySpan<int> selected)
    {
        selected.CopyTo(selection);
        population.Workers.For(partVariances.Length, estimateVariables);
        if (factors.Length > 0)
        {
            population.Workers.For(schedule.BatchCount, estimateSets);
        }

        MeanVariance = partVariances.Sum() / Mean.Length;
        Updates++;
    }

    private void EstimateVariables(int part, int worker)
    {
        var (variables, stride, slots, isFirst) = (population.Variables, population.Stride, selection, Updates == 0);
        var (means, shifts, deviations) = (Mean, Shift, Deviation);
        var (share, total) = (1.0 / slots.Length, 0.0);
        var end = Math.Min((part + 1) * VariablesPerPart, means.Length);
        for (var variable = part * VariablesPerPart; variable < end; variable++)
        {
            // Measured from one of the values, the squares do not cancel when the spread is tiny against the mean.
            var row = variable * stride;
            var (origin, sum, squares) = (variables[row + slots[0]], 0.0, 0.0);
            for (var i = 1; i < slots.Length; i++)
            {
                var offset = variables[row + slots[i]] - origin;
                sum += offset;
                squares += offset * offset;
            }

            var (mean, variance) = (origin + sum * share, Math.Abs(squares - sum * sum * share) * share);
            shifts[variable] = isFirst ? 0 : mean - means[variable];
            means[variable] = mean;
            deviations[variable] = Math.Sqrt(variance);
            total += variance;
        }

        partVariances[part] = total;
    }

    private void EstimateSets(int batch, int worker)
    {
        var (first, count) = schedule.SetsOf(batch);
        if (!HasCovariance(schedule.Sets.SizeOf(first)))
        {
            return;
        }

        for (var set = first; set < first + count; set++)
        {
            var variables = schedule.Sets[set];
            var factor = FactorOf(set);
            Covariance(variables, centred[worker], factor);
            if (!Triangle.Factorize(factor, variables.Length))
            {
                factor.Clear();
                for (var i = 0; i < variables.Length; i++)
                {
                    factor[Triangle.RowStart(i) + i] = Deviation[variables[i]];
                }
            }
        }
    }

    private void Covariance(ReadOnlySpan<int> variables, double[] scratch, Span<double> covariance)
    {
        var (values, slots, width, entry) = (population.Variables, selection, Population.StrideFor(selection.Length), 0);
        var share = 1.0 / slots.Length;
        for (var i = 0; i < variables.Length; i++)
        {
            var (row, mean) = (variables[i] * population.Stride, Mean[variables[i]]);
            for (var member = 0; member < slots.Length; member++)
            {
                scratch[i * width + member] = values[row + slots[member]] - mean;
            }
        }

        for (var i = 0; i < variables.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                covariance[entry++] = Rows.Dot(scratch, i * width, scratch, j * width, width) * share;
            }
        }
    }
}
