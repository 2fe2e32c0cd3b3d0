using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Algorithms;

/// <summary>What all populations of one run share.</summary>
internal sealed record SearchContext(Problem Problem, WorkerTeam Workers, EvaluationLedger Ledger)
{
    private const int VariablesPerPart = 1024;

    /// <summary>A new, evaluated population: the problem's starting points, then uniform draws from its initial range.</summary>
    public Population StartPopulation(int size, RandomStream random, bool usesStartingPoints = true)
    {
        var population = Problem.CreatePopulation(size, Workers);
        var (range, bounds) = (Problem.InitialRange, Problem.Bounds);
        Workers.For((Problem.Dimension + VariablesPerPart - 1) / VariablesPerPart, (part, _) =>
        {
            var stream = random.Fork(part);
            for (var variable = part * VariablesPerPart; variable < Math.Min((part + 1) * VariablesPerPart, Problem.Dimension); variable++)
            {
                var (low, high) = (bounds.Clamp(variable, range[variable].Low), bounds.Clamp(variable, range[variable].High));
                foreach (ref var value in population.Variables.AsSpan(variable * population.Stride, size))
                {
                    value = low + stream.NextDouble() * (high - low);
                }
            }
        });

        for (var slot = 0; usesStartingPoints && slot < Math.Min(size, Problem.StartingPoints.Count); slot++)
        {
            population.SetVariables(slot, [.. Problem.StartingPoints[slot].Select((value, variable) => bounds.Clamp(variable, value))]);
        }

        population.Evaluate(SlotSet.AllOf(population));
        return population;
    }
}
