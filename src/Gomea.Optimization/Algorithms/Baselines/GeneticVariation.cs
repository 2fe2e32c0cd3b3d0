using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Algorithms.Baselines;

/// <summary>Simulated binary crossover and polynomial mutation, in the forms whose distributions end at the bounds.</summary>
internal sealed class GeneticVariation(Problem problem, Nsga2Settings settings, RandomStream random)
{
    private RandomStream random = random;

    /// <summary>Turns two parents into two children.</summary>
    public void Apply(double[] first, double[] second)
    {
        var (crosses, mutationRate) = (random.NextDouble() < settings.CrossoverRate, settings.MutationRate ?? 1.0 / first.Length);
        for (var i = 0; i < first.Length; i++)
        {
            if (crosses && first[i] != second[i] && random.Next(2) == 0)
            {
                var (low, high) = Cross(i, Math.Min(first[i], second[i]), Math.Max(first[i], second[i]));
                (first[i], second[i]) = random.Next(2) == 0 ? (low, high) : (high, low);
            }

            first[i] = random.NextDouble() < mutationRate ? Mutate(i, first[i]) : first[i];
            second[i] = random.NextDouble() < mutationRate ? Mutate(i, second[i]) : second[i];
        }
    }

    private (double Low, double High) Cross(int variable, double low, double high)
    {
        var (draw, power, middle, half) = (random.NextDouble(), settings.CrossoverIndex + 1, (low + high) / 2, (high - low) / 2);
        double Spread(double room)
        {
            var share = draw * (2 - Math.Pow(1 + room / half, -power));
            return Math.Pow(share <= 1 ? share : 1 / (2 - share), 1 / power);
        }

        var bounds = problem.Bounds;
        return (bounds.Clamp(variable, middle - half * Spread(low - bounds[variable].Low)), bounds.Clamp(variable, middle + half * Spread(bounds[variable].High - high)));
    }

    // Without both bounds, the initial range gives the scale.
    private double Mutate(int variable, double value)
    {
        var (low, high) = problem.Bounds[variable];
        var (draw, power, width) = (random.NextDouble(), settings.MutationIndex + 1, double.IsFinite(high - low) ? high - low : problem.InitialWidth(variable));
        var (sign, share, room) = draw < 0.5 ? (-1, 2 * draw, value - low) : (1, 2 - 2 * draw, high - value);
        var step = 1 - Math.Pow(share + (1 - share) * Math.Pow(Math.Max(0, 1 - room / width), power), 1 / power);
        return width > 0 ? problem.Bounds.Clamp(variable, value + sign * step * width) : value;
    }
}
