using Gomea.Registration.Meshes;

namespace Gomea.Registration.Objectives;

/// <summary>How two images are compared.</summary>
internal enum SimilarityMeasure
{
    /// <summary>The mean squared difference.</summary>
    Ssd,

    /// <summary>One minus the normalised correlation.</summary>
    Ncc,

    /// <summary>Two minus the normalised mutual information.</summary>
    Nmi,
}

/// <summary>
/// A measure of dissimilarity as a function of a few sums over samples, so that each simplex adds its own share.
/// The first sum is the weight of the samples.
/// </summary>
internal abstract class Similarity
{
    public abstract int SumCount { get; }

    /// <param name="intensityUnit">The width of the intensity range, in which squared differences are reported.</param>
    public static Similarity Create(SimilarityMeasure measure, double intensityUnit = 1) => measure switch
    {
        SimilarityMeasure.Ssd => new SquaredDifference(intensityUnit),
        SimilarityMeasure.Ncc => new Correlation(),
        _ => new MutualInformation(),
    };

    /// <summary>Adds samples whose weights are all multiplied by <paramref name="volume"/>, which may be negative.</summary>
    public abstract void Add(SampleSet samples, double volume, Span<double> sums);

    /// <summary>0 for a perfect match, and NaN without any weight.</summary>
    public abstract double Dissimilarity(ReadOnlySpan<double> sums);

    /// <summary>
    /// What fills in a set's slope and curvature near a state with these sums, where the samples of the
    /// <paramref name="free"/> image can change.
    /// </summary>
    public abstract Action<SampleSet> Differentiate(ReadOnlySpan<double> sums, Side free);

    /// <summary>The size of a change that matters, given the dissimilarity before any deformation.</summary>
    public virtual double Scale(double undeformed) => undeformed;
}
