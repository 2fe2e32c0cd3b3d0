using Gomea.Optimization.Linkage;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Problems;

/// <summary>
/// What is minimized. A problem is immutable; what it keeps for each solution lives in its <see cref="Population"/>.
/// Each solution has a few <em>totals</em>, from which <see cref="Combine"/> derives its objectives and its violation.
/// </summary>
internal abstract class Problem
{
    public abstract int Dimension { get; }

    public abstract int ObjectiveCount { get; }

    /// <summary>Where the first population is drawn. It is cut to the bounds.</summary>
    public abstract VariableRanges InitialRange { get; }

    public virtual VariableRanges Bounds => VariableRanges.Unbounded;

    /// <summary>By default the totals are the objectives and then the violation.</summary>
    public virtual int TotalCount => ObjectiveCount + 1;

    /// <summary>
    /// The variables that each subfunction reads, where the totals are sums over subfunctions. Linkage sets that share no
    /// subfunction are then tried together, and a trial reports <em>changes</em> of the totals.
    /// Null where all variables interact: a batch then holds one linkage set, and a trial reports the new totals.
    /// </summary>
    public virtual IndexSets? Subfunctions => null;

    /// <summary>False for a black box, which keeps nothing for a solution and pays a whole evaluation for each trial.</summary>
    public virtual bool HasPartialEvaluations => true;

    /// <summary>True where the only total is the only objective, so that trials of one colour can be judged independently.</summary>
    public virtual bool IsPlainSum => false;

    /// <summary>The linkage model that is known to suit the problem. Without one, a run finds out for itself.</summary>
    public virtual LinkageModel? DefaultLinkage => null;

    /// <summary>A fixed population size to use in place of multi-start, where one is known to serve better.</summary>
    public virtual int? DefaultPopulationSize => null;

    /// <summary>Variables to start from. They fill the first slots of each new population; the rest is drawn at random.</summary>
    public virtual IReadOnlyList<double[]> StartingPoints => [];

    /// <summary>The evaluations that it took to find <see cref="StartingPoints"/>. A run counts them once.</summary>
    public virtual double StartingPointsCost => 0;

    /// <summary>The memory that a population needs for each solution.</summary>
    public virtual long BytesPerSolution => (long)Dimension * sizeof(double);

    /// <summary>The memory that a run needs beside its populations: by default for the problem's structure and its linkage sets.</summary>
    public virtual long SharedBytes => 48L * Dimension + 16L * (Subfunctions?.Items.Length ?? 0);

    /// <summary>
    /// Set by a run that has put the problem on a device. <see cref="CreatePopulation"/> of a problem with kernels asks this
    /// first; null from it means that the population does not fit there.
    /// </summary>
    public Func<int, WorkerTeam, Population?>? DevicePopulations { get; set; }

    /// <summary>How far apart two variables are, for a linkage tree.</summary>
    public virtual double Distance(int first, int second) => Math.Abs(first - second);

    /// <summary>The share of an evaluation that a trial on these variables counts for (dissertation 2.9.2), given the subfunctions that they touch.</summary>
    public virtual double TrialCost(ReadOnlySpan<int> variables, ReadOnlySpan<int> touched) =>
        HasPartialEvaluations ? (double)variables.Length / Dimension : 1;

    /// <summary>
    /// The outer function. Both spans are rows of <paramref name="stride"/> slots: a row for each total, and a row for
    /// each objective followed by one for the violation. Slots that hold no solution may hold anything.
    /// </summary>
    public virtual void Combine(ReadOnlySpan<double> totals, Span<double> scores, int stride) => totals.CopyTo(scores);

    public abstract Population CreatePopulation(int size, WorkerTeam workers);

    /// <summary>The width of a variable's initial range within its bounds.</summary>
    public double InitialWidth(int variable) => Bounds.Clamp(variable, InitialRange[variable].High) - Bounds.Clamp(variable, InitialRange[variable].Low);

    public void RequireOneObjective(string algorithm, string alternative)
    {
        if (ObjectiveCount != 1)
        {
            throw new InputException($"{algorithm} minimizes one objective, and this problem has {ObjectiveCount}. Use '{alternative}'.");
        }
    }

    public void RequireSeveralObjectives(string algorithm, string alternative)
    {
        if (ObjectiveCount < 2)
        {
            throw new InputException($"{algorithm} needs two or more objectives, and this problem has one. Use '{alternative}'.");
        }
    }

    /// <summary>Evaluates any number of points in full.</summary>
    public Solution[] Evaluate(IReadOnlyList<double[]> points, WorkerTeam workers)
    {
        const long ChunkBytes = 64 << 20;
        var solutions = new Solution[points.Count];
        if (points.Count == 0)
        {
            return solutions;
        }

        var chunk = (int)Math.Clamp(ChunkBytes / BytesPerSolution, 1, Math.Min(points.Count, 64));
        var population = CreatePopulation(chunk, workers);
        var slots = new SlotSet(population.Stride);
        for (var first = 0; first < points.Count; first += chunk)
        {
            slots.Fill(0, Math.Min(chunk, points.Count - first));
            foreach (var slot in slots.Slots)
            {
                population.SetVariables(slot, points[first + slot]);
            }

            population.Evaluate(slots);
            foreach (var slot in slots.Slots)
            {
                solutions[first + slot] = new Solution(points[first + slot], population.ObjectivesOf(slot), population.Violation(slot));
            }
        }

        return solutions;
    }
}
