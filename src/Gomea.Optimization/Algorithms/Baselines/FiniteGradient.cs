using Gomea.Optimization.Linkage;
using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Algorithms.Baselines;

/// <summary>
/// A gradient by central differences, as trials that are never kept: slot 0 steps forward and slot 1 backward. With
/// partial evaluations that counts as two evaluations, whatever the dimension (dissertation 2.9.3).
/// </summary>
internal sealed class FiniteGradient
{
    // The cube root of the precision of a double balances truncation against rounding.
    private const double RelativeStep = 6e-6;

    private readonly SearchContext context;
    private readonly Population population;
    private readonly TrialBatch batch;
    private readonly double[] totals, scores;

    /// <param name="population">Two solutions.</param>
    public FiniteGradient(SearchContext context, Population population, MixingSchedule univariate)
    {
        (this.context, this.population) = (context, population);
        batch = new TrialBatch(univariate, population.Stride, context.Problem.TotalCount, SlotSet.AllOf(population));
        (totals, scores) = (new double[population.Totals.Length], new double[population.Scores.Length]);
    }

    /// <summary>At the solution in slot 0: of the violation while there is one, else of the objective. Returns false if the ledger refuses.</summary>
    public bool TryCompute(double[] gradient)
    {
        population.CopyFrom(population, 0, 1);
        var schedule = batch.Schedule;
        for (var colour = 0; colour < schedule.ColourCount; colour++)
        {
            if (!context.Ledger.TrySpend(2 * schedule.CostOf(colour)))
            {
                return false;
            }

            var (first, count) = schedule.BatchesOf(colour);
            for (var index = first; index < first + count; index++)
            {
                (batch.FirstSet, batch.SetCount) = schedule.SetsOf(index);
                Differentiate(gradient);
            }
        }

        return true;
    }

    private void Differentiate(double[] gradient)
    {
        var (variables, stride) = (population.Variables, population.Stride);
        population.Prepare(batch);
        for (var set = 0; set < batch.SetCount; set++)
        {
            var value = variables[batch.AllVariables[set] * stride];
            var step = RelativeStep * Math.Max(Math.Abs(value), 0.01 * context.Problem.InitialWidth(batch.AllVariables[set]));
            (batch.Previous[set * stride], batch.Previous[set * stride + 1]) = (value + step, value - step);
        }

        TrialValues.Insert(batch, population);
        population.Try(batch);
        for (var set = 0; set < batch.SetCount; set++)
        {
            var variable = batch.AllVariables[set];
            var slope = Rise(batch.OutcomesOf(set)) / (variables[variable * stride] - variables[variable * stride + 1]);
            gradient[variable] = double.IsFinite(slope) ? slope : 0;
        }

        TrialValues.RestoreRejected(batch, population);
        population.Keep(batch);
    }

    // A plain sum's changes are used as they are, since adding them to the sum would round them away.
    private double Rise(ReadOnlySpan<double> outcomes)
    {
        if (context.Problem.IsPlainSum)
        {
            return outcomes[0] - outcomes[1];
        }

        for (var i = 0; i < totals.Length; i++)
        {
            totals[i] = outcomes[i] + (context.Problem.Subfunctions is null ? 0 : population.Totals[i]);
        }

        population.Score(totals, scores);
        var row = population.Violation(0) > 0 ? population.Stride : 0;
        return scores[row] - scores[row + 1];
    }
}
