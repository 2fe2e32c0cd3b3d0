using Gomea.Registration.Meshes;

namespace Gomea.Registration.Objectives;

/// <summary>The stiffness of each place in the fixed image, as a share of the greatest.</summary>
internal sealed record StiffnessMap(PlacedVolume Shares, double Greatest);

/// <summary>What one thread needs to evaluate simplices.</summary>
internal sealed class SimplexScratch(int samplesPerSimplex)
{
    public SampleSet Samples { get; } = new(samplesPerSimplex);

    public List<int> Nearby { get; } = [];

    public List<GuidanceMatch> Matches { get; } = [];
}

/// <summary>The objectives on one lattice at one image resolution, as totals to which each simplex adds its terms.</summary>
/// <param name="ResolutionMm">The size of the finest detail that the sampler's images hold.</param>
internal sealed record MeshObjectives(
    Lattice Lattice, SimplexSampler Sampler, Similarity Similarity, double ResolutionMm, Guidance? Guidance, StiffnessMap? Stiffness)
{
    public const int FoldedTotal = 0;
    public const int DeformationTotal = 1;
    public const int GuidanceTotal = 2;

    /// <summary>The similarity's sums start here.</summary>
    public const int SimilarityTotals = 3;

    public Hooke Hooke { get; } = new(Lattice);

    /// <summary>The one mesh whose volumes weight the samples, or null for both, which makes the dissimilarity symmetric.</summary>
    public Side? WeightedBy { get; init; }

    public int TotalCount => SimilarityTotals + Similarity.SumCount;

    public int ObjectiveCount => Guidance is null ? 2 : 3;

    public SimplexScratch CreateScratch() => new(Sampler.SamplesPerSimplex);

    /// <summary>Adds a simplex's terms, or with a <paramref name="sign"/> of -1 takes them away. A folded simplex is only counted.</summary>
    public void Add(int simplex, in Corners inFixed, in Corners inMoving, SimplexScratch scratch, Span<double> totals, double sign = 1)
    {
        var (fixedVolume, movingVolume) = (Lattice.VolumeRatio(simplex, inFixed), Lattice.VolumeRatio(simplex, inMoving));
        if (Simplex.IsFolded(fixedVolume) || Simplex.IsFolded(movingVolume))
        {
            totals[FoldedTotal] += sign;
            return;
        }

        if (simplex < Lattice.CoreSimplexCount)
        {
            totals[DeformationTotal] += sign * StiffnessOf(simplex, inFixed) * Hooke.Energy(inFixed, inMoving, Hooke.ConstantsOf(simplex));
            if (Sampler.Sample(simplex, inFixed, inMoving, scratch.Samples))
            {
                Similarity.Add(scratch.Samples, sign * SampleWeight(fixedVolume, movingVolume), totals[SimilarityTotals..]);
            }
        }

        if (Guidance is not null)
        {
            Guidance.Match(inFixed, inMoving, scratch.Nearby, scratch.Matches);
            foreach (var match in scratch.Matches)
            {
                totals[GuidanceTotal] += sign * match.Weight * match.MissMm.Length;
            }
        }
    }

    public double SampleWeight(double fixedVolume, double movingVolume) =>
        WeightedBy is null ? fixedVolume + movingVolume : WeightedBy == Side.Fixed ? fixedVolume : movingVolume;

    public double StiffnessOf(int simplex, in Corners inFixed) =>
        Stiffness is null ? 1 : Stiffness.Greatest * Sampler.Mean(Stiffness.Shares, simplex, inFixed);

    public double[] TotalsOf(DualMesh mesh)
    {
        var (totals, scratch) = (new double[TotalCount], CreateScratch());
        for (var simplex = 0; simplex < Lattice.SimplexCount; simplex++)
        {
            mesh.Gather(simplex, out var inFixed, out var inMoving);
            Add(simplex, inFixed, inMoving, scratch, totals);
        }

        return totals;
    }

    /// <summary>Dissimilarity, deformation and, if there is guidance, its error.</summary>
    public void Combine(ReadOnlySpan<double> totals, Span<double> objectives)
    {
        objectives[0] = Similarity.Dissimilarity(totals[SimilarityTotals..]);
        for (var objective = 1; objective < ObjectiveCount; objective++)
        {
            objectives[objective] = Math.Max(0, totals[objective == 1 ? DeformationTotal : GuidanceTotal]);
        }
    }

    public double[] ObjectivesOf(ReadOnlySpan<double> totals)
    {
        var objectives = new double[ObjectiveCount];
        Combine(totals, objectives);
        return objectives;
    }
}
