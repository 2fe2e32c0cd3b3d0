using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Algorithms.SingleObjective;

/// <summary>One objective under constraint domination: the smaller violation wins, then the smaller value.</summary>
internal readonly record struct Fitness(double Violation, double Value) : IComparable<Fitness>
{
    public static Fitness Of(Population population, int slot) => Of(population.Scores, slot);

    /// <summary>From a row of objectives and a row of violations.</summary>
    public static Fitness Of(ReadOnlySpan<double> scores, int slot) => new(scores[scores.Length / 2 + slot], scores[slot]);

    public static Fitness Of(Solution solution) => new(solution.Violation, solution.Objectives[0]);

    public bool Beats(Fitness other) => Violation < other.Violation || (Violation == other.Violation && Value < other.Value);

    public int CompareTo(Fitness other) => Beats(other) ? -1 : other.Beats(this) ? 1 : 0;
}
