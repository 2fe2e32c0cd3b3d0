using Gomea.Optimization.Linkage;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Mixing;

/// <summary>
/// A population that wants the batches of a colour together and on one thread, as one on a GPU does. The steps of a trial
/// stay the same, but each is done for all those batches before the next begins.
/// </summary>
internal interface IColourPopulation
{
    int BatchesAtOnce(MixingSchedule schedule);

    /// <summary><see cref="Population.Try"/> for consecutive batches.</summary>
    void Try(ReadOnlySpan<TrialBatch> batches);

    void Keep(ReadOnlySpan<TrialBatch> batches);

    /// <summary>
    /// Samples, tries and judges a colour of a plain sum by itself, and updates the variables. It writes each slot's change of
    /// the sum, and sets all bits in those that improved. Returns false, having done nothing, if it cannot.
    /// </summary>
    bool Mix(in NormalColour colour, Span<double> changes, Span<long> improved);
}

/// <summary>The trials of one colour, where they are drawn from one normal distribution for each set and meet no bounds.</summary>
/// <param name="Undefined">The active solutions whose sum is not finite.</param>
internal readonly record struct NormalColour(
    MixingSchedule Schedule, int FirstSet, int EndSet, MarginalModel Model, SlotSet Active, SlotSet Undefined, RandomStream Random, double AcceptWorse);
