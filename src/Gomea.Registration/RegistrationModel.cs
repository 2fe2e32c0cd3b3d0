using Gomea.Imaging;
using Gomea.Optimization;
using Gomea.Registration.Images;
using Gomea.Registration.Meshes;
using Gomea.Registration.Objectives;
using Gomea.Registration.Results;
using Gomea.Registration.Search;

namespace Gomea.Registration;

/// <summary>
/// An image pair made ready for a search: smoothed, pre-aligned and normalised, with the objectives of every mesh level.
/// It involves no seed, so a solution's objectives are the same for every run and for <c>gomea evaluate</c>.
/// </summary>
internal sealed class RegistrationModel
{
    private readonly RegistrationInput input;
    private readonly double finestMm;

    public RegistrationModel(RegistrationInput input, RegistrationSettings settings, MeshPlan? plan = null)
    {
        (this.input, Settings, Plan) = (input, settings, plan ?? new MeshPlan(input, settings));
        finestMm = FinestResolutionMm();

        var tierCount = Math.Max(Plan.LevelCount + 1, PreAlignment.TierCount);
        var (inFixed, inMoving) = (new ImagePyramid(input.Fixed, finestMm, tierCount), new ImagePyramid(input.Moving, finestMm, tierCount));
        var (fixedRange, movingRange) = (IntensityRange.Robust(input.Fixed), IntensityRange.Robust(input.Moving));
        var alignment = new PreAlignment(input, Plan, inFixed.Volumes(fixedRange), inMoving.Volumes(movingRange), settings.Similarity);
        MeshToMoving = alignment.Find(settings.PreAlignment);
        if (!settings.NormaliseIntensities)
        {
            (fixedRange, movingRange) = (IntensityRange.Whole(input.Fixed), IntensityRange.Whole(input.Moving));
            (fixedRange, movingRange) = settings.Similarity == SimilarityMeasure.Ssd ? (fixedRange.Union(movingRange), fixedRange.Union(movingRange)) : (fixedRange, movingRange);
        }
        else if (settings.Similarity == SimilarityMeasure.Ssd)
        {
            var pairs = alignment.Pairs(MeshToMoving);
            var matched = movingRange.MatchedTo(pairs.Fixed, pairs.Moving, pairs.Weight);

            // What is brighter or darker than anything in the other image must still count as a difference.
            movingRange = movingRange.Union(matched);
            fixedRange = movingRange.Converted(matched, fixedRange);
        }

        (FixedRange, MovingRange) = (fixedRange, movingRange);
        Stages = CreateStages(inFixed.Volumes(fixedRange), inMoving.Volumes(movingRange), Similarity.Create(settings.Similarity, fixedRange.Width));
        Undeformed = Finest.ObjectivesOf(Finest.TotalsOf(DualMesh.AtRest(Finest.Lattice)));
        if (!double.IsFinite(Undeformed[0]))
        {
            throw new InputException("The images do not overlap where the fixed one counts. Check their origins and the mask, or turn pre-alignment on.");
        }
    }

    public RegistrationSettings Settings { get; }

    public MeshPlan Plan { get; }

    /// <summary>The pre-alignment: from mesh space to the moving image's world.</summary>
    public AffineMap MeshToMoving { get; }

    /// <summary>The fixed image's values that are compared as 0 and 1.</summary>
    public IntensityRange FixedRange { get; }

    public IntensityRange MovingRange { get; }

    /// <summary>The objectives from coarse to fine. They end with the <see cref="Levels"/>.</summary>
    public IReadOnlyList<MeshObjectives> Stages { get; }

    /// <summary>Each mesh on images of its own resolution, coarsest first.</summary>
    public IReadOnlyList<MeshObjectives> Levels => [.. Stages.TakeLast(Plan.LevelCount)];

    /// <summary>The objectives that are reported.</summary>
    public MeshObjectives Finest => Stages[^1];

    /// <summary>The objectives after pre-alignment alone.</summary>
    public double[] Undeformed { get; }

    /// <summary>The meshes of a reported solution.</summary>
    public DualMesh MeshOf(double[] variables) => Plan.Variables.Decode(variables, MeshToMoving);

    /// <summary>A reported solution as a map from the fixed image's world to the moving image's.</summary>
    public SpaceMap MapOf(double[] variables) => MapOf(MeshOf(variables));

    public SpaceMap MapOf(DualMesh mesh) => new(mesh, Plan.MeshToWorld, MeshToMoving);

