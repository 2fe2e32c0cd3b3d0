using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>The mean and spread of each variable in a selection, and how the mean moves between generations.</summary>
internal sealed class SelectionMoments
{
    private const int VariablesPerPart = 1024;

    private readonly Population population;
    private readonly double[] partVariances;
    private readonly Action<int, int> estimatePart;
    private (double Shift, double Variance) rates;

    public SelectionMoments(Population population, int selectionSize)
    {
        var dimension = population.Problem.Dimension;
        (this.population, Selection) = (population, new int[selectionSize]);
        (Mean, Shift, Deviation) = (new double[dimension], new double[dimension], new double[dimension]);
        partVariances = new double[(dimension + VariablesPerPart - 1) / VariablesPerPart];
        estimatePart = EstimatePart;
    }

    /// <summary>The selected slots, best first.</summary>
    public int[] Selection { get; }

    public double[] Mean { get; }

    /// <summary>Zero in the first generation.</summary>
    public double[] Shift { get; }

    public double[] Deviation { get; }

    public double MeanVariance { get; private set; }

    public long Updates { get; private set; }

    /// <summary>The length of a row of <see cref="Centre"/>: the selection, padded with zeros to whole vectors.</summary>
    public int RowLength => Population.StrideFor(Selection.Length);

    /// <summary>The rates are the weights of this generation's estimates against the earlier ones.</summary>
    public void Update(ReadOnlySpan<int> selected, double shiftRate = 1, double varianceRate = 1)
    {
        selected.CopyTo(Selection);
        rates = Updates switch { 0 => (0, 1), 1 => (1, varianceRate), _ => (shiftRate, varianceRate) };
        population.Workers.For(partVariances.Length, estimatePart);
        MeanVariance = partVariances.Sum() / Mean.Length;
        Updates++;
    }

    /// <summary>Writes a variable's selected values minus their mean, and returns that mean.</summary>
    public double Centre(int variable, ReadOnlySpan<int> selected, Span<double> row)
    {
        var values = population.Variables.AsSpan(variable * population.Stride, population.Stride);
        var (origin, sum) = (values[selected[0]], 0.0);
        row = row[..selected.Length];
        for (var i = 0; i < row.Length; i++)
        {
            sum += row[i] = values[selected[i]] - origin;
        }

        var offset = sum / row.Length;
        foreach (ref var value in row)
        {
            value -= offset;
        }

        return origin + offset;
    }

    private void EstimatePart(int part, int worker)
    {
        var (variables, stride, slots, (rate, varianceRate)) = (population.Variables, population.Stride, Selection, rates);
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
            shifts[variable] = (1 - rate) * shifts[variable] + rate * (mean - means[variable]);
            means[variable] = mean;
            variance = varianceRate < 1 ? double.Lerp(deviations[variable] * deviations[variable], variance, varianceRate) : variance;
            deviations[variable] = Math.Sqrt(variance);
            total += variance;
        }

        partVariances[part] = total;
    }
}
