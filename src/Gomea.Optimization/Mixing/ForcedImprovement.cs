using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Mixing;

/// <summary>Pulls stagnant solutions ever closer to a donor until they improve (dissertation 2.7.4).</summary>
internal sealed class ForcedImprovement(Population population, int maxNoImprovement) : ITrialSource
{
    private const double SmallestWeight = 0.01;

    private readonly int[] stretches = new int[population.Size];
    private readonly double[]?[] donors = new double[population.Size][];
    private double ownWeight;

    /// <summary>The solutions that are due, and after <see cref="Run"/> those that did not improve and are to be replaced.</summary>
    public SlotSet Stagnant { get; } = new(population.Stride);

    public void Reset(int slot) => stretches[slot] = 0;

    /// <summary>Counts a generation for the solutions that were mixed, and finds those that have gone too long without improving.</summary>
    public void FindStagnant(SlotSet mixed, SlotSet improved)
    {
        Stagnant.Clear();
        foreach (var slot in mixed.Slots)
        {
            stretches[slot] = improved.Contains(slot) ? 0 : stretches[slot] + 1;
            if (stretches[slot] > maxNoImprovement)
            {
                Stagnant.Add(slot);
                Reset(slot);
            }
        }
    }

    /// <summary>Without a donor of its own, a solution is pulled toward slot 0.</summary>
    public void SetDonor(int slot, double[] variables) => donors[slot] = variables;

    /// <summary>Returns false if the ledger cut it short.</summary>
    public bool Run(Mixer mixer)
    {
        for (ownWeight = 0.5; ownWeight >= SmallestWeight && Stagnant.Count > 0; ownWeight /= 2)
        {
            foreach (var colour in mixer.ShuffleColours())
            {
                if (Stagnant.Count > 0 && !mixer.Mix(colour, Stagnant, this, improvementsOnly: true))
                {
                    return false;
                }

                Stagnant.RemoveAll(mixer.Improved);
            }
        }

        return true;
    }

    public void Propose(TrialBatch batch, ref BatchRandom random)
    {
        var row = 0;
        foreach (var variable in batch.AllVariables)
        {
            var values = population.Variables.AsSpan(variable * batch.Stride, batch.Stride);
            foreach (var slot in batch.Active.Slots)
            {
                batch.Previous[row + slot] = ownWeight * values[slot] + (1 - ownWeight) * (donors[slot]?[variable] ?? values[0]);
            }

            row += batch.Stride;
        }
    }
}
