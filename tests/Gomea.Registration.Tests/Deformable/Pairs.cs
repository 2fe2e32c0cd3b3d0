using Gomea.Imaging;
using Gomea.Optimization.Algorithms;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;
using Gomea.Registration.Meshes;
using Gomea.Registration.Samples;
using Gomea.Registration.Search;

namespace Gomea.Registration.Tests.Deformable;

/// <summary>Small image pairs, and searches on them.</summary>
internal static class Pairs
{
    public static RegistrationSettings AsGiven { get; } = new() { PreAlignment = PreAlignmentKind.None, NormaliseIntensities = false, GridPoints = 5, Levels = 2 };

    public static SamplePair Star { get; } = SquareToStar.Create();

    public static SamplePair Phantom { get; } = BreathingPhantom.Create(32, 32, 24);

    public static RegistrationInput Guided(int dimension)
    {
        var pair = dimension == 2 ? Star : Phantom;
        return new RegistrationInput(pair.Fixed, pair.Moving) { Guidance = pair.Guidance };
    }

    public static VoxelImage Paint(ImageGrid grid, Func<Vector3D, double> value) =>
        new(grid, [.. Enumerable.Range(0, grid.VoxelCount).Select(voxel => (float)value(grid.IndexToWorld(grid.IndexOf(voxel))))]);

    /// <summary>Both meshes far from rest, and not folded.</summary>
    public static DualMesh Crumpled(Lattice lattice, ulong seed) => Enumerable.Range(0, 6)
        .Aggregate(DualMesh.AtRest(lattice), (mesh, round) => mesh.Shaken(new RandomStream(seed).Fork(round), 0.3, independent: true, keepFixed: false));

    public static IReadOnlyList<Solution> Search(RegistrationModel model, SearchSettings settings, int threads = 1)
    {
        using var workers = new WorkerTeam(threads);
        var algorithm = new MoRvGomeaSettings { ArchiveSize = settings.FrontSize };
        var search = new RegistrationSearch(model, settings, (problem, seed) => new MoRvGomea(problem, algorithm, seed, workers), seed: 1, workers);
        while (search.Generations < RegistrationSearch.DefaultGenerations(model, settings))
        {
            Assert.True(search.Step());
        }

        return search.Result();
    }
}
