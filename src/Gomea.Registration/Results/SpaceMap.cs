using Gomea.Imaging;
using Gomea.Registration.Meshes;

namespace Gomea.Registration.Results;

/// <summary>
/// One direction of a solution, from one image's world to the other's: linear in each simplex, and the pre-alignment beyond
/// the meshes. Its <see cref="Inverse"/> is exact, as it is the same pair of meshes read the other way.
/// </summary>
internal sealed class SpaceMap
{
    // A voxel centre on a face belongs to both simplices, which agree there.
    private const double Tolerance = 1e-9;

    private readonly AffineMap beyond;

    /// <param name="fixedToWorld">From mesh space to the fixed image's world.</param>
    /// <param name="movingToWorld">From mesh space to the moving image's world.</param>
    public SpaceMap(DualMesh mesh, AffineMap fixedToWorld, AffineMap movingToWorld)
        : this(mesh.Lattice, [.. mesh.Fixed.Select(fixedToWorld.Apply)], [.. mesh.Moving.Select(movingToWorld.Apply)], fixedToWorld.Inverse().Then(movingToWorld))
    {
    }

    private SpaceMap(Lattice lattice, Vector3D[] fromMm, Vector3D[] toMm, AffineMap beyond) =>
        (Lattice, FromMm, ToMm, this.beyond) = (lattice, fromMm, toMm, beyond);

    public Lattice Lattice { get; }

    /// <summary>The vertices of the mesh that the map starts from.</summary>
    public Vector3D[] FromMm { get; }

    public Vector3D[] ToMm { get; }

    public SpaceMap Inverse => new(Lattice, ToMm, FromMm, beyond.Inverse());

    public Vector3D[] Apply(IReadOnlyList<Vector3D> pointsMm)
    {
        var mapped = pointsMm.Select(beyond.Apply).ToArray();
        var (tree, nearby) = (new PointTree(pointsMm), new List<int>());
        for (var simplex = 0; simplex < Lattice.SimplexCount; simplex++)
        {
            Simplex.Gather(FromMm, Lattice.VerticesOf(simplex), out var from);
            nearby.Clear();
            tree.FindIn(Box.Around(from).Widened(Vector3D.One * Tolerance), nearby);
            foreach (var point in nearby)
            {
                var barycentric = Simplex.Edges(from).Inverse() * (pointsMm[point] - from[0]);
                if (Simplex.IsInside(barycentric, Tolerance))
                {
                    Simplex.Gather(ToMm, Lattice.VerticesOf(simplex), out var to);
                    mapped[point] = Simplex.FromBarycentric(to).Apply(barycentric);
                }
            }
        }

        return mapped;
    }

    /// <summary>Prepares to map the voxel centres of a grid, a slice at a time.</summary>
    public GridMap On(ImageGrid grid) => new(this, grid);

    /// <summary>A map at the voxel centres of one grid. Any number of threads may use it.</summary>
    internal sealed class GridMap
    {
        private readonly SpaceMap map;
        private readonly Vector3D[] indices;
        private readonly List<int>[] simplicesBySlice;

        public GridMap(SpaceMap map, ImageGrid grid)
        {
            (this.map, Grid) = (map, grid);
            indices = Array.ConvertAll(map.FromMm, grid.WorldToIndex);
            simplicesBySlice = [.. Enumerable.Range(0, grid.SizeZ).Select(_ => new List<int>())];
            for (var simplex = 0; simplex < map.Lattice.SimplexCount; simplex++)
            {
                Simplex.Gather(indices, map.Lattice.VerticesOf(simplex), out var corners);
                var box = Box.Around(corners);
                var (first, last) = Between(box.Low.Z, box.High.Z, grid.SizeZ);
                for (var z = first; z <= last; z++)
                {
                    simplicesBySlice[z].Add(simplex);
                }
            }
        }

        public ImageGrid Grid { get; }

        /// <summary>Writes where each voxel centre of a slice maps, and, if there is room, the map's Jacobian determinant there.</summary>
        public void MapSlice(int z, Span<Vector3D> targetsMm, Span<float> jacobians = default)
        {
            var outside = new AffineMap(Grid.StepsMm, Grid.OriginMm).Then(map.beyond);
            for (var y = 0; y < Grid.SizeY; y++)
            {
                FillRow(outside, (0, Grid.SizeX - 1), y, z, targetsMm, jacobians);
            }

            foreach (var simplex in simplicesBySlice[z])
            {
                Simplex.Gather(indices, map.Lattice.VerticesOf(simplex), out var from);
                Simplex.Gather(map.ToMm, map.Lattice.VerticesOf(simplex), out var to);
                var toBarycentric = Simplex.FromBarycentric(from).Inverse();
                var (toTarget, box) = (toBarycentric.Then(Simplex.FromBarycentric(to)), Box.Around(from));
                var (first, last) = Between(box.Low.Y, box.High.Y, Grid.SizeY);
                for (var y = first; y <= last; y++)
                {
                    FillRow(toTarget, Crossing(toBarycentric.Apply(new Vector3D(0, y, z)), toBarycentric.Linear.X), y, z, targetsMm, jacobians);
                }
            }
        }

        private static (int First, int Last) Between(double low, double high, int size) =>
            ((int)Math.Ceiling(Math.Clamp(low - Tolerance, 0, size)), (int)Math.Floor(Math.Clamp(high + Tolerance, -1, size - 1)));

        // The voxels of a row at which no barycentric coordinate is negative.
        private (int First, int Last) Crossing(Vector3D start, Vector3D step)
        {
            ReadOnlySpan<double> starts = [start.X, start.Y, start.Z, 1 - start.X - start.Y - start.Z];
            ReadOnlySpan<double> steps = [step.X, step.Y, step.Z, -step.X - step.Y - step.Z];
            var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
            for (var corner = 0; corner < starts.Length; corner++)
            {
                var slack = starts[corner] + Tolerance;
                low = steps[corner] > 0 ? Math.Max(low, -slack / steps[corner]) : low;
                high = steps[corner] < 0 ? Math.Min(high, -slack / steps[corner]) : steps[corner] == 0 && slack < 0 ? -1 : high;
            }

            return Between(low, high, Grid.SizeX);
        }

        private void FillRow(in AffineMap toTarget, (int First, int Last) columns, int y, int z, Span<Vector3D> targetsMm, Span<float> jacobians)
        {
            var start = toTarget.Apply(new Vector3D(0, y, z));
            for (var x = columns.First; x <= columns.Last; x++)
            {
                targetsMm[y * Grid.SizeX + x] = start + toTarget.Linear.X * x;
            }

            if (!jacobians.IsEmpty && columns.First <= columns.Last)
            {
                jacobians.Slice(y * Grid.SizeX + columns.First, columns.Last - columns.First + 1).Fill((float)(toTarget.Linear.Determinant / Grid.StepsMm.Determinant));
            }
        }
    }
}
