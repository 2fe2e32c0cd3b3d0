using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Linkage.Learning;

/// <summary>
/// Measures how variables interact, by finite differences around one point (Olieman 2.3.2). Each variable has one step
/// size, so the effects of single steps are evaluated only once. What the ledger refuses reads as no interaction.
/// </summary>
internal sealed class DependencyProbe(SearchContext context, RandomStream random)
{
    // One rehearsal may owe its success to a lucky population, and the real run would then stall.
    private const int Rehearsals = 10;

    private readonly Dictionary<(int First, int End, int Sign), double[]> known = [];
    private RandomStream random = random;
    private Population? population;
    private SlotSet? slot;
    private double[] origin = [], steps = [];

    public bool IsInterrupted => context.Ledger.IsInterrupted;

    private Problem Problem => context.Problem;

    /// <summary>Moves to a new random point, with steps that stay inside a range for each variable.</summary>
    public void MoveWithin(Func<int, (double Low, double High)> rangeOf)
    {
        population ??= Problem.CreatePopulation(1, context.Workers);
        slot ??= new SlotSet(population.Stride);
        slot.Add(0);
        (origin, steps) = (new double[Problem.Dimension], new double[Problem.Dimension]);
        for (var variable = 0; variable < origin.Length; variable++)
        {
            var (low, high) = (Problem.Bounds.Clamp(variable, rangeOf(variable).Low), Problem.Bounds.Clamp(variable, rangeOf(variable).High));
            origin[variable] = low + (high - low) * (0.2 + 0.6 * random.NextDouble());
            steps[variable] = (high - low) * (0.1 + 0.1 * random.NextDouble()) * (2 * random.Next(2) - 1);
        }

        population.SetVariables(0, origin);
        known.Clear();
    }

    /// <summary>How much of a variable's effect changes when some others move: from 0 to 1, in the objective where it is most (equation 2.5).</summary>
    public double Dependency(int variable, int first, int end)
    {
        var (centre, alone, others, both) = (At(0, 0), At(variable, variable + 1), At(first, end), Evaluate(first, end, 1, variable));
        var strongest = 0.0;
        for (var m = 0; m < centre.Length; m++)
        {
            var (before, after) = (alone[m] - centre[m], both[m] - others[m]);
            if (Math.Abs(after - before) > Noise(centre[m], both[m], alone[m], others[m]))
            {
                strongest = Math.Max(strongest, Math.Min(1, Math.Abs(after - before) / Math.Max(Math.Abs(before), Math.Abs(after))));
            }
        }

        return strongest;
    }

    /// <summary>The variables from <paramref name="from"/> on that interact with one, found by testing whole ranges and halving those that do.</summary>
    public IEnumerable<int> Neighbours(int variable, int from = 0)
    {
        var ranges = new Stack<(int First, int End)>([(0, Problem.Dimension)]);
        while (ranges.TryPop(out var range) && !IsInterrupted)
        {
            var (first, end) = range;
            var holdsItself = first <= variable && variable < end;
            if (end <= from || (holdsItself ? end - first == 1 : Dependency(variable, first, end) == 0))
            {
                continue;
            }

            if (end - first == 1)
            {
                yield return first;
            }
            else
            {
                ranges.Push(((first + end) / 2, end));
                ranges.Push((first, (first + end) / 2));
            }
        }
    }

    /// <summary>The whole interaction graph, or null if it has more edges than this.</summary>
    public InteractionGraph? LearnGraph(int mostEdges)
    {
        var edges = Enumerable.Range(0, Problem.Dimension)
            .SelectMany(variable => Neighbours(variable, variable + 1).Select(other => new[] { variable, other })).Take(mostEdges + 1).ToList();
        return edges.Count > mostEdges ? null : InteractionGraph.Joining(IndexSets.From(edges), Problem.Dimension);
    }

    /// <summary>Whether some objective curves upward along a variable, to a minimum inside its bounds. If not, the variable heads for a bound whatever the others do.</summary>
    public bool Settles(int variable) => Enumerable.Range(0, Problem.ObjectiveCount).Any(m => Curvature(variable, m) > 0);

