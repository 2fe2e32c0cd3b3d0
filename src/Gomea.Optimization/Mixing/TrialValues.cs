using System.Numerics;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Mixing;

/// <summary>Moves a batch's values into a population and back.</summary>
internal static class TrialValues
{
    /// <summary>Exchanges the proposed values, cut to the bounds, with those of the active solutions.</summary>
    public static void Insert(TrialBatch batch, Population population)
    {
        if (!population.Problem.Bounds.IsUnbounded)
        {
            Clamp(batch, population.Problem.Bounds);
        }

        var (variables, previous, active) = (population.Variables, batch.Previous, batch.Active.Mask);
        nint stride = batch.Stride, row = 0;
        foreach (var variable in batch.AllVariables)
        {
            for (nint slot = 0; slot < stride; slot += Rows.Lanes)
            {
                ref var value = ref variables.At(variable * stride + slot);
                var old = value;
                value = Vector.ConditionalSelect(active.At(slot), previous.At(row + slot), old);
                previous.At(row + slot) = old;
            }

            row += stride;
        }
    }

    public static void RestoreRejected(TrialBatch batch, Population population)
    {
        var (variables, previous, kept) = (population.Variables, batch.Previous, batch.Kept);
        var (setSize, left) = (batch.SetSize, batch.SetSize);
        nint stride = batch.Stride, row = 0, keptRow = 0;
        foreach (var variable in batch.AllVariables)
        {
            for (nint slot = 0; slot < stride; slot += Rows.Lanes)
            {
                ref var value = ref variables.At(variable * stride + slot);
                value = Vector.ConditionalSelect(kept.At(keptRow + slot), value, previous.At(row + slot));
            }

            row += stride;
            if (--left == 0)
            {
                (left, keptRow) = (setSize, keptRow + stride);
            }
        }
    }

    private static void Clamp(TrialBatch batch, VariableRanges bounds)
    {
        var row = 0;
        foreach (var variable in batch.AllVariables)
        {
            var (low, high) = (new Vector<double>(bounds[variable].Low), new Vector<double>(bounds[variable].High));
            for (var end = row + batch.Stride; row < end; row += Rows.Lanes)
            {
                var value = batch.Previous.At(row);
                value = Vector.ConditionalSelect(Vector.GreaterThan(value, low), value, low);
                batch.Previous.At(row) = Vector.ConditionalSelect(Vector.LessThan(value, high), value, high);
            }
        }
    }
}
