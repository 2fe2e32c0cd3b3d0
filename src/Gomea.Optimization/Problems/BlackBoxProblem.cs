using Gomea.Optimization.Threading;

namespace Gomea.Optimization.Problems;

/// <summary>A function of which nothing is known. It is called on several threads at once.</summary>
internal sealed class BlackBoxProblem(int dimension, int objectiveCount, VariableRanges initialRange, ObjectiveFunction function)
    : FunctionProblem(dimension, objectiveCount, initialRange)
{
    public override bool HasPartialEvaluations => false;

    public override Population CreatePopulation(int size, WorkerTeam workers) => new BlackBoxPopulation(this, function, size, workers);

    private sealed class BlackBoxPopulation : Population
    {
        private readonly ObjectiveFunction function;
        private readonly WorkerScratch<double> scratch;
        private readonly Action<int, int> evaluateOne;
        private (SlotSet Slots, double[] Target) job;

        public BlackBoxPopulation(Problem problem, ObjectiveFunction function, int size, WorkerTeam workers)
            : base(problem, size, workers)
        {
            this.function = function;
            scratch = new(workers, problem.Dimension + problem.TotalCount);
            evaluateOne = EvaluateOne;
        }

        public override void Try(TrialBatch batch) => EvaluateInto(batch.Active, batch.Outcomes);

        protected override void ComputeTotals(SlotSet slots) => EvaluateInto(slots, Totals);

        private void EvaluateInto(SlotSet slots, double[] target)
        {
            job = (slots, target);
            Workers.For(slots.Count, evaluateOne);
        }

        private void EvaluateOne(int index, int worker)
        {
            var slot = job.Slots[index];
            var variables = scratch[worker].AsSpan(0, Problem.Dimension);
            var totals = scratch[worker].AsSpan(Problem.Dimension);
            GetVariables(slot, variables);
            totals[^1] = function(variables, totals[..^1]);
            Rows.WriteColumn(totals, job.Target, Stride, slot);
        }
    }
}
