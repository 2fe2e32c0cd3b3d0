using Gomea.Imaging;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;
using Gomea.Registration.Meshes;
using Gomea.Registration.Results;

namespace Gomea.Registration.Tests.Deformable;

public sealed class MeshTests
{
    private static readonly AffineMap Skew = new(new Matrix3D(new(1.1, 0.2, 0), new(-0.1, 0.9, 0), new(0, 0, 1)), new Vector3D(3, -2, 0));

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_simplices_fill_the_core_exactly_however_the_fixed_mesh_moves(int dimension)
    {
        var mesh = Pairs.Crumpled(LatticeOf(dimension), seed: 1);
        var volume = Enumerable.Range(0, mesh.Lattice.CoreSimplexCount).Sum(simplex =>
        {
            mesh.Gather(simplex, out var corners, out _);
            return Math.Abs(Simplex.Determinant(corners)) / (dimension == 2 ? 2 : 6);
        });

        Assert.Equal(dimension == 2 ? 40 * 30 : 40 * 30 * 20, volume, 1e-7);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void An_unfolded_mesh_is_undone_exactly_by_its_inverse(int dimension)
    {
        for (var seed = 0UL; seed < 5; seed++)
        {
            var map = new SpaceMap(Pairs.Crumpled(LatticeOf(dimension), seed), AffineMap.Identity, Skew);
            var points = RandomPoints(new Box(new(-50, -50, -50), new(90, 90, 90)), dimension, seed);

            Assert.All(map.Inverse.Apply(map.Apply(points)).Zip(points), pair => Assert.Equal(0, (pair.First - pair.Second).Length, 1e-7));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Refining_keeps_the_transformation(int dimension)
    {
        var lattice = LatticeOf(dimension);
        var mesh = DualMesh.AtRest(lattice).Shaken(new RandomStream(3), 0.2, independent: true, keepFixed: false);
        var points = RandomPoints(lattice.Core, dimension, seed: 3);
        Vector3D[] Mapped(DualMesh each) => new SpaceMap(each, AffineMap.Identity, AffineMap.Identity).Apply(points);

        Assert.True(Mapped(mesh).Zip(points).Average(pair => (pair.First - pair.Second).Length) > 0.5);
        Assert.All(Mapped(mesh.Refined(lattice.Halved())).Zip(Mapped(mesh)), pair => Assert.Equal(0, (pair.First - pair.Second).Length, 1e-9));
    }

    [Theory]
    [InlineData(2, 9.999, false)]
    [InlineData(2, 10, true)]
    [InlineData(2, 12, true)]
    [InlineData(3, 9.999, false)]
    [InlineData(3, 10, true)]
    [InlineData(3, double.NaN, true)]
    public void A_vertex_that_reaches_its_neighbour_folds_the_mesh(int dimension, double shiftMm, bool isFolded)
    {
        var lattice = LatticeOf(dimension);
        Vector3D[] moved = [.. lattice.Rest];
        moved[Array.IndexOf(moved, new Vector3D(10, 10, dimension == 2 ? 0 : 10))] += new Vector3D(shiftMm, 0, 0);

        Assert.All(Enum.GetValues<Side>(), side => Assert.Equal(isFolded, DualMesh.AtRest(lattice).With(side, moved).CountFolded() > 0));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_field_on_a_turned_grid_agrees_with_mapping_each_point(int dimension)
    {
        var map = new SpaceMap(Pairs.Crumpled(LatticeOf(dimension), seed: 4), AffineMap.Identity, Skew);
        var grid = new ImageGrid(23, 17, dimension == 2 ? 1 : 9, new Vector3D(2, 2.5, 3), new Vector3D(5, -9, 0), new Matrix3D(new(0.8, 0.6, 0), new(-0.6, 0.8, 0), new(0, 0, 1)));
        Vector3D[] centres = [.. Enumerable.Range(0, grid.VoxelCount).Select(voxel => grid.IndexToWorld(grid.IndexOf(voxel)))];
        var field = Warping.Displacement(map, grid, WorkerTeam.Single).Voxels;

        Assert.All(map.Apply(centres).SelectMany((mapped, voxel) => (mapped - centres[voxel]).ToArray(dimension)).Zip(field), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
        Assert.All(Warping.Jacobian(map, grid, WorkerTeam.Single).Voxels, determinant => Assert.True(determinant > 0));
    }

    private static Lattice LatticeOf(int dimension) => new(new Box(default, new Vector3D(40, 30, dimension == 2 ? 0 : 20)), dimension == 2 ? [4, 3] : [4, 3, 2]);

    private static Vector3D[] RandomPoints(Box box, int dimension, ulong seed)
    {
        var random = new RandomStream(seed);
        return [.. Enumerable.Range(0, 500).Select(_ => Vector3D.From(box.At(new(random.NextDouble(), random.NextDouble(), random.NextDouble())).ToArray(dimension)))];
    }
}
