using System.Numerics;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Problems;

/// <summary>
/// The solutions of one population, with whatever the problem keeps to make a trial cheap. Solutions lie side by side:
/// each variable, total and score is a row of <see cref="Stride"/> slots, so that a vector lane is a solution.
/// </summary>
/// <remarks>
/// A trial goes <see cref="Prepare"/>, new values are written into <see cref="Variables"/>, <see cref="Try"/>, the
/// algorithm decides, puts back what it rejects and updates the totals, <see cref="Keep"/>. Batches of one colour may be
/// at these steps on several threads at once. A lone batch runs on the caller's thread and may use <see cref="Workers"/>.
/// </remarks>
internal abstract class Population
{
    private const int VariablesPerCopy = 4096;

    private readonly Action<int, int> copyVariables;
    private (Population Source, int From, int To) copy;

    protected Population(Problem problem, int size, WorkerTeam workers)
    {
        Problem = problem;
        Size = size;
        Workers = workers;
        Stride = StrideFor(size);
        Variables = new double[checked(problem.Dimension * Stride)];
        Totals = new double[problem.TotalCount * Stride];
        Scores = new double[(problem.ObjectiveCount + 1) * Stride];
        copyVariables = CopyVariables;
    }

    public Problem Problem { get; }

    public WorkerTeam Workers { get; }

    public int Size { get; }

    /// <summary>The size, rounded up to whole vectors.</summary>
    public int Stride { get; }

    public double[] Variables { get; }

    public double[] Totals { get; }

    /// <summary>A row for each objective, then one for the violation. NaN is stored as infinity, so it ranks worst.</summary>
    public double[] Scores { get; }

    public static int StrideFor(int size) => (size + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    public double Objective(int objective, int slot) => Scores[objective * Stride + slot];

    public double Violation(int slot) => Scores[Problem.ObjectiveCount * Stride + slot];

    public double[] ObjectivesOf(int slot)
    {
        var objectives = new double[Problem.ObjectiveCount];
        Rows.ReadColumn(Scores, Stride, slot, objectives);
        return objectives;
    }

    public void GetVariables(int slot, Span<double> values) => Rows.ReadColumn(Variables, Stride, slot, values);

    public void SetVariables(int slot, ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Problem.Dimension);
        Rows.WriteColumn(values, Variables, Stride, slot);
    }

    public Solution ToSolution(int slot)
    {
        var variables = new double[Problem.Dimension];
        GetVariables(slot, variables);
        return new Solution(variables, ObjectivesOf(slot), Violation(slot));
    }

    /// <summary>Evaluates some solutions in full.</summary>
    public void Evaluate(SlotSet slots)
    {
        ComputeTotals(slots);
        UpdateScores();
    }

    public void UpdateScores() => Score(Totals, Scores);

    /// <summary>The scores that go with rows of totals.</summary>
    public void Score(ReadOnlySpan<double> totals, Span<double> scores)
    {
        Problem.Combine(totals, scores, Stride);
        Rows.RankUndefinedWorst(scores);
    }

    /// <summary>Overwrites a solution with one from this or another population of the same problem.</summary>
    public void CopyFrom(Population source, int from, int to)
    {
        copy = (source, from, to);
        Workers.For((Problem.Dimension + VariablesPerCopy - 1) / VariablesPerCopy, copyVariables);
        Rows.CopyColumn(source.Totals, source.Stride, from, Totals, Stride, to);
        Rows.CopyColumn(source.Scores, source.Stride, from, Scores, Stride, to);
        CopyState(source, from, to);
    }

    /// <summary>Called while <see cref="Variables"/> still holds the values before the trial.</summary>
    public virtual void Prepare(TrialBatch batch)
    {
    }

    /// <summary>Writes <see cref="TrialBatch.Outcomes"/> for the trial values, which stand in <see cref="Variables"/>.</summary>
    public abstract void Try(TrialBatch batch);

    /// <summary>Brings the problem's own state in line with <see cref="TrialBatch.Kept"/>.</summary>
    public virtual void Keep(TrialBatch batch)
    {
    }

    /// <summary>Rebuilds the problem's own state and <see cref="Totals"/> from the variables, in these slots only.</summary>
    protected abstract void ComputeTotals(SlotSet slots);

    /// <summary>Copies the problem's own state for one solution.</summary>
    protected virtual void CopyState(Population source, int from, int to)
    {
    }

    private void CopyVariables(int part, int worker)
    {
        var (source, from, to) = copy;
        var first = part * VariablesPerCopy;
        var count = Math.Min(VariablesPerCopy, Problem.Dimension - first);
        Rows.CopyColumn(
            source.Variables.AsSpan(first * source.Stride, count * source.Stride), source.Stride, from,
            Variables.AsSpan(first * Stride), Stride, to);
    }
}
