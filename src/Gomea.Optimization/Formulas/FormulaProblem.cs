using System.Buffers;
using System.Numerics;
using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Formulas;

/// <summary>Compiled formulas, with partial evaluations on the vector path.</summary>
internal sealed class FormulaProblem(FormulaSystem system, VariableRanges initialRange) : FunctionProblem(system.Dimension, system.ObjectiveCount, initialRange)
{
    private const int LargestConstrainedGroup = 50;

    private readonly Kernel kernel = new(system.Table.Rows, system.Table.Parameters, [.. system.Table.Shapes.Select(shape => TermCompiler.Compile(shape, system.Dimension))]);
    private readonly CompiledTerm[] outer = [.. system.Outer.Select(function => TermCompiler.Compile(function, system.TotalCount))];

    public override int TotalCount => system.TotalCount;

    public override IndexSets Subfunctions => system.Table.Subfunctions;

    public override bool IsPlainSum => system.IsPlainSum;

    /// <summary>Along a constraint, variables can only improve together, which measuring the objectives does not show.</summary>
    public override LinkageModel? DefaultLinkage { get; } =
        system.ConstraintsJoinVariables && InteractionGraph.Joining(system.Table.Subfunctions, system.Dimension) is { } graph
        && graph.Components() is var groups && groups.LargestSize() <= LargestConstrainedGroup
            ? new LinkageModel(groups.Count == 1 ? "full" : "blocks", groups) { Reason = "Constraints join these variables.", Graph = graph }
            : null;

    public override long BytesPerSolution => base.BytesPerSolution + (long)Subfunctions.Count * sizeof(double);

    /// <summary>A subfunction that reads most variables saves nothing, so a trial that touches it counts for all that it reads.</summary>
    public override double TrialCost(ReadOnlySpan<int> variables, ReadOnlySpan<int> touched)
    {
        var counted = variables.Length;
        foreach (var subfunction in touched)
        {
            counted = Subfunctions.SizeOf(subfunction) is var size && 2 * size > Dimension ? Math.Max(counted, size) : counted;
        }

        return (double)counted / Dimension;
    }

    public override void Combine(ReadOnlySpan<double> totals, Span<double> scores, int stride)
    {
        if (IsPlainSum)
        {
            totals.CopyTo(scores);
            scores[totals.Length..].Clear();
            return;
        }

        var rows = ArrayPool<double>.Shared.Rent(totals.Length);
        totals.CopyTo(rows);
        for (var slot = 0; slot < stride; slot += Rows.Lanes)
        {
            var lanes = new SolutionLanes(rows, stride, slot, []);
            for (var score = 0; score < outer.Length; score++)
            {
                outer[score]([], 0, lanes).CopyTo(scores[(score * stride + slot)..]);
            }
        }

        ArrayPool<double>.Shared.Return(rows);
    }

    public override Population CreatePopulation(int size, WorkerTeam workers) =>
        new SubfunctionPopulation<Kernel>(this, kernel, Subfunctions.Count, storeTerms: true, size, workers);

    private readonly struct Kernel(TermRow[] rows, double[] parameters, CompiledTerm[] code) : ISubfunctionKernel
    {
        public bool IsCostly => true;

        public int TotalOf(int subfunction) => rows[subfunction].Total;

        public Vector<double> Evaluate(int subfunction, SolutionLanes x) => code[rows[subfunction].Shape](parameters, rows[subfunction].Parameters, x);
    }
}
