using System.Runtime.Intrinsics;
using Gomea.Imaging;
using Gomea.Registration.Phantom.Mechanics;
using Xyz = System.Runtime.Intrinsics.Vector256<double>;

namespace Gomea.Registration.Phantom;

/// <summary>
/// A penalty without friction on points of the vagina-uterus's surface that lie in the bladder. Such a point is traced back
/// through the bladder's deformation, to where its depth is known.
/// </summary>
internal sealed class OrganContact
{
    private const int MostHops = 4;

    private readonly CubeMesh mesh;
    private readonly SurfaceDistance bladder;
    private readonly (NodeMix Point, double AreaMm2, double ClearanceMm)[] points;
    private readonly Cell low, size;

    // For each cube of a box around the bladder, the first tetrahedron of the nearest cube of its mesh.
    private readonly int[] nearestCubes;

    public OrganContact(CubeMesh mesh, Cell[][] samples)
    {
        (this.mesh, bladder) = (mesh, new SurfaceDistance(samples[Organs.Bladder]));
        var cubes = mesh.Tetrahedra.Where(each => each.Part == Organs.Bladder).Select(each => each.Cube).Distinct().ToArray();
        var (from, to) = Mask.Extent(cubes.Select(cube => cube.ToVector()));
        (low, size) = (Cell.Holding(from, 1), Cell.Holding(to - from + Vector3D.One, 1));
        var own = cubes.ToHashSet();
        nearestCubes = [.. Enumerable.Range(0, size.X * size.Y * size.Z)
            .Select(at => low + new Cell(at % size.X, at / size.X % size.Y, at / (size.X * size.Y)))
            .Select(place => mesh.FirstIn(Organs.Bladder, own.Contains(place) ? place : cubes.MinBy(cube => (cube.ToVector() - place.ToVector()).Length)))];

        // One point stands for each patch of the outermost samples, which lie half a step inside. Where the labels touch, it may start nearer than that.
        var (inside, faces) = (samples[Organs.Uterus].ToHashSet(), Cell.Around(1).Where(step => step.ToVector().Length == 1).ToArray());
        points = [.. from cell in samples[Organs.Uterus]
                     where faces.Any(face => !inside.Contains(cell + face))
                     group Mask.CentreOf(cell) by Cell.Holding(Mask.CentreOf(cell), mesh.SideMm / 2) into patch
                     let place = patch.ElementAt(patch.Count() / 2)
                     select (mesh.Locate(Organs.Uterus, place), patch.Count() * Mask.SampleMm * Mask.SampleMm, Math.Min(Mask.SampleMm / 2, bladder.At(place).DistanceMm))];
    }

    /// <summary>The contact of one simulation.</summary>
    /// <param name="pressurePerMm">In N/mm² for each millimetre of depth.</param>
    public IContact Begin(double pressurePerMm) => new Tracing(this, pressurePerMm);

    private int TetrahedronNear(Vector3D restMm)
    {
        var inCubes = restMm / mesh.SideMm - low.ToVector();
        var cube = new Cell((int)Math.Clamp(inCubes.X, 0, size.X - 1), (int)Math.Clamp(inCubes.Y, 0, size.Y - 1), (int)Math.Clamp(inCubes.Z, 0, size.Z - 1));
        return nearestCubes[(cube.Z * size.Y + cube.Y) * size.X + cube.X] + CubeMesh.Sixth(inCubes - cube.ToVector());
    }

    /// <summary>Each point remembers its last tetrahedron, from which the search for the present one hops.</summary>
    private sealed class Tracing(OrganContact contact, double pressurePerMm) : IContact
    {
        // A point this far outside is looked at again only once it may have come near.
        private const double FarMm = 6;

        private readonly int[] hosts = Start(contact);
        private readonly Xyz[] seen = new Xyz[contact.mesh.Nodes.Length];
        private readonly List<int> near = [];

        public double AddEnergy(Xyz[] x, Xyz[] gradient)
        {
            var energy = 0.0;
            if (Spatial.LargestDifference(x, seen) > FarMm / 6)
            {
                x.CopyTo(seen, 0);
                near.Clear();
                near.AddRange(Enumerable.Range(0, hosts.Length).Where(index => contact.bladder.At(Trace(index, x).RestMm).DistanceMm < FarMm));
            }

            foreach (var index in near)
            {
                var ((point, areaMm2, clearanceMm), (restMm, shares, corners)) = (contact.points[index], Trace(index, x));
                var (distanceMm, slope) = contact.bladder.At(restMm);
                if (distanceMm - clearanceMm is < 0 and var gap)
                {
                    var (stiffness, along) = (pressurePerMm * areaMm2, corners.Edges(contact.mesh.Nodes).Transposed() * slope);
                    var (b, c, d) = Duals(corners, x);
                    var force = stiffness * gap * (along.X * b + along.Y * c + along.Z * d);
                    point.Spread(force, gradient);
                    gradient[corners.A] -= (1 - shares.X - shares.Y - shares.Z) * force;
                    gradient[corners.B] -= shares.X * force;
                    gradient[corners.C] -= shares.Y * force;
                    gradient[corners.D] -= shares.Z * force;
                    energy += 0.5 * stiffness * gap * gap;
                }
            }

            return energy;
        }

        private static int[] Start(OrganContact contact) =>
            Array.ConvertAll(contact.mesh.Nodes, Spatial.Packed) is var rest ? [.. contact.points.Select(each => contact.TetrahedronNear(each.Point.In(rest).Unpacked()))] : [];

        // The slopes of the shape functions of B, C and D in the present pose.
        private static (Xyz B, Xyz C, Xyz D) Duals(Corners corners, Xyz[] x)
        {
            Xyz b = x[corners.B] - x[corners.A], c = x[corners.C] - x[corners.A], d = x[corners.D] - x[corners.A], first = Spatial.Cross(c, d);
            var scale = 1 / Vector256.Dot(b, first);
            return (scale * first, scale * Spatial.Cross(d, b), scale * Spatial.Cross(b, c));
        }

        private (Vector3D RestMm, Vector3D Shares, Corners Corners) Trace(int index, Xyz[] x)
        {
            var place = contact.points[index].Point.In(x);
            for (var hop = 0; ; hop++)
            {
                var corners = contact.mesh.Tetrahedra[hosts[index]].Corners;
                var ((b, c, d), step) = (Duals(corners, x), place - x[corners.A]);
                var shares = new Vector3D(Vector256.Dot(b, step), Vector256.Dot(c, step), Vector256.Dot(d, step));
                var restMm = contact.mesh.Nodes[corners.A] + corners.Edges(contact.mesh.Nodes) * shares;
                var next = contact.TetrahedronNear(restMm);
                if (next == hosts[index] || hop == MostHops)
                {
                    return (restMm, shares, corners);
                }

                hosts[index] = next;
            }
        }
    }
}
