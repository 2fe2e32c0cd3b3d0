using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;

namespace Gomea.Optimization.Mixing;

/// <summary>Where the values of a trial come from.</summary>
internal interface ITrialSource
{
    /// <summary>
    /// Writes the values to try into <see cref="TrialBatch.Previous"/>; the mixer then exchanges them with the
    /// population's. Called for several batches at once.
    /// </summary>
    void Propose(TrialBatch batch, ref BatchRandom random);

    /// <summary>Sees the batch again once its trials are decided.</summary>
    void Review(TrialBatch batch)
    {
    }
}

/// <summary>The random numbers of one batch.</summary>
internal struct BatchRandom
{
    public RandomStream Scalar;
    public VectorRandom Lanes;

    public BatchRandom(RandomStream stream)
    {
        Lanes = new VectorRandom(ref stream);
        Scalar = stream;
    }
}

/// <summary>Decides which trials are improvements.</summary>
internal interface ITrialJudge
{
    /// <summary>The probability of keeping a trial that is no improvement.</summary>
    double AcceptWorse { get; }

    /// <summary>Both spans are laid out as <see cref="Population.Scores"/>.</summary>
    bool IsImprovement(ReadOnlySpan<double> trial, ReadOnlySpan<double> current, int slot);
}
