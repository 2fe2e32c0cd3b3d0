using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Experiments.Catalog.Expensive;

/// <summary>A black box that is given all points of a batch at once. A point without objectives ranks worst, also against infeasible ones.</summary>
internal sealed class ExpensiveProblem(int dimension, int objectiveCount, SearchRanges ranges, Func<IReadOnlyList<double[]>, Evaluation?[]> evaluate)
    : FunctionProblem(dimension, objectiveCount, ranges.Initial)
{
    public override VariableRanges Bounds => ranges.Bounds;

    public override bool HasPartialEvaluations => false;

    public override Population CreatePopulation(int size, WorkerTeam workers) => new Batches(this, evaluate, size, workers);

    private sealed class Batches(Problem problem, Func<IReadOnlyList<double[]>, Evaluation?[]> evaluate, int size, WorkerTeam workers) : Population(problem, size, workers)
    {
        public override void Try(TrialBatch batch) => EvaluateInto(batch.Active, batch.Outcomes);

        protected override void ComputeTotals(SlotSet slots) => EvaluateInto(slots, Totals);

        private void EvaluateInto(SlotSet slots, double[] target)
        {
            var chosen = slots.Slots.ToArray();
            foreach (var (slot, result) in chosen.Zip(evaluate([.. chosen.Select(slot => ToSolution(slot).Variables)])))
            {
                double[] totals = result?.Objectives is { } objectives ? [.. objectives, result.Violation] : [.. Enumerable.Repeat(double.NaN, Problem.TotalCount)];
                Rows.WriteColumn(totals, target, Stride, slot);
            }
        }
    }
}
