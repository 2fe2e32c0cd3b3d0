using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Mixing;

/// <summary>Moves a few solutions along the mean shift in all variables at once (equation 2.12), in a small population on the side.</summary>
internal sealed class FullMeanShift
{
    private const int VariablesPerPart = 1024;

    private readonly Population population;
    private readonly Population shifted;
    private readonly SearchContext context;
    private readonly ITrialJudge judge;
    private readonly SlotSet used;
    private readonly (int Slot, double[] Shift)[] moves;
    private readonly double[] trialScores;
    private readonly Action<int, int> shiftPart;
    private RandomStream random;

    public FullMeanShift(Population population, int capacity, SearchContext context, ITrialJudge judge, RandomStream random)
    {
        (this.population, this.context, this.judge, this.random) = (population, context, judge, random);
        shifted = context.Problem.CreatePopulation(Math.Max(capacity, 1), context.Workers);
        used = new SlotSet(shifted.Stride);
        moves = new (int, double[])[shifted.Size];
        trialScores = new double[population.Scores.Length];
        shiftPart = ShiftPart;
    }

    /// <summary>Tries the shift in each cohort's shifted solutions, and adds those that improve to <paramref name="improved"/>.</summary>
    public void Apply(ReadOnlySpan<Cohort> cohorts, SlotSet improved)
    {
        used.Clear();
        foreach (var cohort in cohorts)
        {
            foreach (var slot in cohort.Shifted.Slots)
            {
                moves[used.Count] = (slot, cohort.Moments.Shift);
                used.Add(used.Count);
            }
        }

        if (used.Count == 0 || !context.Ledger.TrySpend(used.Count))
        {
            return;
        }

        context.Workers.For((context.Problem.Dimension + VariablesPerPart - 1) / VariablesPerPart, shiftPart);
        shifted.Evaluate(used);
        foreach (var move in used.Slots)
        {
            var slot = moves[move].Slot;
            Rows.CopyColumn(shifted.Scores, shifted.Stride, move, trialScores, population.Stride, slot);
            var isImprovement = judge.IsImprovement(trialScores, population.Scores, slot);
            if (isImprovement)
            {
                improved.Add(slot);
            }

            if (isImprovement || (random.NextDouble() < judge.AcceptWorse && double.IsFinite(trialScores[slot])))
            {
                population.CopyFrom(shifted, move, slot);
            }
        }
    }

    private void ShiftPart(int part, int worker)
    {
        var (source, target, bounds) = (population.Variables, shifted.Variables, context.Problem.Bounds);
        var (sourceStride, targetStride, isUnbounded) = (population.Stride, shifted.Stride, bounds.IsUnbounded);
        var end = Math.Min((part + 1) * VariablesPerPart, context.Problem.Dimension);
        var planned = moves.AsSpan(0, used.Count);
        for (var variable = part * VariablesPerPart; variable < end; variable++)
        {
            for (var move = 0; move < planned.Length; move++)
            {
                var (slot, shift) = planned[move];
                var value = source[variable * sourceStride + slot] + SamplingModel.ShiftFactor * shift[variable];
                target[variable * targetStride + move] = isUnbounded ? value : bounds.Clamp(variable, value);
            }
        }
    }
}