    /// <summary>
    /// A variable's row sum in the Hessian scaled to a unit diagonal. Well below 1 the matrix is diagonally dominant, and
    /// changing one variable at a time converges quickly. From 1 on it may be nearly singular: a narrow oblique valley.
    /// </summary>
    public double Coupling(int variable, IEnumerable<int> neighbours)
    {
        var sums = new double[Problem.ObjectiveCount];
        foreach (var other in neighbours.Where(Settles))
        {
            var (centre, alone, second, both) = (At(0, 0), At(variable, variable + 1), At(other, other + 1), Evaluate(other, other + 1, 1, variable));
            for (var m = 0; m < sums.Length; m++)
            {
                var (mixed, scale) = (Math.Abs(both[m] - alone[m] - second[m] + centre[m]), Math.Sqrt(Curvature(variable, m) * Curvature(other, m)));
                sums[m] += scale > 0 && mixed > Noise(centre[m], both[m], alone[m], second[m]) ? mixed / scale : 0;
            }
        }

        return sums.Max();
    }

    /// <summary>Fits a quadratic to the only objective, for an evaluation on each edge, and rehearses a search by single variables on it.</summary>
    public bool YieldsToSingleVariables(InteractionGraph graph, double evaluations)
    {
        double Moved(int variable, int sign = 1) => At(variable, variable + 1, sign)[0] - At(0, 0)[0];
        double InSteps(int variable, double value) => (Problem.Bounds.Clamp(variable, value) - origin[variable]) / steps[variable];
        var variables = Enumerable.Range(0, Problem.Dimension).ToArray();
        var products = from first in variables
                       from second in graph[first].ToArray()
                       where first < second
                       select (first, second, Evaluate(second, second + 1, 1, first)[0] - At(0, 0)[0] - Moved(first) - Moved(second));
        var model = new QuadraticModel(
            [.. variables.Select(variable => (Moved(variable) - Moved(variable, -1)) / 2)],
            [.. variables.Select(variable => (variable, variable, (Moved(variable) + Moved(variable, -1)) / 2)), .. products],
            [.. from variable in variables
                let ends = (A: InSteps(variable, Problem.InitialRange[variable].Low), B: InSteps(variable, Problem.InitialRange[variable].High))
                select (Math.Min(ends.A, ends.B), Math.Max(ends.A, ends.B))]);
        return Enumerable.Range(0, Rehearsals).All(_ => model.YieldsToSingleVariables(evaluations, (ulong)random.Next(int.MaxValue), context.Ledger.Cancellation));
    }

    // The second difference, or 0 where the variable does not settle in this objective.
    private double Curvature(int variable, int m)
    {
        var (centre, forward, backward) = (At(0, 0)[m], At(variable, variable + 1)[m], At(variable, variable + 1, -1)[m]);
        var curvature = forward + backward - 2 * centre;
        var minimum = origin[variable] - steps[variable] * (forward - backward) / (2 * curvature);
        return curvature > Noise(centre, centre, forward, backward) && Problem.Bounds.Clamp(variable, minimum) == minimum ? curvature : 0;
    }

    // What rounding can leave in a difference of four values that are each a sum over all variables.
    private double Noise(double a, double b, double c, double d) =>
        (Math.Abs(a) + Math.Abs(b) + Math.Abs(c) + Math.Abs(d)) * 4e-16 * (Math.Sqrt(Problem.Dimension) + 2);

    private double[] At(int first, int end, int sign = 1)
    {
        if (population is null)
        {
            MoveWithin(variable => Problem.InitialRange[variable]);
        }

        if (!known.TryGetValue((first, end, sign), out var objectives))
        {
            objectives = Evaluate(first, end, sign);
            if (!IsInterrupted)
            {
                known[(first, end, sign)] = objectives;
            }
        }

        return objectives;
    }

    // With the variables of a range moved by a step, and one more moved forward.
    private double[] Evaluate(int first, int end, int sign, int also = -1)
    {
        if (!context.Ledger.TrySpend(1))
        {
            return [.. Enumerable.Repeat(double.NaN, Problem.ObjectiveCount)];
        }

        void Place(int from, int to, int direction)
        {
            for (var variable = Math.Max(from, 0); variable < to; variable++)
            {
                population!.Variables[variable * population.Stride] = origin[variable] + direction * steps[variable];
            }
        }

        Place(first, end, sign);
        Place(also, also + 1, 1);
        population!.Evaluate(slot!);
        Place(first, end, 0);
        Place(also, also + 1, 0);
        return population.ObjectivesOf(0);
    }
}
