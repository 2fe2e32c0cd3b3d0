using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Problems;

/// <summary>A <see cref="SubfunctionProblem{TKernel}"/> of any kernel, whether or not it hides its structure.</summary>
internal interface ISubfunctionProblem
{
    ISubfunctionKernel Kernel { get; }

    /// <summary>The variables that each subfunction reads.</summary>
    IndexSets Reads { get; }
}

/// <summary>An outer function of one or more sums of subfunctions (dissertation 2.5.1 and 4.2.1).</summary>
/// <param name="subfunctions">The variables that each subfunction reads.</param>
internal sealed class SubfunctionProblem<TKernel>(int dimension, int objectiveCount, VariableRanges initialRange, IndexSets subfunctions, TKernel kernel)
    : FunctionProblem(dimension, objectiveCount, initialRange), ISubfunctionProblem
    where TKernel : struct, ISubfunctionKernel
{
    private const int MostTotalsOnStack = 256;

    /// <summary>The number of sums. Without an <see cref="Outer"/> function there is one for each objective.</summary>
    public int SumCount { get; init; } = objectiveCount;

    /// <summary>Turns the sums into objectives and a violation.</summary>
    public ObjectiveFunction? Outer { get; init; }

    /// <summary>Hides the structure: each trial is then computed, and counted, in full.</summary>
    public bool IsBlackBox { get; init; }

    /// <summary>Counts a trial as all the variables that its subfunctions read, as the dissertation does for disjoint blocks.</summary>
    public bool CountsWholeSubfunctions { get; init; }

    public ISubfunctionKernel Kernel => kernel;

    public IndexSets Reads => subfunctions;

    public override int TotalCount => SumCount;

    public override IndexSets? Subfunctions => IsBlackBox ? null : subfunctions;

    public override bool HasPartialEvaluations => !IsBlackBox;

    public override bool IsPlainSum => !IsBlackBox && Outer is null && ObjectiveCount == 1;

    public override long BytesPerSolution => base.BytesPerSolution + (StoresTerms ? (long)subfunctions.Count * sizeof(double) : 0);

    private bool StoresTerms => kernel.IsCostly && !IsBlackBox;

    public override double TrialCost(ReadOnlySpan<int> variables, ReadOnlySpan<int> touched)
    {
        if (IsBlackBox || !CountsWholeSubfunctions)
        {
            return base.TrialCost(variables, touched);
        }

        var read = 0;
        foreach (var subfunction in touched)
        {
            read += subfunctions.SizeOf(subfunction);
        }

        return (double)read / Dimension;
    }

    public override void Combine(ReadOnlySpan<double> totals, Span<double> scores, int stride)
    {
        if (Outer is null)
        {
            totals.CopyTo(scores);
            scores[totals.Length..].Clear();
            return;
        }

        var length = SumCount + ObjectiveCount + 1;
        var column = length <= MostTotalsOnStack ? stackalloc double[length] : new double[length];
        var sums = column[..SumCount];
        var score = column[SumCount..];
        for (var slot = 0; slot < stride; slot++)
        {
            Rows.ReadColumn(totals, stride, slot, sums);
            score[^1] = Outer(sums, score[..^1]);
            Rows.WriteColumn(score, scores, stride, slot);
        }
    }

    public override Population CreatePopulation(int size, WorkerTeam workers) =>
        DevicePopulations?.Invoke(size, workers) ?? new SubfunctionPopulation<TKernel>(this, kernel, subfunctions.Count, StoresTerms, size, workers);
}
