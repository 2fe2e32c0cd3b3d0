using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>The solutions that share a sampling model: a population, or one cluster in it. It outlasts a change of linkage model.</summary>
internal sealed class Cohort(Population population, int selectionSize)
{
    public Population Population { get; } = population;

    public SelectionMoments Moments { get; } = new(population, selectionSize);

    /// <summary>The solutions that take their samples from the model.</summary>
    public SlotSet Members { get; } = new(population.Stride);

    /// <summary>The members that get the anticipated mean shift.</summary>
    public SlotSet Shifted { get; } = new(population.Stride);

    /// <summary>The solution around which a set samples once its multiplier is below 1; without one it keeps to the mean.</summary>
    public int? Elitist { get; init; }

    public int SelectionSize => selectionSize;

    /// <summary>Takes a new selection, and from the second time on marks the first <paramref name="shiftedCount"/> members for the shift.</summary>
    public void Select(ReadOnlySpan<int> selection, int shiftedCount, double shiftRate = 1, double varianceRate = 1)
    {
        Moments.Update(selection, shiftRate, varianceRate);
        Shifted.Clear();
        foreach (var slot in Members.Slots[..(Moments.Updates > 1 ? shiftedCount : 0)])
        {
            Shifted.Add(slot);
        }
    }
}