    /// <summary>The same transformation on a lattice at least as fine.</summary>
    public DualMesh Refine(DualMesh mesh, Lattice target) => Plan.Lattices
        .Where(lattice => lattice.SimplexCount > mesh.Lattice.SimplexCount && lattice.SimplexCount <= target.SimplexCount)
        .Aggregate(mesh, (coarser, lattice) => coarser.Refined(lattice));

    private MeshObjectives[] CreateStages(IntensityVolume[] inFixed, IntensityVolume[] inMoving, Similarity similarity)
    {
        var (weights, guidance, stiffness) = (Weights(inFixed[0].Grid), CreateGuidance(), CreateStiffness());
        MeshObjectives Stage(Lattice lattice, int tier)
        {
            // The coarser tiers are cheap, and samples to spare steady their gradients.
            var resolutionMm = finestMm * (1 << tier);
            var samples = DetailCount(resolutionMm) * (tier > 0 ? 3 : 2);
            samples = Math.Min(samples, Settings.MostSamples);
            var sampler = new SimplexSampler(
                new PlacedVolume(inFixed[tier], Plan.MeshToWorld), new PlacedVolume(inMoving[tier], MeshToMoving), weights,
                input.Dimension, SampleSet.RoundCount(samples / lattice.CoreSimplexCount));
            return new MeshObjectives(lattice, sampler, similarity, resolutionMm, guidance, stiffness);
        }

        // The coarsest mesh first meets images that are coarser still, if those have enough left to show.
        MeshObjectives[] levels = [.. Plan.Lattices.Select((lattice, level) => Stage(lattice, Plan.LevelCount - 1 - level))];
        return finestMm * (1 << Plan.LevelCount) <= Plan.CoarsestResolutionMm ? [Stage(Plan.Lattices[0], Plan.LevelCount), .. levels] : levels;
    }

    // How many places in the core can differ from their neighbours at this resolution.
    private double DetailCount(double resolutionMm) => Enumerable.Range(0, input.Dimension)
        .Aggregate(1.0, (count, axis) => count * Math.Max(1, Plan.Core.Extent[axis] / Math.Max(resolutionMm, input.Fixed.Grid.SpacingMm[axis])));

    private double FinestResolutionMm()
    {
        var resolutionMm = input.Fixed.Grid.SpacingMm.ToArray(input.Dimension).Min();
        while (DetailCount(resolutionMm) > Settings.MostSamples)
        {
            resolutionMm *= 1.02;
        }

        return resolutionMm;
    }

    // What counts is settled before the meshes move: the mask, where the pre-aligned moving image covers it. A solution can
    // then gain nothing by pushing what does not match out of the moving image.
    private PlacedVolume? Weights(ImageGrid grid)
    {
        var (weights, moving) = (VoxelImage.Zeros(grid), input.Moving.Grid);
        var toMovingWorld = new AffineMap(grid.StepsMm, grid.OriginMm).Then(Plan.MeshToWorld.Inverse()).Then(MeshToMoving);
        for (var voxel = 0; voxel < grid.VoxelCount; voxel++)
        {
            var index = grid.IndexOf(voxel);
            var counts = moving.Contains(toMovingWorld.Apply(index)) && (input.FixedMask is not { } mask || mask.NearestTo(grid.IndexToWorld(index)) != 0);
            weights.Voxels[voxel] = counts ? 1 : 0;
        }

        return weights.Voxels.Contains(0) ? new PlacedVolume(new IntensityVolume(weights, IntensityRange.Unit), Plan.MeshToWorld) : null;
    }

    private Guidance? CreateGuidance()
    {
        var (fromFixed, fromMoving) = (Plan.MeshToWorld.Inverse(), MeshToMoving.Inverse());
        return input.Guidance.Count == 0 ? null : new Guidance(
            [.. input.Guidance.Select(group => new PointGroup([.. group.Fixed.Select(fromFixed.Apply)], [.. group.Moving.Select(fromMoving.Apply)]))],
            input.Dimension);
    }

    private StiffnessMap? CreateStiffness()
    {
        if (input.Stiffness is not { } stiffness)
        {
            return null;
        }

        var greatest = stiffness.Statistics().Max;
        return new StiffnessMap(new PlacedVolume(new IntensityVolume(stiffness, new IntensityRange(0, greatest)), Plan.MeshToWorld), greatest);
    }
}
